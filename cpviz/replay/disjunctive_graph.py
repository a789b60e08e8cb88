"""The disjunctive graph at one step: its arcs, its heads and tails, its longest path or a cycle.

All of it follows from the arcs alone. The solver's windows can be tighter, since they also know of
release dates, of the bound, of decisions on start times and of rules such as edge finding.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from cpviz.model.analysis.operations import Operations
from cpviz.model.domain import Domain
from cpviz.model.expressions import Box
from cpviz.replay.machine_orders import (
    MachineOrder,
    PairStatus,
    machine_orders,
    orders_before,
    ranges_before,
)
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.task_times import Presence

# Two operations, of which the first goes first.
Link = tuple[int, int]


class ArcKind(Enum):
    JOB = auto()
    DECIDED = auto()
    INFERRED = auto()


class GraphArc(NamedTuple):
    """`second` starts at least `length` after `first` does, by a precedence or on a machine."""

    first: int
    second: int
    length: int
    kind: ArcKind
    constraint: int


def operations_of(replay: Replay) -> Operations:
    return replay.derived(_operations)


def disjunctive_graph(state: ReplayState) -> "DisjunctiveGraph":
    return state.derived(_graph_now)


def graph_before(state: ReplayState, earlier: Mapping[int, Domain]) -> "DisjunctiveGraph":
    """With some domains as they were: `state.before_node` or `before_step`."""
    ranges = ranges_before(state, earlier)
    return DisjunctiveGraph(state.replay, orders_before(state, earlier), ranges)


class DisjunctiveGraph:
    """Its nodes are the operations that are not absent, by their numbers in `Operations`.

    A head is the length of the longest path from the source to an operation, and a tail that of
    the longest from its end to the sink. With a `cycle` there are none, and no `length` either.
    An operation counts with its shortest duration, and has no arcs on a machine until it is sure
    to run there.
    """

    def __init__(self, replay: Replay, orders: list[MachineOrder], ranges: Box) -> None:
        import networkx

        self.orders = orders
        self._operations = operations = operations_of(replay)
        self._tasks, self._ranges = replay.schedule.tasks, ranges
        self.durations: dict[int, int] = {}
        # Those that are not yet sure to take place, or on which machine.
        self.undecided: set[int] = set()
        self._read_operations(replay)
        self.arcs = [*self._job_arcs(), *self._machine_arcs()]
        self._graph = networkx.DiGraph()
        self._graph.add_nodes_from(self.durations)
        # Of two arcs between the same operations, the longer comes last and stays.
        ranked = sorted(self.arcs, key=lambda arc: arc.length)
        self._lengths = {(arc.first, arc.second): arc.length for arc in ranked}
        self._graph.add_edges_from(self._lengths)
        self.heads: dict[int, int] = {}
        # From each operation's start to the sink: by the longest path, and by its own arc.
        self._to_sink: dict[int, int] = {}
        self._endings = {n: self._ending(n, operations) for n in self.durations}
        self.has_cycle = not self._measure()
        self.tails = {n: max(0, rest - self.durations[n]) for n, rest in self._to_sink.items()}
        self.length = max(self._to_sink.values(), default=0)

    def longest_path(self, preferred: Sequence[int] = ()) -> list[int]:
        """One of the longest. If any goes through a `preferred` operation, this one does."""
        heads, to_sink, lengths = self.heads, self._to_sink, self._lengths

        def best(candidates: Collection[int]) -> int:
            return next((n for n in preferred if n in candidates), min(candidates))

        if not (critical := {n for n in heads if heads[n] + to_sink[n] == self.length}):
            return []
        path = [best(critical)]
        while earlier := [
            n for n in self._graph.pred[path[0]] if heads[n] + lengths[n, path[0]] == heads[path[0]]
        ]:
            path.insert(0, best(earlier))
        while later := [
            n
            for n in self._graph.succ[path[-1]]
            if lengths[path[-1], n] + to_sink[n] == to_sink[path[-1]]
        ]:
            path.append(best(later))
        return path

    def cycle(self, preferred: Sequence[Link] = ()) -> list[int]:
        """A short one, with its first operation again at its end. It takes a `preferred` arc if
        one lies on a cycle.
        """
        import networkx

        found = [(first, second) for first, second in networkx.find_cycle(self._graph)]
        for first, second in [*preferred, found[0]]:
            if (first, second) in self._lengths and networkx.has_path(self._graph, second, first):
                cycle = [first, *networkx.shortest_path(self._graph, second, first)]
                if self.length_of(cycle):
                    return cycle
        return [found[0][0], *(second for _, second in found)]

    def length_of(self, path: Sequence[int]) -> int:
        return sum(self._lengths[link] for link in pairwise(path))

    def machine_arc(self, order: MachineOrder, first: int, second: int) -> GraphArc | None:
        """For two tasks that are known to run in this order. None unless both are sure to run."""
        if first in order.unsure or second in order.unsure:
            return None
        of_task = self._operations.of_task
        length = self._tasks[first].duration.bounds(self._ranges)[0] + order.setup(first, second)
        is_decided = order.pair(first, second).status is PairStatus.DECIDED
        kind = ArcKind.DECIDED if is_decided else ArcKind.INFERRED
        return GraphArc(of_task[first], of_task[second], length, kind, order.resource.constraint)

    def _read_operations(self, replay: Replay) -> None:
        for number, operation in enumerate(self._operations.all):
            lengths: dict[Presence, list[int]] = {}
            for task in map(self._tasks.__getitem__, operation.tasks):
                presence = replay.optional_tasks.presence(task, self._ranges)
                lengths.setdefault(presence, []).append(task.duration.bounds(self._ranges)[0])
            if Presence.PRESENT in lengths:
                self.durations[number] = max(lengths[Presence.PRESENT])
            elif Presence.UNDECIDED in lengths:
                self.durations[number] = min(lengths[Presence.UNDECIDED])
                self.undecided.add(number)

    def _job_arcs(self) -> Iterator[GraphArc]:
        for constraint, before, after, gap in self._operations.job_arcs:
            if before in self.durations and after in self.durations:
                yield GraphArc(before, after, gap.bounds(self._ranges)[0], ArcKind.JOB, constraint)

    def _machine_arcs(self) -> Iterator[GraphArc]:
        for order in self.orders:
            direct = set(order.direct)
            # A set-up time can make an arc longer than the way round it.
            for pair in order.ordered if order.has_setups else order.direct:
                arc = self.machine_arc(order, *pair)
                if arc and (pair in direct or order.setup(*pair)):
                    yield arc

    def _ending(self, number: int, operations: Operations) -> int:
        """The length of its arc to the sink."""
        if number in operations.ends:
            return operations.ends[number].bounds(self._ranges)[0]
        if operations.limit_the_objective:
            return operations.all[number].shortest
        return 0 if number in self.undecided else self.durations[number]

    def _measure(self) -> bool:
        """Finds the longest paths, in topological order. False if a cycle leaves none."""
        import networkx

        graph, lengths = self._graph, self._lengths
        try:
            ranked = list(networkx.topological_sort(graph))
        except networkx.NetworkXUnfeasible:
            cycle = networkx.find_cycle(graph)
            if any(lengths[link] for link in cycle):
                return False
            # Operations that take no time can all start at once, so this cycle does no harm.
            graph.remove_edge(*cycle[-1])
            del lengths[cycle[-1]]
            return self._measure()
        self.heads, self._to_sink = dict.fromkeys(ranked, 0), dict(self._endings)
        place = {number: place for place, number in enumerate(ranked)}
        links = sorted(lengths.items(), key=lambda item: place[item[0][0]])
        for (first, second), length in links:
            self.heads[second] = max(self.heads[second], self.heads[first] + length)
        for (first, second), length in reversed(links):
            self._to_sink[first] = max(self._to_sink[first], length + self._to_sink[second])
        return True


def _operations(replay: Replay) -> Operations:
    return Operations(replay.model, replay.schedule)


def _graph_now(state: ReplayState) -> DisjunctiveGraph:
    return DisjunctiveGraph(state.replay, machine_orders(state), state.range_of)
