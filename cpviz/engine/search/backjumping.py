"""Gaschnig's backjumping: from a dead end where every value failed, jump to the latest culprit."""

from cpviz.engine.search.recursion import Recursive
from cpviz.engine.search.tree import Tree


def search(tree: Tree) -> bool:
    tree.search(_explore(tree))
    return True


def _explore(tree: Tree) -> Recursive[int]:
    """Returns the depth of the decision to change next."""
    here = tree.depth
    culprit = 0
    choice = tree.branch()
    if choice is None:
        return here
    for decision in choice:
        if tree.enter(decision):
            # A value has passed its checks, so from here the search can only step back.
            culprit = here
            wanted = yield _explore(tree)
        else:
            culprit = max(culprit, *(tree.conflict() - {here + 1} or {0}))
            wanted = here + 1
        tree.leave()
        if wanted <= here:
            return int(wanted)
    tree.backjump({culprit} - {0})
    return culprit
