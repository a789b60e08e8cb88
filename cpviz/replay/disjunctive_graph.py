"""The disjunctive graph at one step: its arcs, its heads and tails, its longest path or a cycle.

All of it follows from the arcs alone. The solver's windows can be tighter, since they also know of
release dates, of the bound, of decisions on start times and of rules such as edge finding.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from enum import Enum, auto
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from cpviz.model.analysis.operations import Operations
from cpviz.model.domain import Domain
from cpviz.model.expressions import Box, declared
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
    orders = orders_before(state, earlier) if earlier else machine_orders(state)
    return state.replay.derived(_RecentGraphs).graph(orders, ranges_before(state, earlier))


class DisjunctiveGraph:
    """Its nodes are the operations that are not absent, by their numbers in `Operations`.

    A head is the length of the longest path from the source to an operation, and a tail that of
    the longest from its end to the sink. With a `cycle` there are none, and no `length` either.
    An operation counts with its shortest duration, and has no arcs on a machine until it is sure
    to run there.
    """

    def __init__(self, replay: Replay, orders: Sequence[MachineOrder], ranges: Box) -> None:
        self.orders = orders
        self._operations = operations = operations_of(replay)
        self._tasks, self._ranges = replay.schedule.tasks, ranges
        self.durations: dict[int, int] = {}
        # Those that are not yet sure to take place, or on which machine.
        self.undecided: set[int] = set()
        self._read_operations(replay)
        self.arcs = [*self._job_arcs(), *self._machine_arcs()]
        # Of two arcs between the same operations, the longer comes last and stays.
        ranked = sorted(self.arcs, key=lambda arc: arc.length)
        self._lengths = {(arc.first, arc.second): arc.length for arc in ranked}
        self._some_cycle: list[int] = []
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
        # The arcs that lie on some longest path.
        tight = [
            (first, second)
            for (first, second), length in lengths.items()
            if heads[first] + length + to_sink[second] == self.length
        ]
        path = [best(critical)]
        while earlier := [first for first, second in tight if second == path[0]]:
            path.insert(0, best(earlier))
        while later := [second for first, second in tight if first == path[-1]]:
            path.append(best(later))
        return path

    def cycle(self, preferred: Sequence[Link] = ()) -> list[int]:
        """A short one, with its first operation again at its end. It takes a `preferred` arc if
        one lies on a cycle.
        """
        import networkx

        graph = networkx.DiGraph(list(self._lengths))
        for first, second in [*preferred, *pairwise(self._some_cycle)]:
            if graph.has_edge(first, second) and networkx.has_path(graph, second, first):
                cycle = [first, *networkx.shortest_path(graph, second, first)]
                if self.length_of(cycle):
                    return cycle
        return self._some_cycle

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
        lengths = self._lengths
        earlier: dict[int, list[int]] = {number: [] for number in self.durations}
        for first, second in lengths:
            earlier[second].append(first)
        try:
            ranked = list(TopologicalSorter(earlier).static_order())
        except CycleError as error:
            self._some_cycle = error.args[1]
            if self.length_of(self._some_cycle):
                return False
            # Operations that take no time can all start at once, so this cycle does no harm.
            del lengths[self._some_cycle[0], self._some_cycle[1]]
            return self._measure()
        self.heads, self._to_sink = dict.fromkeys(ranked, 0), dict(self._endings)
        place = {number: place for place, number in enumerate(ranked)}
        links = sorted(lengths.items(), key=lambda item: place[item[0][0]])
        for (first, second), length in links:
            self.heads[second] = max(self.heads[second], self.heads[first] + length)
        for (first, second), length in reversed(links):
            self._to_sink[first] = max(self._to_sink[first], length + self._to_sink[second])
        return True


class _RecentGraphs:
    """Most steps leave the graph as it was, or as it was a moment ago."""

    def __init__(self, replay: Replay) -> None:
        self._replay, operations = replay, operations_of(replay)
        lengths = [task.duration for task in replay.schedule.tasks]
        lengths += [*operations.ends.values(), *(arc.gap for arc in operations.job_arcs)]
        is_optional = any(task.present is not None for task in replay.schedule.tasks)
        self._has_only_orders = not (is_optional or any(each.variables for each in lengths))
        self._by_orders = lru_cache(4)(lambda orders: DisjunctiveGraph(replay, orders, declared))

    def graph(self, orders: list[MachineOrder], ranges: Box) -> DisjunctiveGraph:
        if self._has_only_orders:
            return self._by_orders(tuple(orders))
        return DisjunctiveGraph(self._replay, orders, ranges)


def _operations(replay: Replay) -> Operations:
    return Operations(replay.model, replay.schedule)


def _graph_now(state: ReplayState) -> DisjunctiveGraph:
    return graph_before(state, {})
