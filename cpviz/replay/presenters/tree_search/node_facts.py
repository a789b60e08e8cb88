"""What the tree tells of a node beyond its status: its objective, and its part in an iteration."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cpviz.replay.meaning.failures import BoundMissed
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.meaning.step import Step
from cpviz.replay.presenters.common.failures import failure_reason
from cpviz.replay.presenters.tree_search import bound
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Mask
from cpviz.trace.method_info import Family, Trait
from cpviz.trace.nodes import UNTRIED, Nodes, NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import End, NewBound, SolutionFound

# Tracing every failure of a longer run back to the bound would hold up the window.
MAX_TRACED_EVENTS = 60_000
# Of such a run, the failures in view are traced, if they are no more than this.
MAX_TRACED_IN_VIEW = 80
# In a larger tree, the nodes that an iteration repeats are not told from those that it adds.
MAX_COMPARED_NODES = 50_000
_REMEMBERED = 8192


class NodeValue(NamedTuple):
    """The objective at a node: a solution's own, or else the best that it could still reach."""

    value: int
    is_exact: bool


def _has_bounds(trace: TraceFile) -> bool:
    """Whether a bound is imposed on domains that the trace records."""
    header = trace.header
    is_a_search = header.method.family is Family.TREE_SEARCH and header.has_details
    return is_a_search and len(trace.landmarks.rows(NewBound)) > 0


def is_traced(trace: TraceFile) -> bool:
    """Whether it is known of every failure if it needed the bound."""
    is_finished = trace.landmarks.latest(End) is not None
    return not _has_bounds(trace) or (is_finished and len(trace.events) <= MAX_TRACED_EVENTS)


def shown_statuses(replay: Replay) -> Ints:
    """Each node's status, with BOUNDED for all failures that are known to need the bound."""
    trace = replay.trace
    if not (_has_bounds(trace) and is_traced(trace)):
        return trace.nodes.status

    def work_out() -> Ints:
        statuses = trace.nodes.status.copy()
        statuses[bound.failures_by_the_bound(replay)] = NodeStatus.BOUNDED
        return statuses

    return trace.nodes.remembered(shown_statuses, work_out)


def statuses_in_view(replay: Replay, nodes: Ints) -> Ints:
    """As `shown_statuses`, for a few nodes. Those can be traced in a run of any length."""
    statuses = shown_statuses(replay)[nodes].copy()
    failed = np.flatnonzero(statuses == NodeStatus.FAILURE)
    if not is_traced(replay.trace) and len(failed) <= MAX_TRACED_IN_VIEW:
        for at in failed.tolist():
            if replay.derived(NodeFacts).needs_the_bound(int(nodes[at])):
                statuses[at] = NodeStatus.BOUNDED
    return statuses


def status_now(state: ReplayState, step: Step) -> NodeStatus:
    """That of the current node, as its caption has it."""
    if state.status != NodeStatus.FAILURE:
        return state.status
    if isinstance(step, NodeFails):
        return NodeStatus.BOUNDED if step.needs_the_bound else NodeStatus.FAILURE
    return NodeStatus(statuses_in_view(state.replay, np.array([state.node]))[0])


def count_by_the_bound(replay: Replay) -> int | None:
    """How many of the run's failures needed the bound. None if that is not known."""
    if not is_traced(replay.trace):
        return None

    def work_out() -> int:
        return int(np.count_nonzero(shown_statuses(replay) == NodeStatus.BOUNDED.value))

    return replay.trace.nodes.remembered(count_by_the_bound, work_out)


class NodeFacts:
    """Replays single nodes that have ended, and remembers what it has found."""

    def __init__(self, replay: Replay) -> None:
        # A replay of its own, so that the cursor's keeps its path.
        self._replay = Replay(replay.trace)
        self.needs_the_bound = lru_cache(_REMEMBERED)(self._needs_the_bound)
        self.value = lru_cache(_REMEMBERED)(self._value)

    def _needs_the_bound(self, node: int) -> bool:
        state = self._replay.at_node(node)
        return bool(state.failure and bound.bound_chain(state, state.failure.cause))

    def _value(self, node: int) -> NodeValue | None:
        trace = self._replay.trace
        status, header = trace.nodes.status[node], trace.header
        if status in (NodeStatus.SOLUTION, NodeStatus.REPEAT):
            found = trace.landmarks.latest(SolutionFound, int(trace.nodes.last_event[node]))
            return NodeValue(found.objective, is_exact=True) if found else None
        has_domains = header.has_details and header.method.family is Family.TREE_SEARCH
        if not has_domains or status not in (NodeStatus.BRANCH, NodeStatus.BOUNDED):
            return None
        state = self._replay.at_node(node)
        if state.failure:
            reason = failure_reason(state, state.failure.cause)
            best = reason.best if isinstance(reason, BoundMissed) else None
        else:
            best = bound.best_reachable(state)
        return None if best is None else NodeValue(best, is_exact=False)


def are_discrepancies(trace: TraceFile, nodes: Ints) -> Mask:
    """For each node: whether its decision goes against the heuristic. A move by hand does not."""
    steering = str(trace.header.options.get("steer") or "")
    moves = [move for move in steering.split("; ") if move and move != "search"]
    by_hand = len(moves) - 2 * moves.count("undo")
    against: Mask = (trace.nodes.rank[nodes] > 0) & (trace.nodes.depth[nodes] > by_hand)
    return against


def repeated_nodes(trace: TraceFile) -> Mask | None:
    """For each node: whether an earlier iteration has been there. None where that is not told."""
    nodes = trace.nodes
    if not trace.header.has_trait(Trait.COUNTS_DISCREPANCIES) or len(nodes) > MAX_COMPARED_NODES:
        return None
    return nodes.remembered(repeated_nodes, lambda: _repeated(nodes))


def _repeated(nodes: Nodes) -> Mask:
    # Two nodes are the same if their parents are, and their decisions.
    first_with: dict[tuple[int, ...], int] = {}
    firsts = list(range(len(nodes)))
    columns = nodes.status, nodes.parent, nodes.variable, nodes.relation, nodes.value
    rows = zip(*(column.tolist() for column in columns), strict=True)
    for node, (status, parent, *decision) in enumerate(rows):
        if status not in UNTRIED:
            above = firsts[parent] if parent >= 0 else parent
            firsts[node] = first_with.setdefault((above, *decision), node)
    is_repeated: Mask = np.array(firsts) < np.arange(len(nodes))
    return is_repeated
