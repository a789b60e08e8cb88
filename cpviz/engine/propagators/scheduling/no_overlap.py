"""Of two tasks, one ends before the other starts."""

from collections.abc import Iterator

from cpviz.engine.propagator import Inequality, Strength, WithInequalities
from cpviz.engine.propagators.arithmetic.inequalities import precedes
from cpviz.engine.propagators.filtering import are_distinct
from cpviz.engine.propagators.scheduling.machine_rule import MachineTask
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.trace.records.notes import MustFollow, MustLead, NoOrder, PairOrder


class NoOverlap(WithInequalities):
    """Once one order is ruled out, enforces the other. A task counts with its shortest duration."""

    strength, cost = Strength.BOUNDS, "constant"

    def __init__(self, a: MachineTask, b: MachineTask, setup_ab: int, setup_ba: int) -> None:
        self.a, self.b, self.setup_ab, self.setup_ba = a, b, setup_ab, setup_ba
        self.idempotent = are_distinct([*a.variables, *b.variables])

    def subscribe(self) -> None:
        for x in (*self.a.variables, *self.b.variables):
            x.when_bounds_change(self)

    def propagate(self) -> None:
        (a, a_takes, _), (b, b_takes, _) = self.a, self.b
        if not (a_takes.min and b_takes.min and self.a.is_present and self.b.is_present):
            return
        a_needs, b_needs = a_takes.min + self.setup_ab, b_takes.min + self.setup_ba
        a_can_lead, b_can_lead = a.min + a_needs <= b.max, b.min + b_needs <= a.max
        if not a_can_lead and not b_can_lead:
            self.solver.record_note(NoOrder(a.index, b.index), self.cause)
            raise Failure
        if not b_can_lead:
            self.put_first(self.a, a_needs, b, b_needs)
        elif not a_can_lead:
            self.put_first(self.b, b_needs, a, a_needs)

    def put_first(self, task: MachineTask, needs: int, second: IntVar, second_needs: int) -> None:
        """Each `needs` is the time from a task's start until the other could start."""
        first = task.start
        if second.min < (earliest := first.min + needs):
            self._explain(MustFollow, first, second, second_needs, earliest)
            second.remove_below(earliest)
        if first.max > (latest := second.max - needs):
            self._explain(MustLead, first, second, second_needs, latest)
            first.remove_above(latest)
        if first.max + needs <= second.min and task.duration.is_fixed:
            self.entail()

    def _explain(
        self, rule: type[PairOrder], first: IntVar, second: IntVar, needs: int, bound: int
    ) -> None:
        # With an order that was decided, the other one may well have fitted too.
        latest_start, earliest_end = first.max, second.min + needs
        if earliest_end > latest_start:
            note = rule(first.index, second.index, latest_start, earliest_end, bound)
            self.solver.record_note(note, self.cause)


class OrderedPair(NoOverlap):
    """The same with the order as a variable, 1 if `a` is first, on which a search can branch."""

    def __init__(
        self, a: MachineTask, b: MachineTask, setup_ab: int, setup_ba: int, order: IntVar
    ) -> None:
        super().__init__(a, b, setup_ab, setup_ba)
        self.order = order

    def subscribe(self) -> None:
        super().subscribe()
        self.order.when_fixed(self)

    def propagate(self) -> None:
        (a, a_takes, _), (b, b_takes, _), order = self.a, self.b, self.order
        if not (self.a.is_present and self.b.is_present):
            super().propagate()
            return
        a_needs, b_needs = a_takes.min + self.setup_ab, b_takes.min + self.setup_ba
        if not order.is_fixed:
            if a.min + a_needs > b.max:
                order.fix(0)
            elif b.min + b_needs > a.max:
                order.fix(1)
            else:
                return
        if order.min:
            self.put_first(self.a, a_needs, b, b_needs)
        else:
            self.put_first(self.b, b_needs, a, a_needs)

    def inequalities(self) -> Iterator[Inequality]:
        (a, a_takes, _), (b, b_takes, _) = self.a, self.b
        if not (self.a.is_present and self.b.is_present):
            return
        if self.order.min == 1:
            yield precedes(a, b, a_takes.min + self.setup_ab)
        elif self.order.max == 0:
            yield precedes(b, a, b_takes.min + self.setup_ba)
