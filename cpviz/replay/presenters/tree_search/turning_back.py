"""Finds the dead ends and backtracks of a search, and the values that each variable has tried.

The trace has no event for a dead end. It is the leaving of a node all of whose values have been
tried in vain, and the restore that follows is the backtrack.
"""

from functools import lru_cache

import numpy as np

from cpviz.replay.meaning.backtracking import Trial, TriedValue
from cpviz.replay.state import step_bounds
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, Mask
from cpviz.trace.method_info import Trait
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.trace.records import events
from cpviz.trace.records.notes import KnownFailure
from cpviz.trace.records.rows import Elimination

# Of a variable that has tried more, only the latest are told.
MAX_TRIED_VALUES = 64
_REMEMBERED_FAILURES = 4096


def tries_values_in_turn(trace: TraceFile) -> bool:
    """Whether each node has a child for each value, as in the textbooks' backtracking."""
    options = trace.header.options
    is_by_hand = options.get("steer") is not None
    return trace.header.has_details and options.get("branching") == "enumerate" and not is_by_hand


def has_branched(trace: TraceFile, nodes: Ints) -> Mask:
    return np.isin(trace.nodes.status[nodes], (NodeStatus.BRANCH, NodeStatus.KEPT))


def is_in_a_jump(trace: TraceFile, positions: Ints, left: Ints) -> Mask:
    """For events that leave these nodes: whether a backjump is taking them back."""
    landmarks, rows = trace.landmarks, trace.landmarks.rows(events.Backjump)
    if not len(rows):
        return np.zeros(len(left), dtype=bool)
    before = np.searchsorted(landmarks.event[rows], positions) - 1
    source = landmarks.column(events.Backjump, "node")[rows[before]]
    target = landmarks.column(events.Backjump, "target")[rows[before]]
    in_a_jump: Mask = (before >= 0) & (target < left) & (left <= source)
    return in_a_jump


def is_dead_end(trace: TraceFile, positions: Ints, left: Ints) -> Mask:
    """For events that leave these nodes: whether all below each has failed."""
    if not tries_values_in_turn(trace):
        return np.zeros(len(left), dtype=bool)
    statuses = [NodeStatus.SOLUTION, NodeStatus.REPEAT, NodeStatus.CUTOFF]
    if trace.header.has_trait(Trait.COUNTS_DISCREPANCIES):
        # What these skip is left to other iterations, and may hold solutions.
        statuses.append(NodeStatus.SKIPPED)
    hopeful = np.append(codes.NONE, trace.nodes.with_status(*statuses))
    latest = hopeful[np.searchsorted(hopeful, trace.nodes.holding(positions), side="right") - 1]
    is_barren: Mask = latest < left
    return has_branched(trace, left) & is_barren & ~is_in_a_jump(trace, positions, left)


def turning_stops(trace: TraceFile, chunk: Chunk) -> Mask:
    """The dead ends, the backtrack after each, and any other backtrack that leads to a new try."""
    stops, nodes = np.zeros(len(chunk), dtype=bool), trace.nodes
    rows = np.flatnonzero(chunk.is_a(events.Leave)[:-1])
    rows = rows[has_branched(trace, chunk.column(events.Leave, "node")[rows])]
    if not len(rows) or trace.header.options.get("steer") is not None:
        return stops
    positions = chunk.first + rows
    left, parent = (chunk.column(events.Leave, field)[rows] for field in ("node", "parent"))
    stops[rows] = is_dead_end(trace, positions, left)
    following = np.minimum(nodes.holding(positions) + 1, len(nodes) - 1)
    goes_on = (nodes.first_event[following] > positions) & (nodes.parent[following] == parent)
    # Dynamic backtracking undoes more than it means to, and makes the rest again at once.
    if not trace.header.has_trait(Trait.KEEPS_LATER_ASSIGNMENTS):
        stops[rows + 1] = (parent != codes.NONE) & (stops[rows] | goes_on)
    return stops


def children(state: ReplayState, node: int) -> list[int]:
    """Those that `node`, which is on the path, has by now. Marks for untried ones count too."""
    nodes, depth = state.trace.nodes, int(state.trace.nodes.depth[node])
    below = state.node_at(depth + 1)
    stop = nodes.begun_by(state.shown) if below == codes.NONE else below + 1
    found: list[int] = (np.flatnonzero(nodes.parent[node + 1 : stop] == node) + node + 1).tolist()
    return found


def tried_values(state: ReplayState) -> dict[int, dict[int, TriedValue]]:
    """For each variable on the path, and the one whose turn it is: the values it has tried."""
    if not tries_values_in_turn(state.trace):
        return {}
    nodes, found = state.trace.nodes, dict[int, dict[int, TriedValue]]()
    on_the_path = {level.node for level in state.levels}
    for level in state.levels:
        for child in children(state, level.node)[-MAX_TRIED_VALUES:]:
            is_over = child not in on_the_path or (child == state.node and state.failure)
            if is_over and nodes.was_tried(child):
                tried = state.replay.derived(_Trials).of(child)
                found.setdefault(int(nodes.variable[child]), {})[tried.value] = tried
    return (
        _as_eliminated(state)
        if state.trace.header.has_trait(Trait.KEEPS_LATER_ASSIGNMENTS)
        else found
    )


def _as_eliminated(state: ReplayState) -> dict[int, dict[int, TriedValue]]:
    """Dynamic backtracking keeps its own record, which outlasts a variable's turn."""
    order = {int(state.trace.nodes.variable[level.node]): d for d, level in enumerate(state.levels)}
    root = state.trace.nodes.first_event[state.node_at(0)] if state.levels else state.shown
    found: dict[int, dict[int, TriedValue]] = {}
    for position, row in state.rows(Elimination).values():
        if position > root:
            culprits = tuple(sorted(row.culprits, key=lambda x: order.get(x, -1)))
            tried = TriedValue(row.value, Trial.CLASHED, codes.NONE, culprits)
            found.setdefault(row.variable, {})[row.value] = tried
    return found


class _Trials:
    """What came of each node that assigns a value. Stepping asks about the same ones often."""

    def __init__(self, replay: Replay) -> None:
        self._trace, self._names = replay.trace, replay.names
        self.of = lru_cache(_REMEMBERED_FAILURES)(self._read)

    def _read(self, node: int) -> TriedValue:
        nodes, log = self._trace.nodes, self._trace.events
        variable, _, value = nodes.decision(node)
        last = log.at(int(nodes.last_event[node]))
        if not isinstance(last, events.Fail):
            is_solution = isinstance(last, events.SolutionFound)
            return TriedValue(value, Trial.SOLUTION if is_solution else Trial.EXPLORED, node)
        match step_bounds.event_before(self._trace, last):
            case events.Check(holds=False, values=values) if last.cause >= 0:
                scope = set(values)
            case events.Note(rule=KnownFailure(variables)):
                scope = set(variables)
            case _:
                is_named = last.variable != codes.NONE and self._names.is_own(last.variable)
                emptied = last.variable if is_named and last.cause >= 0 else codes.NONE
                is_bounded = last.cause == codes.BY_BOUND
                return TriedValue(value, Trial.FAILED, node, (), emptied, is_bounded)
        path = dict.fromkeys(nodes.variable[nodes.path_to(node)].tolist())
        earlier = tuple(x for x in path if x in scope and x != variable)
        return TriedValue(value, Trial.CLASHED, node, earlier)
