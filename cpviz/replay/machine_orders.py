"""The order of the tasks on each machine, as far as it is known at one step.

Where the solver has a variable for the order of two tasks, that tells. Otherwise their windows do:
if one cannot end in time for the other to start, the other goes first. A task is given by its
number in the `Schedule`.
"""

from collections import defaultdict
from collections.abc import Mapping
from enum import Enum, auto
from functools import cached_property, lru_cache, partial
from itertools import combinations, pairwise
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpviz.model.analysis.schedule import Resource, Task
from cpviz.model.constraints.scheduling import Disjunctive
from cpviz.model.domain import Domain, Range
from cpviz.model.expressions import And, Box, Variable, declared
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.task_times import Presence
from cpviz.words import shorten

# Says for each two tasks of a machine, by their places in its list, whether the first goes first.
OrderMatrix = NDArray[np.bool_]


class PairStatus(Enum):
    OPEN = auto()
    # By a decision on this path, or by freezing.
    DECIDED = auto()
    # By propagation, or since the windows leave room for only one order.
    INFERRED = auto()
    # The windows leave room for neither order: the node fails, or one of the two is absent.
    CLASH = auto()


class PairState(NamedTuple):
    """If it is decided or inferred, `first` goes first in each remaining schedule that has both."""

    first: int
    second: int
    status: PairStatus


class MachineOrder:
    """What is known of the order on one machine.

    `tasks` are those that may still run on it. The `unsure` ones among them may yet be absent or
    take no time. They have pairs, but no place in `stages`, and nothing follows through them.
    """

    def __init__(
        self,
        machine: "_Machine",
        limits: tuple["_OrderLimits", ...],
        values: tuple[Range, ...],
        chosen: frozenset[int],
    ) -> None:
        """`values` are those of the machine's order variables, and the search has set `chosen`."""
        self.resource = machine.resource
        self._machine, self._chosen = machine, chosen
        running = {n: each for n, each in zip(machine.places, limits, strict=True) if each.may_run}
        self.tasks = list(running)
        self.unsure = {task for task, each in running.items() if not each.must_run}
        self.has_setups = bool(machine.setups.any())
        self._known, self._clashes = machine.read(limits, values)

    def pair(self, one: int, other: int) -> PairState:
        i, j = self._machine.places[one], self._machine.places[other]
        if self._known[i, j] or self._known[j, i]:
            is_chosen = self.variable(one, other) in self._chosen
            first, second = (one, other) if self._known[i, j] else (other, one)
            return PairState(
                first, second, PairStatus.DECIDED if is_chosen else PairStatus.INFERRED
            )
        return PairState(one, other, PairStatus.CLASH if self._clashes[i, j] else PairStatus.OPEN)

    def pairs(self) -> list[PairState]:
        return [self.pair(one, other) for one, other in combinations(self.tasks, 2)]

    def variable(self, one: int, other: int) -> int | None:
        """The solver's variable for the order of these two, if it has one."""
        i, j = sorted((self._machine.places[one], self._machine.places[other]))
        return self._machine.variables.get((i, j))

    def tasks_ordered_by(self, variable: int) -> tuple[int, int] | None:
        """The two tasks, if this is the variable of one of this machine's pairs."""
        return self._machine.tasks_by_variable.get(variable)

    def setup(self, first: int, second: int) -> int:
        return int(self._machine.setups[self._machine.places[first], self._machine.places[second]])

    def precedes(self, first: int, second: int) -> bool:
        """Whether that is known, or follows by transitivity. The solver may still call it open."""
        return bool(self._closure[self._machine.places[first], self._machine.places[second]])

    @cached_property
    def ordered(self) -> list[tuple[int, int]]:
        """The pairs that are decided or inferred, each with its first task first."""
        return self._listed(self._known)

    @cached_property
    def open_pairs(self) -> list[tuple[int, int]]:
        """Those that are open, between tasks that are sure to run."""
        is_open = ~(self._known | self._known.T | self._clashes)
        return self._listed(np.triu(is_open & np.outer(self._is_sure, self._is_sure), 1))

    @cached_property
    def direct(self) -> list[tuple[int, int]]:
        """`ordered`, without the pairs that follow from others by transitivity."""
        strict = self._closure & ~self._closure.T
        return self._listed(self._known & ~self._through_another(strict))

    @cached_property
    def stages(self) -> list[list[int]]:
        """Groups of tasks, each of which runs wholly before the next, and as many as can be.

        A task that is alone in its group has a certain place. Within a group the order is not
        settled, but no task is listed before one that it is known to follow.
        """
        sure = np.flatnonzero(self._is_sure)
        before = (self._closure & ~self._closure.T)[np.ix_(sure, sure)]
        ranked = np.argsort(before.sum(0), kind="stable")
        before = before[np.ix_(ranked, ranked)]
        # A group ends where no task so far is unordered with a later one.
        last_unordered = np.where(before, 0, np.arange(len(sure))).max(1, initial=0)
        ends = np.flatnonzero(np.maximum.accumulate(last_unordered) == np.arange(len(sure))) + 1
        tasks = self._machine.numbers[sure[ranked]].tolist()
        return [tasks[begin:end] for begin, end in pairwise([0, *ends.tolist()])]

    @cached_property
    def _is_sure(self) -> NDArray[np.bool_]:
        sure = set(self.tasks) - self.unsure
        return np.array([task in sure for task in self._machine.places], bool)

    @cached_property
    def _closure(self) -> OrderMatrix:
        closure = self._known
        while ((wider := closure | self._through_another(closure)) != closure).any():
            closure = wider
        return closure

    def _through_another(self, before: OrderMatrix) -> OrderMatrix:
        steps = before.astype(np.float32)
        return np.asarray((steps * self._is_sure) @ steps > 0)

    def _listed(self, before: OrderMatrix) -> list[tuple[int, int]]:
        firsts, seconds = (self._machine.numbers[places].tolist() for places in before.nonzero())
        return list(zip(firsts, seconds, strict=True))


def machine_orders(state: ReplayState) -> list[MachineOrder]:
    """One for each machine, in the order of the schedule's resources."""
    return state.derived(_orders_now)


def machine_order(state: ReplayState, machine: Resource) -> MachineOrder:
    return next(order for order in machine_orders(state) if order.resource is machine)


def orders_before(state: ReplayState, earlier: Mapping[int, Domain]) -> list[MachineOrder]:
    """`machine_orders` with some domains as they were: `state.before_node` or `before_step`."""
    ranges, path = ranges_before(state, earlier), [level.node for level in state.levels]
    chosen = {*state.trace.nodes.variable[path].tolist(), *state.frozen}
    return [machine.order(ranges, chosen) for machine in state.replay.derived(_machines)]


def ranges_before(state: ReplayState, earlier: Mapping[int, Domain]) -> Box:
    """`state.range_of`, with some domains as they were."""

    def ranges(variable: Variable) -> Range:
        domain = earlier.get(variable.index)
        return (domain.min, domain.max) if domain else state.range_of(variable)

    return ranges


def _orders_now(state: ReplayState) -> list[MachineOrder]:
    return orders_before(state, {})


class _OrderLimits(NamedTuple):
    earliest_start: int
    latest_start: int
    shortest: int
    may_run: bool
    must_run: bool


class _Machine:
    """What holds for a machine throughout a run. Its matrices go by the tasks' `places`."""

    def __init__(self, replay: Replay, resource: Resource, constraint: Disjunctive) -> None:
        self.resource = resource
        listed = [task for task, _ in resource.demands]
        self.places = {task: place for place, task in enumerate(dict.fromkeys(listed))}
        self.numbers = np.array(list(self.places), int)
        self.tasks = [replay.schedule.tasks[task] for task in self.places]
        self.setups = np.zeros((len(self.tasks),) * 2, int)
        if constraint.setups:
            kept = [listed.index(task) for task in self.places]
            self.setups = np.array(constraint.setups)[np.ix_(kept, kept)]
        # By the places of two tasks: the variable that is 1 if the earlier listed goes first.
        self.variables: dict[tuple[int, int], int] = {}
        self.tasks_by_variable: dict[int, tuple[int, int]] = {}
        self._recent = lru_cache(4)(partial(MachineOrder, self))
        self._optional = replay.optional_tasks
        self._all_variables = replay.trace.header.variables

    def order(self, ranges: Box, chosen: set[int]) -> MachineOrder:
        """The same object as lately, if nothing that it rests on has changed."""
        needs_windows = len(self.variables) < comb(len(self.tasks), 2)
        limits = tuple([self._limits(task, ranges, needs_windows) for task in self.tasks])
        values = tuple([ranges(self._all_variables[x]) for x in self.variables.values()])
        return self._recent(limits, values, frozenset(chosen & self.tasks_by_variable.keys()))

    def _limits(self, task: Task, ranges: Box, needs_window: bool) -> _OrderLimits:
        presence = self._optional.presence(task, ranges)
        shortest, longest = task.duration.bounds(ranges)
        return _OrderLimits(
            *(self._optional.start_range(task, ranges) if needs_window else (0, 0)),
            shortest,
            may_run=longest > 0 and presence is not Presence.ABSENT,
            must_run=shortest > 0 and presence is Presence.PRESENT,
        )

    def read(
        self, limits: tuple[_OrderLimits, ...], values: tuple[Range, ...]
    ) -> tuple[OrderMatrix, OrderMatrix]:
        """Which task goes before which, and which two fit in neither order."""
        earliest, latest, shortest, may_run, _ = np.array(limits, int).reshape(-1, 5).T
        # A task that takes no time has no order, so one that has an order takes some.
        earliest_end = earliest + np.maximum(shortest, 1)
        can_lead = earliest_end[:, None] + self.setups <= latest
        for (i, j), (low, high) in zip(self.variables, values, strict=True):
            can_lead[i, j], can_lead[j, i] = high == 1, low == 0
        both_run = np.outer(may_run, may_run) > 0
        np.fill_diagonal(both_run, False)
        return both_run & can_lead & ~can_lead.T, both_run & ~can_lead & ~can_lead.T


def _machines(replay: Replay) -> list[_Machine]:
    parts = (part for each in replay.model.constraints for part in And.flatten(each.condition))
    constraints = [part for part in parts if isinstance(part, Disjunctive)]
    resources = [resource for resource in replay.schedule.resources if resource.is_machine]
    machines = [_Machine(replay, *each) for each in zip(resources, constraints, strict=True)]
    _find_order_variables(replay, machines)
    return machines


def _find_order_variables(replay: Replay, machines: list[_Machine]) -> None:
    """A trace knows them only by name, "A before B". Those of one name come in their pairs' order.

    Where that leaves any doubt, the pair goes by its windows.
    """
    variables: dict[str, list[int]] = defaultdict(list)
    for helper in replay.trace.header.variables[len(replay.model.variables) :]:
        if helper.labels == {0: "no", 1: "yes"}:
            variables[helper.name].append(helper.index)
    if not variables:
        return
    task_names = replay.model.task_names
    pairs: dict[str, list[tuple[_Machine, int, int]]] = defaultdict(list)
    for machine in machines:
        names = {
            place: task_names.get(getattr(task.start, "index", -1), str(task.start))
            for place, task in enumerate(machine.tasks)
            if task.duration.bounds(declared)[0]
        }
        for i, j in combinations(names, 2):
            pairs[shorten(f"{names[i]} before {names[j]}", 60)].append((machine, i, j))
    for name, indices in variables.items():
        if len(indices) == len(pairs[name]):
            for (machine, i, j), index in zip(pairs[name], indices, strict=True):
                machine.variables[i, j] = index
                machine.tasks_by_variable[index] = int(machine.numbers[i]), int(machine.numbers[j])
