"""The units by which the cursor steps, each the same forwards and backwards."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from cpviz.replay.navigation.effects import calls_with_effect
from cpviz.replay.presenters import presenter_of
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, Mask, Selector, any_of
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import (
    Iteration,
    Leave,
    Restore,
    Save,
    TrailEntry,
)


class ScannedUnit(NamedTuple):
    """A unit whose stops are found by looking through the events.

    Both ends of the trace count as stops, so that stepping reaches them.
    """

    title: str
    selector: Callable[[TraceFile], Selector]
    applies: Callable[[TraceFile], bool] = lambda trace: True

    def step(self, trace: TraceFile, position: int, forwards: bool) -> int | None:
        """The next stop after a position, or the one before it. None if there is none."""
        select = partial(_stops_in, self, trace, len(trace.events))
        if forwards:
            found, end = trace.events.next_where(select, position), len(trace.events) - 1
        else:
            found, end = trace.events.previous_where(select, position), 0
        if found is None:
            return None if position == end else end
        return found


@lru_cache(2)
def _stops_in(unit: ScannedUnit, trace: TraceFile, events: int, chunk: Chunk) -> Mask:
    """Step after step asks about the same chunk. `events` renews the cache when a run grows."""
    return unit.selector(trace)(chunk)


class ListedUnit(NamedTuple):
    """A unit whose stops are known without a search, in ascending order."""

    title: str
    stops: Callable[[TraceFile], Ints | range]
    applies: Callable[[TraceFile], bool] = lambda trace: True

    def step(self, trace: TraceFile, position: int, forwards: bool) -> int | None:
        return among(self.stops(trace), position, forwards)


def _has_calls(trace: TraceFile) -> bool:
    return trace.header.has_details and bool(trace.header.propagators)


def _has_a_trail(trace: TraceFile) -> bool:
    return trace.header.has_details and "trail" in presenter_of(trace).own_views


def among(stops: Ints | range, position: int, forwards: bool) -> int | None:
    """The neighbour of `position` among ascending `stops`."""
    index = bisect_right(stops, position) if forwards else bisect_left(stops, position) - 1
    return int(stops[index]) if 0 <= index < len(stops) else None


def _failures(trace: TraceFile) -> Ints:
    nodes = trace.nodes

    def failures() -> Ints:
        return nodes.last_event[nodes.has_status(NodeStatus.FAILURE, NodeStatus.BOUNDED)]

    return nodes.remembered(_failures, failures)


def _solutions(trace: TraceFile) -> Ints:
    return trace.landmarks.event[trace.landmarks.solutions()]


def _iterations(trace: TraceFile) -> Ints:
    return trace.landmarks.event[trace.landmarks.rows(Iteration)]


def _bookmarks(trace: TraceFile) -> Ints:
    return np.array(sorted(trace.bookmarks), np.int64)


UNITS: dict[str, ScannedUnit | ListedUnit] = {
    "event": ListedUnit("event", lambda trace: range(len(trace.events))),
    "call": ScannedUnit(
        "propagator call",
        lambda trace: presenter_of(trace).call_stops,
        lambda trace: trace.header.has_details,
    ),
    "node": ScannedUnit("node", lambda trace: presenter_of(trace).node_stops),
    "failure": ListedUnit("failure", _failures, lambda trace: trace.summary.stats.failures > 0),
    "solution": ListedUnit("solution", _solutions, lambda trace: trace.summary.stats.solutions > 0),
    "iteration": ListedUnit("iteration", _iterations, lambda trace: len(_iterations(trace)) > 0),
    "bookmark": ListedUnit("bookmark", _bookmarks, lambda trace: bool(trace.bookmarks)),
    "trail": ScannedUnit(
        "save or restore", lambda trace: any_of(Save, TrailEntry, Restore), _has_a_trail
    ),
    "effect": ScannedUnit("call with effect", calls_with_effect, _has_calls),
}


def unit_title(trace: TraceFile, unit: str) -> str:
    return presenter_of(trace).unit_titles.get(unit, UNITS[unit].title)


def stops(trace: TraceFile, unit: str, first: int, last: int) -> Iterator[int]:
    """Where stepping comes to rest from `first` to `last`, both included."""
    position: int | None = first - 1
    while position is not None and position < last:
        position = UNITS[unit].step(trace, position, True)
        if position is not None and position <= last:
            yield position


def past_subtree(trace: TraceFile, node: int, position: int) -> int | None:
    """The first stop by node after the search has left `node`, and is done with turning back."""
    stop = UNITS["node"].step(trace, presenter_of(trace).subtree_end(node, position), True)
    while stop is not None and stop < len(trace.events) - 1:
        if not isinstance(trace.events.at(stop), Leave | Restore):
            break
        stop = UNITS["node"].step(trace, stop, True)
    return stop
