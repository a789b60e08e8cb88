"""Depth-first search with chronological backtracking.

Backtracking, forward checking and MAC are this same search. They differ in what `enter` infers.
Saving the state, failing and restoring it are in `SearchContext.enter` and `SearchContext.leave`,
in `core/context.py`. `yield explore(...)` is a recursive call: see `core/recursion.py`.
"""

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher

PSEUDO_CODE = """
explore():
  if no variable is open: report a solution       @solution
  choose a variable x                             @branch
  for each alternative of x:                      @enter
    save the state; apply the alternative         @decide
    {infer}
    if that fails: go no deeper                   @fail
    else: explore()
    backtrack: restore the state                  @leave @backtrack
  {dead end}
"""


def search(searcher: TreeSearcher, request: TreeRequest) -> bool:
    searcher.search_tree(explore, request)
    return True


def explore(context: SearchContext) -> Recursive[None]:
    choice = context.branch()
    if choice is None:  # No variable is open: `branch` has recorded a solution.
        return
    for decision in choice:
        if context.enter(decision):  # Saves the state, decides and propagates. False on a failure.
            yield explore(context)
        context.leave()  # Restores the state.
