"""Walsh's depth-bounded discrepancy search: iteration k makes its last discrepancy at depth k."""

from collections.abc import Iterable
from functools import partial

from cpviz.engine.heuristics.choice import Decision
from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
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
    backtrack: restore the state                  @leave @backtrack
  {dead end}
"""


def search(searcher: TreeSearcher, request: TreeRequest) -> bool:
    bound, deepest_cut = searcher.run.solutions.bound, 0
    for limit in limits(searcher.run.options):
        with searcher.iteration(
            f"last discrepancy at depth {limit}" if limit else "no discrepancy"
        ):
            result = searcher.search_tree(partial(_probe, limit=limit), request)
        deepest_cut = max(deepest_cut, result.value or 0)
        if limit >= deepest_cut:
            break
    if result.has_skipped or result.has_cut_off:
        finish_proof(searcher, request, bound)
    return True


def _probe(context: SearchContext, limit: int) -> Recursive[int]:
    """Returns the greatest depth at which an alternative was cut off, or 0."""
    choice = context.branch()
    if choice is None:
        return 0
    below, deepest_cut = context.depth + 1, 0
    decisions: Iterable[Decision] = choice
    if below == limit:
        context.skip(NEEDS_A_DISCREPANCY, rank=0)
        decisions = choice.discrepancies()
    elif below > limit and choice.size > 1:
        context.cut_off(f"no discrepancy is allowed below depth {limit}", first=1)
        decisions, deepest_cut = [choice[0]], below
    for decision in decisions:
        if context.enter(decision):
            deepest_cut = max(deepest_cut, (yield _probe(context, limit)))
        context.leave()
    return deepest_cut
