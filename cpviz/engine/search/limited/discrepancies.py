"""What the discrepancy searches share."""

from collections.abc import Iterator
from itertools import count

from cpviz import words
from cpviz.engine.options import Options
from cpviz.engine.search import depth_first
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
from cpviz.engine.signals import Stop

NEEDS_A_DISCREPANCY = "this iteration needs a discrepancy here"


def discrepancies(number: int) -> str:
    return words.count(number, "discrepancy", "discrepancies")


def limits(options: Options) -> Iterator[int]:
    """0, 1, 2 and so on. Asking for one past the discrepancy limit ends the search."""
    for limit in count():
        yield limit
        if limit == options.discrepancy_limit:
            raise Stop("discrepancy limit")


def finish_proof(searcher: TreeSearcher, request: TreeRequest, first_bound: int | None) -> None:
    """Leaving out what earlier iterations saw is only sound if they saw the same tree.

    A new bound, or an order that learns, changes it. Then only a search of all of it is a proof.
    """
    if searcher.run.solutions.bound == first_bound and searcher.brancher.is_repeatable:
        return
    if searcher.run.options.discrepancy_limit is not None:
        raise Stop("discrepancy limit")
    with searcher.iteration("no limit, to finish the proof"):
        searcher.search_tree(depth_first.explore, request)
