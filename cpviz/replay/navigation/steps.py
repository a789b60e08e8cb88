"""The units by which the cursor steps, each the same forwards and backwards."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpviz.trace import codes, tables
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, Selector, of_kind
from cpviz.trace.forest import path_sums
from cpviz.trace.header import CURVE, LINEAR, NETWORK, TREE
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.reader import TraceFile

_NODE_KINDS = (
    *(codes.BRANCH, codes.FAIL, codes.SOLUTION, codes.KEEP, codes.PROVED, codes.RESUME),
    *(codes.BACKJUMP, codes.CUTOFF, codes.SKIP, codes.ITERATION, codes.END),
)
_ENDS_A_MOVE = of_kind(codes.MOVE, codes.SOLUTION, codes.END)
_is_change = of_kind(*codes.CHANGES)

# Gives the next stop after a position, or with False the one before it. None if there is none.
Stepper = Callable[[TraceFile, int, bool], int | None]


class Unit(NamedTuple):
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
    """With no propagation there are no calls, and checks take their place."""
    if trace.header.stage == CURVE:
        return _scan(trace, partial(_ends_half_a_move, trace), position, forwards)
    by_checks = trace.header.options.get("propagation") == "none" or not trace.header.has_tree
    work = (
        codes.NOTE if trace.header.stage == LINEAR else codes.CHECK if by_checks else codes.RETURN
    )
    is_stop = of_kind(work, codes.STEP, *(kind for kind in _NODE_KINDS if kind != codes.BRANCH))

    def select(chunk: Chunk) -> NDArray[np.bool_]:
        stops: NDArray[np.bool_] = is_stop(chunk) | _is_change(chunk) & (
            chunk.c == codes.BY_DECISION
        )
        if tables.THETA_TREE in trace.strings:
            stops |= (chunk.kind == codes.DATA) & (
                chunk.a == trace.strings.index(tables.THETA_TREE)
            )
        return stops

    return _scan(trace, select, position, forwards)


def _ends_half_a_move(trace: TraceFile, chunk: Chunk) -> NDArray[np.bool_]:
    """A local search first weighs its moves, and then makes one."""
    stops = _ENDS_A_MOVE(chunk)
    if tables.CANDIDATES in trace.strings:
        stops |= (chunk.kind == codes.DATA) & (chunk.a == trace.strings.index(tables.CANDIDATES))
    return stops


def _by_node(trace: TraceFile, position: int, forwards: bool) -> int | None:
    """With no tree, the method's own units of work take the place of nodes."""
    if trace.header.stage == CURVE:
        return _scan(trace, _ENDS_A_MOVE, position, forwards)
    kinds = *_NODE_KINDS, *[codes.STEP] * (not trace.header.has_tree)
    return _scan(trace, of_kind(*kinds), position, forwards)


def among(stops: Ints, position: int, forwards: bool) -> int | None:
    """The neighbour of `position` among ascending `stops`."""
    index = bisect_left(stops, position + forwards) - (not forwards)
    return int(stops[index]) if 0 <= index < len(stops) else None


def _by_failure(trace: TraceFile, position: int, forwards: bool) -> int | None:
    nodes = trace.nodes
    ends = nodes.remembered(
        _by_failure,
        lambda: nodes.last_event[nodes.has_status(NodeStatus.FAILURE, NodeStatus.BOUNDED)],
    )
    return among(ends, position, forwards)


def _by_solution(trace: TraceFile, position: int, forwards: bool) -> int | None:
    return among(trace.landmarks.event[trace.landmarks.solutions()], position, forwards)


def _by_iteration(trace: TraceFile, position: int, forwards: bool) -> int | None:
    return among(trace.landmarks.event[trace.landmarks.rows(codes.ITERATION)], position, forwards)


def _by_bookmark(trace: TraceFile, position: int, forwards: bool) -> int | None:
    return among(np.array(sorted(trace.bookmarks)), position, forwards)


UNITS = {
    "event": Unit("event", _by_event),
    "call": Unit("propagator call", _by_call, lambda trace: trace.header.has_details),
    "node": Unit("node", _by_node),
    "failure": Unit("failure", _by_failure, lambda trace: trace.summary.stats.failures > 0),
    "solution": Unit("solution", _by_solution, lambda trace: trace.summary.stats.solutions > 0),
    "iteration": Unit(
        "iteration", _by_iteration, lambda trace: len(trace.landmarks.rows(codes.ITERATION)) > 0
    ),
    "bookmark": Unit("bookmark", _by_bookmark, lambda trace: bool(trace.bookmarks)),
}


def unit_title(trace: TraceFile, unit: str) -> str:
    own = {
        NETWORK: {"node": "revision", "call": "check"},
        LINEAR: {"call": "relaxation"},
        CURVE: {"node": "move", "call": "half move"},
    }
    return own.get(trace.header.stage, {}).get(unit, UNITS[unit].title)


def stops(trace: TraceFile, unit: str, first: int, last: int) -> Iterator[int]:
    """Where stepping comes to rest from `first` to `last`, both included."""
    position: int | None = first - 1
    while position is not None and position < last:
        position = UNITS[unit].step(trace, position, True)
        if position is not None and position <= last:
            yield position


def past_subtree(trace: TraceFile, node: int, position: int) -> int | None:
    """The first stop by node after the search has left `node`."""
    if trace.header.stage == CURVE:
        return _by_node(trace, position, True)
    if not trace.header.has_details or trace.header.stage != TREE:
        # Such a trace has no event for leaving a node.
        below = path_sums(trace.nodes.parent, (np.arange(len(trace.nodes)) == node) * 1.0) > 0
        last = trace.nodes.last_event[below & ~trace.nodes.has_status(NodeStatus.UNEXPLORED)].max()
        return _by_node(trace, max(int(last), position), True)
    left = trace.events.next_where(lambda c: (c.kind == codes.LEAVE) & (c.a == node), position - 1)
    return _by_node(trace, len(trace.events) - 2 if left is None else left, True)
