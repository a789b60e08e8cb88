"""Gaschnig's backjumping: from a dead end where every value failed, jump to the latest culprit."""

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive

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
    undo x = v; stop if a jump passes x           @leave
  go back to the culprit                          @backjump
"""


def search(tree: SearchContext) -> bool:
    tree.search(_explore(tree))
    return True


def _explore(tree: SearchContext) -> Recursive[int]:
    """Returns the depth of the decision to change next."""
    here = tree.depth
    culprit = 0
    choice = tree.branch()
    if choice is None:
        return here
    for decision in choice:
        if tree.enter(decision):
            # A value has passed its checks, so from here the search can only step back.
            latest, wanted = here, (yield _explore(tree))
        else:
            latest, wanted = max(tree.conflict() - {here + 1}, default=0), here + 1
        tree.leave()
        if wanted <= here:
            return int(wanted)
        if latest > culprit:
            culprit = latest
            tree.show_conflict_set({culprit})
    tree.backjump({culprit} - {0})
    return culprit
