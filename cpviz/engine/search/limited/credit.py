"""Credit search (Beldiceanu et al.): spread out near the root, then search each subtree briefly."""

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.limited import bounded_backtrack
from cpviz.trace import tables

PSEUDO_CODE = """
spend(credit):                                    @credit
  with 1 credit: allow a few backtracks below     @backtracks
  if no variable is open: report a solution       @solution
  choose a variable x                             @branch
  for each alternative of x:                      @enter
    give it half the credit left; the last, all
    with nothing left: cut off the rest           @cutoff
    save the state; apply the alternative         @decide
    {infer}
    if that fails: go no deeper                   @fail
    else: spend(its share)
    restore the state                             @leave
"""


def search(tree: SearchContext) -> bool:
    tree.search(_spend(tree, tree.options.credit))
    return False


def _spend(tree: SearchContext, credit: int) -> Recursive[None]:
    tree.solver.data(tables.CREDIT, tree.depth, [credit])
    if credit == 1:
        yield bounded_backtrack.explore(tree)
        return
    choice = tree.branch()
    for decision in choice or ():
        if credit == 0:
            tree.cut_off("no credit is left")
            return
        is_last = choice is not None and decision.rank == choice.size - 1
        share = credit if is_last else (credit + 1) // 2
        credit -= share
        if tree.enter(decision):
            yield _spend(tree, share)
        tree.leave()
