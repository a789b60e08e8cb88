"""Walsh's depth-bounded discrepancy search: iteration k makes its last discrepancy at depth k."""

from collections.abc import Iterable

from cpviz.engine.heuristics.choice import Decision
from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.limited.discrepancies import NEEDS_A_DISCREPANCY, finish_proof, limits

PSEUDO_CODE = """
for k = 0, 1, 2, ... down to the deepest cut-off: @iteration
  probe()
probe():
  if no variable is open: report a solution       @solution
  choose x; its alternatives are at depth d       @branch
  if d = k: skip the first choice                 @skip
  if d > k: cut off all but the first choice      @cutoff
  for each alternative that is left:              @enter
    save the state; apply the alternative         @decide
    {infer}
    if that fails: go no deeper                   @fail
    else: probe()
    restore the state                             @leave
"""


def search(tree: SearchContext) -> bool:
    bound, deepest_cut = tree.solutions.bound, 0
    for limit in limits(tree):
        with tree.iteration(f"last discrepancy at depth {limit}" if limit else "no discrepancy"):
            deepest_cut = max(deepest_cut, tree.search(_probe(tree, limit)) or 0)
        if limit >= deepest_cut:
            break
    finish_proof(tree, bound)
    return True


def _probe(tree: SearchContext, limit: int) -> Recursive[int]:
    """Returns the greatest depth at which an alternative was cut off, or 0."""
    choice = tree.branch()
    if choice is None:
        return 0
    below, deepest_cut = tree.depth + 1, 0
    decisions: Iterable[Decision] = choice
    if below == limit:
        tree.skip(NEEDS_A_DISCREPANCY, rank=0)
        decisions = choice.discrepancies()
    elif below > limit and choice.size > 1:
        tree.cut_off(f"no discrepancy is allowed below depth {limit}", first=1)
        decisions, deepest_cut = [choice[0]], below
    for decision in decisions:
        if tree.enter(decision):
            deepest_cut = max(deepest_cut, (yield _probe(tree, limit)))
        tree.leave()
    return deepest_cut
