"""What the graph marks for one step. The failure is read from the record that gives the caption."""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

from cpviz.replay.disjunctive_graph import (
    ArcKind,
    GraphArc,
    Link,
    disjunctive_graph,
    graph_before,
    operations_of,
)
from cpviz.replay.machine_orders import MachineOrder, PairStatus
from cpviz.replay.meaning.backtracking import Backtrack
from cpviz.replay.meaning.failures import FailedByRule, FailedCheck, FailureReason, Wipeout
from cpviz.replay.meaning.propagation import CallFails
from cpviz.replay.meaning.search import NodeBranches, NodeEnds, NodeFails
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records import notes

_ORDERING_RULES = notes.EdgeAfter, notes.EdgeBefore, notes.DetectablyAfter, notes.DetectablyBefore


class OrderVariable(NamedTuple):
    """One of the solver's, with its machine and its two tasks."""

    order: MachineOrder
    tasks: tuple[int, int]


def graph_marks(state: ReplayState) -> "GraphMarks":
    return state.derived(GraphMarks)


class GraphMarks:
    """What was decided, what has followed from it, and why the node fails if it does.

    A step that ends a node sums all of it up. Any other shows only what it has changed itself.
    """

    def __init__(self, state: ReplayState) -> None:
        self._state, self._operations = state, operations_of(state.replay)
        self.graph = graph = disjunctive_graph(state)
        step = step_of(state)
        earlier = state.before_node if isinstance(step, NodeEnds) else state.before_step
        self.before = graph_before(state, earlier) if earlier else graph

        # A local search's move changes orders too, but it decides and infers nothing.
        is_a_tree = state.trace.header.has_tree
        is_in_node = is_a_tree and state.depth > 0 and state.position <= state.levels[-1].last_event
        decided = state.names.decided_by(state.node) if is_in_node else codes.NONE
        # Whether this node's decision has been made, and its arc if it orders two tasks.
        self.has_decided = is_in_node and (decided in state.before_node or bool(state.failure))
        self.decision = self._arc_of(decided)
        self.decided_operation = self._operations.of_variable.get(decided)
        self.inferred = list(self._inferred()) if is_a_tree else []
        # The node whose decision this step takes back.
        self.undone = step.left if isinstance(step, Backtrack) else None
        # The pair that the search is about to branch on, or to try the other way round.
        branching = step.variable if isinstance(step, NodeBranches) else codes.NONE
        if isinstance(step, Backtrack) and step.has_alternatives:
            branching = state.names.decided_by(step.left)
        upcoming = self._order_variable(branching)
        self.next_pair = self._link(upcoming.tasks) if upcoming else None

        self.reason = step.reason if isinstance(step, NodeFails | CallFails) else None
        # The operations that the caption blames.
        self.blamed = self._blamed(self.reason) if self.reason else []
        is_limited = self._operations.limit_the_objective and not state.is_solution
        self.bound = state.bound if is_limited else None
        self.overruns = self.bound is not None and graph.length > self.bound

        news = [self.decision, *self.inferred] if self.decision else self.inferred
        links = [(arc.first, arc.second) for arc in news]
        self.cycle = graph.cycle(links) if graph.has_cycle else []
        self.path = graph.longest_path([*self.blamed, *(n for link in links for n in link)])
        at_work = [step.constraint, *(arc.constraint for arc in news)]
        if upcoming:
            at_work.append(upcoming.order.resource.constraint)
        machines = {order.resource.constraint: order for order in graph.orders}
        # The machine in play.
        self.machine = next((machines[c] for c in at_work if c in machines), None)
        self.inferred.sort(key=lambda arc: machines[arc.constraint] is not self.machine)
        # The pairs that this step's rules put in order, before the solver notes that for each.
        self.argued = set(self._argued(step.rules))

    @cached_property
    def changed(self) -> set[int]:
        """The operations whose head or tail this step has changed."""
        now, old = self.graph, self.before
        both = now.heads.keys() & old.heads.keys()
        return {n for n in both if (now.heads[n], now.tails[n]) != (old.heads[n], old.tails[n])}

    @property
    def clashes(self) -> list[Link]:
        """The pairs of blamed operations that fit in neither order."""
        if not (self.blamed and self.machine):
            return []
        of_task, order = self._operations.of_task, self.machine
        tasks = [t for t in order.tasks if of_task[t] in self.blamed and t not in order.unsure]
        pairs = (order.pair(one, other) for one, other in combinations(tasks, 2))
        return [self._link(pair[:2]) for pair in pairs if pair.status is PairStatus.CLASH]

    @property
    def band(self) -> list[Link]:
        """The arcs of the cycle, or else of the longest path."""
        return list(pairwise(self.cycle or self.path))

    def operations_on(self, order: MachineOrder) -> list[int]:
        """Those that are sure to run on this machine."""
        return [self._operations.of_task[t] for t in order.tasks if t not in order.unsure]

    def open_pairs(self, order: MachineOrder) -> list[Link]:
        return [self._link(pair) for pair in order.open_pairs]

    def _link(self, tasks: tuple[int, int]) -> Link:
        return self._operations.of_task[tasks[0]], self._operations.of_task[tasks[1]]

    def _order_variable(self, variable: int) -> OrderVariable | None:
        for order in self.graph.orders:
            if tasks := order.tasks_ordered_by(variable):
                return OrderVariable(order, tasks)
        return None

    def _arc_of(self, variable: int) -> GraphArc | None:
        if found := self._order_variable(variable):
            first, second, status = found.order.pair(*found.tasks)
            if status is PairStatus.DECIDED:
                return self.graph.machine_arc(found.order, first, second)
        return None

    def _inferred(self) -> Iterator[GraphArc]:
        for order, old in zip(self.graph.orders, self.before.orders, strict=True):
            if order is old:
                continue
            known = {pair for pair in old.ordered if old.unsure.isdisjoint(pair)}
            for pair in order.ordered:
                arc = None if pair in known else self.graph.machine_arc(order, *pair)
                if arc and arc.kind is ArcKind.INFERRED:
                    yield arc

    def _argued(self, rules: Iterable[notes.Rule]) -> Iterator[Link]:
        of_variable = self._operations.of_variable
        for rule in rules:
            if isinstance(rule, _ORDERING_RULES):
                one = of_variable.get(rule.task)
                for other in map(of_variable.get, rule.task_set.tasks):
                    if one is not None and other is not None:
                        yield from ((one, other), (other, one))

    def _blamed(self, reason: FailureReason) -> list[int]:
        found: list[int | None] = []
        for x in _variables_of(reason):
            order = self._order_variable(x)
            found += self._link(order.tasks) if order else [self._operations.of_variable.get(x)]
        return [n for n in dict.fromkeys(found) if n is not None and n in self.graph.durations]


def _variables_of(reason: FailureReason) -> Collection[int]:
    match reason:
        case FailedByRule(rule=notes.InequalityCycle(links=links)):
            return [link.variable for link in links]
        case FailedByRule(rule=notes.PostponedInVain(task=task)):
            return [task]
        case FailedCheck():
            return reason.values
        case Wipeout():
            return [reason.variable, *reason.variables]
    return reason.variables
