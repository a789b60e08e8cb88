"""Credit search (Beldiceanu et al.): spread out near the root, then search each subtree briefly."""

from functools import partial

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
from cpviz.engine.search.limited import bounded_backtrack
from cpviz.trace.records.rows import CreditLeft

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
    backtrack: restore the state                  @leave @backtrack
  {dead end}
"""


def search(searcher: TreeSearcher, request: TreeRequest) -> bool:
    searcher.search_tree(partial(_spend, credit=searcher.run.options.credit), request)
    return False


def _spend(context: SearchContext, credit: int) -> Recursive[None]:
    context.solver.record_row(CreditLeft(credit), context.depth)
    if credit == 1:
        yield bounded_backtrack.explore(context)
        return
    choice = context.branch()
    if choice is None:
        return
    for decision in choice:
        if credit == 0:
            context.cut_off("no credit is left")
            return
        is_last = decision.rank == choice.size - 1
        share = credit if is_last else (credit + 1) // 2
        credit -= share
        if context.enter(decision):
            yield _spend(context, share)
        context.leave()
