"""Depth-first search with chronological backtracking.

Backtracking, forward checking and MAC are this same walk. They differ in what `enter` infers.
"""

from cpviz.engine.search.recursion import Recursive
from cpviz.engine.search.tree import Tree


def search(tree: Tree) -> bool:
    tree.search(explore(tree))
    return True


def explore(tree: Tree) -> Recursive[None]:
    for decision in tree.branch() or ():
        if tree.enter(decision):
            yield explore(tree)
        tree.leave()
