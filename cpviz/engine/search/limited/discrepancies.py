"""What the discrepancy searches share."""

from collections.abc import Iterator
from itertools import count

from cpviz import words
from cpviz.engine.search import depth_first
from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.signals import Stop

NEEDS_A_DISCREPANCY = "this iteration needs a discrepancy here"


def discrepancies(number: int) -> str:
    return words.count(number, "discrepancy", "discrepancies")


def limits(tree: SearchContext) -> Iterator[int]:
    """0, 1, 2 and so on. Asking for one past the discrepancy limit ends the search."""
    for limit in count():
        yield limit
        if limit == tree.options.discrepancy_limit:
            raise Stop("discrepancy limit")


def finish_proof(tree: SearchContext, first_bound: int | None) -> None:
    """Skipping what earlier iterations saw is only sound if they saw the same tree.

    A new bound, or an order that learns, changes it. Then only a search of all of it is a proof.
    """
    is_same_tree = tree.solutions.bound == first_bound and tree.brancher.is_repeatable
    if (tree.skips or tree.cut_offs) and not is_same_tree:
        if tree.options.discrepancy_limit is not None:
            raise Stop("discrepancy limit")
        with tree.iteration("no limit, to finish the proof"):
            tree.search(depth_first.explore(tree))
