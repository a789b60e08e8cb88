"""Reads from the domains why a machine has ordered two tasks, or pushed them apart."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cpviz.model.domain import Domain
from cpviz.model.expressions import Variable, reach
from cpviz.replay.machine_orders import MachineOrder, machine_order
from cpviz.replay.meaning.step import Delta
from cpviz.replay.meaning.task_pairs import KnownOrder, OnlyOrder
from cpviz.replay.state.replay import ReplayState


class _OrderedTask(NamedTuple):
    """One of a pair: its start variable, its least duration, and the set-up time to the other."""

    start: int
    takes: int
    setup: int


def pair_argument(
    state: ReplayState, cause: int, before: Sequence[Domain], changes: Sequence[Delta]
) -> OnlyOrder | KnownOrder | None:
    """For changes that no note explains. `before` are the domains before them."""
    if not (changes and state.names.task_times.has_machines and all(state.domains)):
        return None
    for resource in state.replay.schedule.resources:
        if resource.is_machine and resource.constraint == cause:
            order = machine_order(state, resource)
            is_ordering = len(changes) == 1 and state.names.is_order(changes[0].variable)
            read = _only_orders if is_ordering else _known_orders
            if argument := next(read(state, order, before, changes), None):
                return argument
    return None


def _in_order(
    state: ReplayState, order: MachineOrder, variable: int | None, before: Sequence[Domain]
) -> tuple[_OrderedTask, ...]:
    """The two tasks of an order variable, the first first. Empty while it is open."""
    if variable is None or state.domains[variable].size > 1:
        return ()
    if not (pair := order.tasks_ordered_by(variable)):
        return ()
    first, second = pair if state.domains[variable].min else pair[::-1]
    found = []
    for own, other in ((first, second), (second, first)):
        task = state.replay.schedule.tasks[own]
        if not isinstance(task.start, Variable):
            return ()
        takes, _ = reach(task.duration, lambda x: (before[x.index].min, before[x.index].max))
        found.append(_OrderedTask(task.start.index, takes, order.setup(own, other)))
    return tuple(found)


def _only_orders(
    state: ReplayState, order: MachineOrder, before: Sequence[Domain], changes: Sequence[Delta]
) -> Iterator[OnlyOrder]:
    if pair := _in_order(state, order, changes[0].variable, before):
        a, b = pair
        start, end = before[a.start].max, before[b.start].min + b.takes + b.setup
        if end > start:
            yield OnlyOrder(a.start, b.start, start, end)


def _known_orders(
    state: ReplayState, order: MachineOrder, before: Sequence[Domain], changes: Sequence[Delta]
) -> Iterator[KnownOrder]:
    """The pairs whose order leads to exactly these changes."""
    tasks, left = state.replay.schedule.tasks, {x: after for x, _, after in changes}
    moved = [n for n in order.tasks if any(x.index in left for x in tasks[n].start.variables)]
    for one, other in ((one, other) for one in moved for other in order.tasks):
        if pair := _in_order(state, order, order.variable(one, other), before):
            a, b = pair
            end, start = before[a.start].min + a.takes, before[b.start].max
            allowed = {
                a.start: before[a.start].at_most(start - a.setup - a.takes),
                b.start: before[b.start].at_least(end + a.setup),
            }
            if left.items() <= allowed.items():
                times = end if b.start in left else None, start if a.start in left else None
                yield KnownOrder(a.start, b.start, *times)
