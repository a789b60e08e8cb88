"""Prosser's conflict-directed backjumping: each dead end hands its blame on to its culprit."""

from collections.abc import Callable
from functools import partial

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
from cpviz.engine.search.look_back.conflict_sets import (
    conflict_of_failure,
    record_backjump,
    record_conflict_set,
)

PSEUDO_CODE = """
explore() returns a conflict set:
  if no variable is open: report; return all      @solution
  choose x; conflicts = what has pruned x         @branch
  for each value v of x:                          @enter
    assign x = v                                  @decide
    {infer}
    if that fails: blame = its causes             @fail
    else: blame = explore()
    undo x = v; if x is not in blame: return it   @leave @backtrack
    add blame, without x, to conflicts            @conflict set
  jump to the latest in conflicts; return them    @backjump @dead end
"""


def search(searcher: TreeSearcher, request: TreeRequest) -> bool:
    searcher.run.inference.track_blame()
    searcher.search_tree(partial(explore, suspects=_pruners, culprits=conflict_of_failure), request)
    return True


def _pruners(context: SearchContext, variable: int) -> set[int]:
    return context.inference.pruners(variable)


def explore(
    context: SearchContext,
    suspects: Callable[[SearchContext, int], set[int]],
    culprits: Callable[[SearchContext], set[int]],
) -> Recursive[set[int]]:
    """Returns the depths of the decisions that leave this subtree with nothing more to give.

    A variable's conflict set starts with its `suspects`, and each failure adds its `culprits`.
    """
    below = context.depth + 1
    choice = context.branch()
    if choice is None:
        # After a solution no decision may be jumped over, or other solutions would be lost.
        return set(range(1, below))
    if conflict := suspects(context, choice.variable):
        record_conflict_set(context, conflict)
    for decision in choice:
        if context.enter(decision):
            blame: set[int] = yield explore(context, suspects, culprits)
        else:
            blame = culprits(context)
        context.leave()
        if below not in blame:
            return blame
        if new_culprits := blame - {below} - conflict:
            conflict |= new_culprits
            record_conflict_set(context, conflict)
    record_backjump(context, conflict)
    return conflict
