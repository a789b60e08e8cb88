"""Prosser's conflict-directed backjumping: each dead end hands its blame on to its culprit."""

from collections.abc import Callable

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive

PSEUDO_CODE = """
explore() returns a conflict set:
  if no variable is open: report; return all      @solution
  choose x; conflicts = what has pruned x         @branch
  for each value v of x:                          @enter
    assign x = v                                  @decide
    {infer}
    if that fails: blame = its causes             @fail
    else: blame = explore()
    undo x = v; if x is not in blame: return it   @leave
    add blame, without x, to conflicts            @conflict set
  jump to the latest in conflicts; return them    @backjump
"""


def search(tree: SearchContext) -> bool:
    tree.inference.track_blame()
    tree.search(explore(tree, tree.inference.pruners, tree.conflict))
    return True


def explore(
    tree: SearchContext, suspects: Callable[[int], set[int]], culprits: Callable[[], set[int]]
) -> Recursive[set[int]]:
    """Returns the depths of the decisions that leave this subtree with nothing more to give.

    A variable's conflict set starts with its `suspects`, and each failure adds its `culprits`.
    """
    below = tree.depth + 1
    choice = tree.branch()
    if choice is None:
        # After a solution no decision may be jumped over, or other solutions would be lost.
        return set(range(1, below))
    if conflict := suspects(choice.variable):
        tree.show_conflict_set(conflict)
    for decision in choice:
        survives = tree.enter(decision)
        blame: set[int] = (yield explore(tree, suspects, culprits)) if survives else culprits()
        tree.leave()
        if below not in blame:
            return blame
        if news := blame - {below} - conflict:
            conflict |= news
            tree.show_conflict_set(conflict)
    tree.backjump(conflict)
    return conflict
