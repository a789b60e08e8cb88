"""`disjunctive`, pair by pair: of any two tasks, one ends before the other starts."""

from itertools import combinations
from typing import NamedTuple

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import Propagator
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.model.scheduling import Disjunctive
from cpviz.trace import rules


class Task(NamedTuple):
    start: IntVar
    duration: int


class NoOverlap(Propagator):
    """Once one order of two tasks is ruled out, enforces the other. Strength: bounds."""

    def __init__(self, a: Task, b: Task) -> None:
        self.a, self.b = a, b
        self.idempotent = a.start.index != b.start.index

    def subscribe(self) -> None:
        self.a.start.when_bounds_change(self)
        self.b.start.when_bounds_change(self)

    def propagate(self) -> None:
        a, b = self.a, self.b
        a_can_lead = a.start.min + a.duration <= b.start.max
        b_can_lead = b.start.min + b.duration <= a.start.max
        if not a_can_lead and not b_can_lead:
            self.note(rules.NO_ORDER, a.start.index, b.start.index)
            raise Failure
        if not b_can_lead:
            self._order(a, b)
        elif not a_can_lead:
            self._order(b, a)

    def _order(self, first: Task, second: Task) -> None:
        earliest = first.start.min + first.duration
        latest = second.start.max - first.duration
        # Why `second` cannot lead: its earliest end is after the latest start of `first`.
        why = first.start.index, second.start.index, first.start.max
        if second.start.min < earliest:
            self.note(rules.MUST_FOLLOW, *why, second.start.min + second.duration, earliest)
            second.start.remove_below(earliest)
        if first.start.max > latest:
            self.note(rules.MUST_LEAD, *why, second.start.min + second.duration, latest)
            first.start.remove_above(latest)
        if first.start.max + first.duration <= second.start.min:
            self.entail()


@enforces(Disjunctive)
def _enforce(builder: Builder, machine: Disjunctive) -> None:
    tasks = [
        (start, Task(builder.term(start), duration))
        for start, duration in zip(machine.starts, machine.durations, strict=True)
        if duration
    ]
    for (one, a), (other, b) in combinations(tasks, 2):
        builder.post(NoOverlap(a, b), f"{one} apart from {other}")
