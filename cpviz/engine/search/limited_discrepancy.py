"""Harvey and Ginsberg's limited discrepancy search: at most k discrepancies, early ones first."""

from itertools import count

from cpviz import words
from cpviz.engine.search.recursion import Recursive
from cpviz.engine.search.tree import Tree
from cpviz.engine.signals import Stop


def search(tree: Tree) -> bool:
    for budget in count():
        tree.begin_iteration(f"at most {words.count(budget, 'discrepancy', 'discrepancies')}")
        tree.search(_probe(tree, budget))
        if not tree.cut_offs:
            break
        if budget == tree.options.discrepancy_limit:
            raise Stop("discrepancy limit")
    return True


def _probe(tree: Tree, budget: int) -> Recursive[None]:
    choice = tree.branch()
    if choice is None:
        return
    if budget == 0:
        tree.cut_off("no discrepancy is left", first=1)
    else:
        for decision in choice.discrepancies():
            if tree.enter(decision):
                yield _probe(tree, budget - 1)
            tree.leave()
    if tree.enter(choice[0]):
        yield _probe(tree, budget)
    tree.leave()
