"""Bounded backtrack search: depth first, but it may change its mind only so many times."""

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.trace import tables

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
    restore the state                             @leave
"""


class Backtracks:
    def __init__(self, tree: SearchContext) -> None:
        self._solver = tree.solver
        self._made, self._allowed = 0, tree.options.backtrack_limit
        self._show()

    def take_one(self) -> bool:
        if self._made == self._allowed:
            return False
        self._made += 1
        self._show()
        return True

    def _show(self) -> None:
        self._solver.data(tables.BACKTRACKS, 0, [self._made, self._allowed])


def search(tree: SearchContext) -> bool:
    tree.search(explore(tree))
    return False


def explore(tree: SearchContext, backtracks: Backtracks | None = None) -> Recursive[None]:
    backtracks = backtracks or Backtracks(tree)
    for decision in tree.branch() or ():
        if decision.rank and not backtracks.take_one():
            tree.cut_off("no backtrack is left")
            return
        if tree.enter(decision):
            yield explore(tree, backtracks)
        tree.leave()
