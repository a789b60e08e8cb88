"""Pairs the visits of two runs to the same nodes, keeping the order of both.

Two nodes are the same if the decisions from the root are. The runs may be large, so the work is
done by generators that yield often, and the window stays alive between the yields.
"""

from collections.abc import Generator, Sequence
from typing import TypeVar

import numpy as np

from cpviz.replay.names import Names, label_parts
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.reader import TraceFile

T = TypeVar("T")
# Work that pauses now and then, and returns a result at its end.
Gradual = Generator[None, None, T]

_NODES_AT_A_TIME = 20_000


def finish(work: Gradual[T]) -> T:
    """Do all of it now."""
    while True:
        try:
            next(work)
        except StopIteration as done:
            result: T = done.value
            return result


def number_paths(traces: Sequence[TraceFile]) -> Gradual[list[Ints]]:
    """For each node of each trace, a number that it shares with just the same nodes."""
    wordings: dict[str, int] = {}
    decisions, parents, offset = [], [], 0
    for trace in traces:
        decisions.append((yield from _number_decisions(trace, wordings)))
        parent = trace.nodes.parent.astype(np.int64)
        parents.append(np.where(parent == codes.NONE, codes.NONE, parent + offset))
        offset += len(parent)
    decision, parent = np.concatenate(decisions), np.concatenate(parents)
    depth = np.concatenate([trace.nodes.depth for trace in traces])
    by_depth = np.argsort(depth, kind="stable")
    # All roots are the same node, number 0. Below them, a node is its parent and its decision.
    numbers, used = np.zeros(offset, np.int64), 1
    for level in np.split(by_depth, np.cumsum(np.bincount(depth))[:-1])[1:]:
        pairs = numbers[parent[level]] * len(wordings) + decision[level]
        distinct, which = np.unique(pairs, return_inverse=True)
        numbers[level] = used + which
        used += len(distinct)
        yield
    return np.split(numbers, np.cumsum([len(trace.nodes) for trace in traces])[:-1])


def _number_decisions(trace: TraceFile, wordings: dict[str, int]) -> Gradual[Ints]:
    """By their words, since another solver's tree has only labels. New ones join `wordings`."""
    nodes, names = trace.nodes, Names(trace)
    known: dict[tuple[int, int, int], int] = {}
    numbers = np.zeros(len(nodes), np.int64)
    for start in range(0, len(nodes), _NODES_AT_A_TIME):
        rows = slice(start, start + _NODES_AT_A_TIME)
        columns = nodes.variable[rows], nodes.relation[rows], nodes.value[rows]
        decisions = list(zip(*(column.tolist() for column in columns), strict=True))
        for decision in set(decisions).difference(known):
            label = names.decision(*decision)
            words = " ".join(label_parts(label) or [label])
            known[decision] = wordings.setdefault(words, len(wordings))
        numbers[rows] = [known[decision] for decision in decisions]
        yield
    return numbers


class _Itinerary:
    """The nodes that one run visits, and how far along them it is."""

    def __init__(self, paths: Ints, kinds: int) -> None:
        order = np.argsort(paths, kind="stable")
        is_repeated = paths[order[1:]] == paths[order[:-1]]
        again = np.full(len(paths), codes.NONE)
        again[order[:-1][is_repeated]] = order[1:][is_repeated]
        upcoming = np.full(kinds, codes.NONE)
        firsts = np.delete(order, np.flatnonzero(is_repeated) + 1)
        upcoming[paths[firsts]] = firsts
        # For each visit: the next one to the same node. For each node: its next visit from here.
        self._paths, self._again, self._upcoming = paths.data, again.data, upcoming.data
        self.place, self.length = 0, len(paths)

    @property
    def next_path(self) -> int:
        return self._paths[self.place]

    def visits_before(self, path: int) -> int | None:
        """How many others it must make first. None if it will not go there any more."""
        place = self._upcoming[path]
        return None if place == codes.NONE else place - self.place

    def advance(self) -> None:
        self._upcoming[self.next_path] = self._again[self.place]
        self.place += 1


def match_visits(first_paths: Ints, second_paths: Ints) -> Gradual[Ints]:
    """Given the nodes that each run visits, in order: the pairs of visits that are made together.

    If both runs go to the same node next, they go together. Otherwise a run goes on alone if the
    other will not come to its next node. If each will come to the other's, the one that is nearer
    to doing so goes on, and of two that are equally near, the first.
    """
    kinds = 1 + int(max(first_paths.max(initial=0), second_paths.max(initial=0)))
    first = _Itinerary(first_paths, kinds)
    yield
    second = _Itinerary(second_paths, kinds)
    pairs, found, turns = np.zeros((min(first.length, second.length), 2), np.int64), 0, 0
    while first.place < first.length and second.place < second.length:
        first_needs = first.visits_before(second.next_path)
        second_needs = second.visits_before(first.next_path)
        if first_needs == 0:
            pairs[found] = first.place, second.place
            found += 1
            first.advance()
            second.advance()
        elif second_needs is None or (first_needs is not None and first_needs <= second_needs):
            first.advance()
        else:
            second.advance()
        turns += 1
        if turns % _NODES_AT_A_TIME == 0:
            yield
    return pairs[:found]
