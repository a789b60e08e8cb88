"""Depth-first search with chronological backtracking.

Backtracking, forward checking and MAC are this same walk. They differ in what `enter` infers.
"""

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive

PSEUDO_CODE = """
explore():
  if no variable is open: report a solution       @solution
  choose a variable x                             @branch
  for each alternative of x:                      @enter
    save the state; apply the alternative         @decide
    {infer}
    if that fails: go no deeper                   @fail
    else: explore()
    restore the state                             @leave
"""


def search(tree: SearchContext) -> bool:
    tree.search(explore(tree))
    return True


def explore(tree: SearchContext) -> Recursive[None]:
    for decision in tree.branch() or ():
        if tree.enter(decision):
            yield explore(tree)
        tree.leave()
