"""Bounded backtrack search: depth first, but it may change its mind only so many times."""

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
from cpviz.trace.records.rows import BacktracksUsed

PSEUDO_CODE = """
explore():
  if no variable is open: report a solution       @solution
  choose a variable x                             @branch
  for each alternative of x:                      @enter
    each but the first uses up a backtrack        @backtracks
    with none left: cut off the rest              @cutoff
    save the state; apply the alternative         @decide
    {infer}
    if that fails: go no deeper                   @fail
    else: explore()
    backtrack: restore the state                  @leave @backtrack
  {dead end}
"""


class Backtracks:
    """How many backtracks one subtree has made, of those that it is allowed."""

    def __init__(self, context: SearchContext) -> None:
        self._solver = context.solver
        self._made, self._allowed = 0, context.options.backtrack_limit
        self._record()

    def take_one(self) -> bool:
        if self._made == self._allowed:
            return False
        self._made += 1
        self._record()
        return True

    def _record(self) -> None:
        self._solver.record_row(BacktracksUsed(self._made, self._allowed))


def search(searcher: TreeSearcher, request: TreeRequest) -> bool:
    searcher.search_tree(explore, request)
    return False


def explore(context: SearchContext, backtracks: Backtracks | None = None) -> Recursive[None]:
    backtracks = backtracks or Backtracks(context)
    choice = context.branch()
    if choice is None:
        return
    for decision in choice:
        if decision.rank > 0 and not backtracks.take_one():
            context.cut_off("no backtrack is left")
            return
        if context.enter(decision):
            yield explore(context, backtracks)
        context.leave()
