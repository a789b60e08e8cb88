"""Harvey and Ginsberg's limited discrepancy search: at most k discrepancies, early ones first."""

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.limited.discrepancies import discrepancies, limits
from cpviz.trace import tables

PSEUDO_CODE = """
for k = 0, 1, 2, ... until nothing is cut off:    @iteration
  probe(k)
probe(k):                                         @discrepancies
  if no variable is open: report a solution       @solution
  choose a variable x                             @branch
  if k = 0: cut off all but the first choice      @cutoff
  for each alternative, the first choice last:    @enter
    save the state; apply the alternative         @decide
    {infer}
    if that fails: go no deeper                   @fail
    else: probe(k if first choice, else k - 1)
    restore the state                             @leave
"""


def search(tree: SearchContext) -> bool:
    for budget in limits(tree):
        with tree.iteration(f"at most {discrepancies(budget)}"):
            tree.search(_probe(tree, budget))
        if not tree.cut_offs:
            break
    return True


def _probe(tree: SearchContext, budget: int) -> Recursive[None]:
    tree.solver.data(tables.DISCREPANCIES, tree.depth, [budget])
    choice = tree.branch()
    if choice is None:
        return
    if budget == 0:
        tree.cut_off("no discrepancy is left", first=1)
    else:
        for decision in choice.discrepancies():
            if tree.enter(decision):
                yield _probe(tree, budget - 1)
            tree.leave()
    if tree.enter(choice[0]):
        yield _probe(tree, budget)
    tree.leave()
