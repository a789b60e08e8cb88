"""The units by which the cursor steps, each the same forwards and backwards."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from cpviz.replay.presenters import presenter_of
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, Mask, Selector, any_of
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import (
    Iteration,
    Leave,
    Narrowing,
    PropagatorCall,
    PropagatorReturn,
    Restore,
    Save,
    TableUpdate,
    TrailEntry,
)
from cpviz.trace.records.rows import ThetaLeaves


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


def _effects(trace: TraceFile) -> Selector:
    def select(chunk: Chunk) -> Mask:
        # A Theta tree is built anew in each call. Its effects are the pushes that come of it.
        builds_a_tree = chunk.sets_a_row_of(ThetaLeaves)
        is_idle = builds_a_tree | _ends_an_idle_call(chunk, builds_a_tree)
        return presenter_of(trace).call_stops(chunk) & ~is_idle

    return select


def _ends_an_idle_call(chunk: Chunk, builds_a_tree: Mask) -> Mask:
    """That is one that does not fail, and changes no domain and no working data that it keeps."""
    rows = np.arange(len(chunk))
    latest_call, latest_effect = (
        np.maximum.accumulate(np.where(mask, rows, -1))
        for mask in (
            chunk.is_a(PropagatorCall),
            chunk.is_a(Narrowing, TableUpdate) & ~builds_a_tree,
        )
    )
    has_failed = chunk.matches(PropagatorReturn, outcome=codes.FAILED)
    is_idle: Mask = chunk.is_a(PropagatorReturn) & ~has_failed & (latest_call > latest_effect)
    return is_idle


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
    "effect": ScannedUnit("call with effect", _effects, _has_calls),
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
