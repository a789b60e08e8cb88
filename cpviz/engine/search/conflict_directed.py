"""Prosser's conflict-directed backjumping: each dead end hands its blame on to its culprit."""

from cpviz.engine.search.recursion import Recursive
from cpviz.engine.search.tree import Tree


def search(tree: Tree) -> bool:
    tree.search(_explore(tree))
    return True


def _explore(tree: Tree) -> Recursive[set[int]]:
    """Returns the depths of the decisions that leave this subtree with nothing more to give."""
    below = tree.depth + 1
    choice = tree.branch()
    if choice is None:
        # After a solution no decision may be jumped over, or other solutions would be lost.
        return set(range(1, below))
    conflict: set[int] = set()
    for decision in choice:
        blame: set[int] = (yield _explore(tree)) if tree.enter(decision) else tree.conflict()
        tree.leave()
        if below not in blame:
            return blame
        conflict |= blame - {below}
    tree.backjump(conflict)
    return conflict
