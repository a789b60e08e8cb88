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
    """0, 1, 2 and so on. Asking for one past the discrepancy limit ends the search.

    A single pass begins at that limit.
    """
    first = options.discrepancy_limit if options.single_pass else 0
    for limit in count(first or 0):
        yield limit
        if limit == options.discrepancy_limit:
            raise Stop("discrepancy limit")


def as_one_pass(pseudo_code: str, options: Options) -> str:
    """With one value of k in place of the loop that is its first line."""
    _, rest = pseudo_code.strip().split("\n", 1)
    return f"one pass, with k = {options.discrepancy_limit}: @iteration\n{rest}"


def finish_proof(searcher: TreeSearcher, request: TreeRequest, first_bound: int | None) -> None:
    """Leaving out what earlier iterations saw is only sound if they saw the same tree.

    A new bound, or an order that learns, changes it. Then only a search of all of it is a proof.
    Before a single pass there were none, so what it has left out was never seen.
    """
    is_same_tree = searcher.run.solutions.bound == first_bound and searcher.brancher.is_repeatable
    if is_same_tree and not searcher.run.options.single_pass:
        return
    if searcher.run.options.discrepancy_limit is not None:
        raise Stop("discrepancy limit")
    with searcher.iteration("no limit, to finish the proof"):
        searcher.search_tree(depth_first.explore, request)
