"""The units by which the cursor steps, each the same forwards and backwards."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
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

# Gives the next stop after a position, or with False the one before it. None if there is none.
Stepper = Callable[[TraceFile, int, bool], int | None]


class StepUnit(NamedTuple):
    title: str
    step: Stepper
    applies: Callable[[TraceFile], bool] = lambda trace: True


def _by_event(trace: TraceFile, position: int, forwards: bool) -> int | None:
    position += 1 if forwards else -1
    return position if 0 <= position < len(trace.events) else None


def _scan(trace: TraceFile, select: Selector, position: int, forwards: bool) -> int | None:
    """Both ends of the trace count as stops, so that stepping reaches them."""
    if forwards:
        found, end = trace.events.next_where(select, position), len(trace.events) - 1
    else:
        found, end = trace.events.previous_where(select, position), 0
    if found is None:
        return None if position == end else end
    return found


def _by_call(trace: TraceFile, position: int, forwards: bool) -> int | None:
    return _scan(trace, presenter_of(trace).call_stops, position, forwards)


def _by_effect(trace: TraceFile, position: int, forwards: bool) -> int | None:
    def select(chunk: Chunk) -> Mask:
        return presenter_of(trace).call_stops(chunk) & ~_ends_an_idle_call(chunk)

    return _scan(trace, select, position, forwards)


def _ends_an_idle_call(chunk: Chunk) -> Mask:
    """That is one that does not fail, and changes no domain and no working data."""
    rows = np.arange(len(chunk))
    latest_call, latest_effect = (
        np.maximum.accumulate(np.where(chunk.is_a(*kinds), rows, -1))
        for kinds in ((PropagatorCall,), (Narrowing, TableUpdate))
    )
    has_failed = chunk.matches(PropagatorReturn, outcome=codes.FAILED)
    is_idle: Mask = chunk.is_a(PropagatorReturn) & ~has_failed & (latest_call > latest_effect)
    return is_idle


def _has_calls(trace: TraceFile) -> bool:
    return trace.header.has_details and bool(trace.header.propagators)


def _by_node(trace: TraceFile, position: int, forwards: bool) -> int | None:
    return _scan(trace, presenter_of(trace).node_stops, position, forwards)


def _by_trail(trace: TraceFile, position: int, forwards: bool) -> int | None:
    return _scan(trace, any_of(Save, TrailEntry, Restore), position, forwards)


def _has_a_trail(trace: TraceFile) -> bool:
    return trace.header.has_details and "trail" in presenter_of(trace).own_views


def among(stops: Ints, position: int, forwards: bool) -> int | None:
    """The neighbour of `position` among ascending `stops`."""
    index = bisect_right(stops, position) if forwards else bisect_left(stops, position) - 1
    return int(stops[index]) if 0 <= index < len(stops) else None


def _by_failure(trace: TraceFile, position: int, forwards: bool) -> int | None:
    nodes = trace.nodes

    def failures() -> Ints:
        return nodes.last_event[nodes.has_status(NodeStatus.FAILURE, NodeStatus.BOUNDED)]

    return among(nodes.remembered(_by_failure, failures), position, forwards)


def _by_solution(trace: TraceFile, position: int, forwards: bool) -> int | None:
    return among(trace.landmarks.event[trace.landmarks.solutions()], position, forwards)


def _by_iteration(trace: TraceFile, position: int, forwards: bool) -> int | None:
    return among(trace.landmarks.event[trace.landmarks.rows(Iteration)], position, forwards)


def _by_bookmark(trace: TraceFile, position: int, forwards: bool) -> int | None:
    return among(np.array(sorted(trace.bookmarks)), position, forwards)


UNITS = {
    "event": StepUnit("event", _by_event),
    "call": StepUnit("propagator call", _by_call, lambda trace: trace.header.has_details),
    "node": StepUnit("node", _by_node),
    "failure": StepUnit("failure", _by_failure, lambda trace: trace.summary.stats.failures > 0),
    "solution": StepUnit("solution", _by_solution, lambda trace: trace.summary.stats.solutions > 0),
    "iteration": StepUnit(
        "iteration", _by_iteration, lambda trace: len(trace.landmarks.rows(Iteration)) > 0
    ),
    "bookmark": StepUnit("bookmark", _by_bookmark, lambda trace: bool(trace.bookmarks)),
    "trail": StepUnit("save or restore", _by_trail, _has_a_trail),
    "effect": StepUnit("call with effect", _by_effect, _has_calls),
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
    stop = _by_node(trace, presenter_of(trace).subtree_end(node, position), True)
    while stop is not None and stop < len(trace.events) - 1:
        if not isinstance(trace.events.at(stop), Leave | Restore):
            break
        stop = _by_node(trace, stop, True)
    return stop
