"""Gaschnig's backjumping: from a dead end where every value failed, jump to the latest culprit."""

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
explore():
  if no variable is open: report a solution       @solution
  choose a variable x; it has no culprit yet      @branch
  for each value v of x:                          @enter
    assign x = v                                  @decide
    {infer}
    if a check against y fails:                   @fail
      culprit = the later of culprit and y        @conflict set
    else: culprit = the previous one; explore()
    undo x = v; stop if a jump passes x           @leave @backtrack
  at a dead end, go back to the culprit           @backjump @dead end
"""


def search(searcher: TreeSearcher, request: TreeRequest) -> bool:
    searcher.search_tree(_explore, request)
    return True


def _explore(context: SearchContext) -> Recursive[int]:
    """Returns the depth of the decision to change next."""
    here = context.depth
    culprit = 0
    choice = context.branch()
    if choice is None:
        return here
    for decision in choice:
        if context.enter(decision):
            # A value has passed its checks, so from here the search can only step back.
            latest, wanted = here, (yield _explore(context))
        else:
            latest, wanted = max(conflict_of_failure(context) - {here + 1}, default=0), here + 1
        context.leave()
        if wanted <= here:
            return int(wanted)
        if latest > culprit:
            culprit = latest
            record_conflict_set(context, {culprit})
    record_backjump(context, {culprit} if culprit else set())
    return culprit
