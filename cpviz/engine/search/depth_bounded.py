"""Walsh's depth-bounded discrepancy search: iteration k makes its last discrepancy at depth k."""

from collections.abc import Iterable

from cpviz.engine.search import depth_first
from cpviz.engine.search.choice import Decision
from cpviz.engine.search.recursion import Recursive
from cpviz.engine.search.tree import Tree
from cpviz.engine.signals import Stop


def search(tree: Tree) -> bool:
    bound = tree.solutions.bound
    limit = deepest_cut = 0
    while limit <= deepest_cut:
        if limit - 1 == tree.options.discrepancy_limit:
            raise Stop("discrepancy limit")
        tree.begin_iteration(f"last discrepancy at depth {limit}" if limit else "no discrepancy")
        deepest_cut = max(deepest_cut, tree.search(_probe(tree, limit)) or 0)
        limit += 1
    # Each iteration relies on the earlier ones having seen the same tree. A new bound, or an
    # order that learns, changes the tree, and then only a search of all of it is a proof.
    if deepest_cut and (tree.solutions.bound != bound or not tree.brancher.is_repeatable):
        tree.begin_iteration("no limit, to finish the proof")
        tree.search(depth_first.explore(tree))
    return True


def _probe(tree: Tree, limit: int) -> Recursive[int]:
    """Returns the greatest depth at which an alternative was cut off, or 0."""
    choice = tree.branch()
    if choice is None:
        return 0
    below, deepest_cut = tree.depth + 1, 0
    decisions: Iterable[Decision] = choice
    if below == limit:
        tree.skip("earlier iterations have been there", last=0)
        decisions = choice.discrepancies()
    elif below > limit and choice.size > 1:
        tree.cut_off(f"no discrepancy is allowed below depth {limit}", first=1)
        decisions, deepest_cut = [choice[0]], below
    for decision in decisions:
        if tree.enter(decision):
            deepest_cut = max(deepest_cut, (yield _probe(tree, limit)))
        tree.leave()
    return deepest_cut
