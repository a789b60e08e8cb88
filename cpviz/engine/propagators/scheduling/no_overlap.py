"""Of two tasks, one ends before the other starts."""

from collections.abc import Iterator

from cpviz.engine.propagator import Inequality, Strength, WithInequalities
from cpviz.engine.propagators.arithmetic.inequalities import precedes
from cpviz.engine.propagators.filtering import are_distinct
from cpviz.engine.propagators.scheduling.machine_rule import MachineTask
from cpviz.engine.propagators.scheduling.optional import OptionalStart
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.trace.records import notes


class PairwiseRule(WithInequalities):
    """Once one order of two tasks is ruled out, enforces the other.

    A task counts with its shortest duration. What it *needs* is the time from its start until the
    other could start: that duration, and the set-up time.
    """

    def separate(self, a: MachineTask, b: MachineTask, setup_ab: int, setup_ba: int) -> bool:
        """Apply the rule to one pair. Gives True if the two can no longer overlap."""
        (x, a_takes, a_if), (y, b_takes, b_if) = a, b
        if (a_if or b_if) and not (a.is_present and b.is_present):
            return self._separate_optional(a, b, setup_ab, setup_ba)
        if not (a_takes.min and b_takes.min):
            self._shorten_to_fit(a, b, setup_ab, setup_ba)
            self._shorten_to_fit(b, a, setup_ba, setup_ab)
            return False
        a_needs, b_needs = a_takes.min + setup_ab, b_takes.min + setup_ba
        a_can_lead, b_can_lead = x.min + a_needs <= y.max, y.min + b_needs <= x.max
        if a_can_lead and b_can_lead:
            return False
        if a_can_lead:
            return self.put_first(a, a_needs, y, b_needs)
        if b_can_lead:
            return self.put_first(b, b_needs, x, a_needs)
        self._note(notes.NoOrder(x.index, y.index))
        raise Failure

    def put_first(self, task: MachineTask, needs: int, second: IntVar, second_needs: int) -> bool:
        first, duration, _ = task
        shortest = duration.min
        if second.min < (earliest := first.min + needs):
            self._explain(notes.MustFollow, first, second, second_needs, earliest)
            second.remove_below(earliest)
        if first.max > (latest := second.max - needs):
            self._explain(notes.MustLead, first, second, second_needs, latest)
            first.remove_above(latest)
        if duration.max == shortest:
            return first.max + needs <= second.min
        setup = needs - shortest
        self._shorten(task, second, setup, is_ordered=second.min + second_needs <= first.max)
        return first.max + duration.max + setup <= second.min

    def _explain(
        self, rule: type[notes.PairOrder], first: IntVar, second: IntVar, needs: int, bound: int
    ) -> None:
        # With an order that was decided, the other one may well have fitted too.
        latest_start, earliest_end = first.max, second.min + needs
        if earliest_end > latest_start:
            self._note(rule(first.index, second.index, latest_start, earliest_end, bound))

    def _shorten_to_fit(
        self, task: MachineTask, other: MachineTask, setup: int, setup_back: int
    ) -> None:
        """A task that may have length 0 is never pushed, but it cannot grow into the other."""
        if (
            other.duration.min
            and task.start.max < other.start.min + other.duration.min + setup_back
        ):
            self._shorten(task, other.start, setup, is_ordered=False)

    def _shorten(self, task: MachineTask, second: IntVar, setup: int, is_ordered: bool) -> None:
        first, duration, _ = task
        if duration.max > (longest := max(0, second.max - setup - first.min)):
            bounds = first.min, second.max, longest
            self._note(notes.EndsBeforeNext(first.index, second.index, *bounds, is_ordered))
            duration.remove_above(longest)

    def _separate_optional(
        self, a: MachineTask, b: MachineTask, setup_ab: int, setup_ba: int
    ) -> bool:
        """Only a task that is present can push one that is undecided."""
        if a.duration.min and b.duration.min:
            a_needs, b_needs = a.duration.min + setup_ab, b.duration.min + setup_ba
            if a.is_present and b.optional and b.optional.is_undecided:
                self._push_window(b.optional, b_needs, a.start, a_needs)
            elif b.is_present and a.optional and a.optional.is_undecided:
                self._push_window(a.optional, a_needs, b.start, b_needs)
        return a.is_absent or b.is_absent

    def _push_window(
        self, task: OptionalStart, needs: int, other: IntVar, other_needs: int
    ) -> None:
        own, earliest, latest = task.start.index, task.earliest, task.latest
        end, other_end = earliest + needs, other.min + other_needs
        can_lead, can_follow = end <= other.max, other_end <= latest
        if not can_lead and not can_follow:
            self._note(notes.AbsentByPair(own, other.index, latest, end, other.max, other_end))
            task.present.fix(0)
        elif not can_lead and earliest < other_end:
            self._note(notes.FollowsIfPresent(other.index, own, other.max, end, other_end))
            task.window.remove_below(other_end)
        elif not can_follow and latest > (bound := other.max - needs):
            self._note(notes.LeadsIfPresent(own, other.index, latest, other_end, bound))
            task.window.remove_above(bound)

    def _note(self, rule: notes.Rule) -> None:
        self.solver.record_note(rule, self.cause)


class NoOverlap(PairwiseRule):
    """The rule for one pair of tasks."""

    strength, cost = Strength.BOUNDS, "constant"

    def __init__(self, a: MachineTask, b: MachineTask, setup_ab: int, setup_ba: int) -> None:
        self.a, self.b, self.setup_ab, self.setup_ba = a, b, setup_ab, setup_ba
        self.has_optional = bool(a.optional or b.optional)
        self.idempotent = are_distinct([*a.variables, *b.variables])
        if self.has_optional:
            self.strength = Strength.SOUND

    def subscribe(self) -> None:
        for x in (*self.a.variables, *self.b.variables):
            x.when_bounds_change(self)

    def propagate(self) -> None:
        if self.separate(self.a, self.b, self.setup_ab, self.setup_ba):
            self.entail()


class OrderedPair(NoOverlap):
    """The same with the order as a variable, 1 if `a` is first, on which a search can branch.

    The order means nothing, and is left open, unless both tasks are present.
    """

    def __init__(
        self, a: MachineTask, b: MachineTask, setup_ab: int, setup_ba: int, order: IntVar
    ) -> None:
        super().__init__(a, b, setup_ab, setup_ba)
        self.order = order

    def subscribe(self) -> None:
        super().subscribe()
        self.order.when_fixed(self)

    def propagate(self) -> None:
        if self.has_optional and not (self.a.is_present and self.b.is_present):
            super().propagate()
            return
        (a, a_takes, _), (b, b_takes, _), order = self.a, self.b, self.order
        a_needs, b_needs = a_takes.min + self.setup_ab, b_takes.min + self.setup_ba
        if not order.is_fixed:
            if a.min + a_needs > b.max:
                order.fix(0)
            elif b.min + b_needs > a.max:
                order.fix(1)
            else:
                return
        if order.min:
            are_apart = self.put_first(self.a, a_needs, b, b_needs)
        else:
            are_apart = self.put_first(self.b, b_needs, a, a_needs)
        if are_apart:
            self.entail()

    def inequalities(self) -> Iterator[Inequality]:
        (a, a_takes, _), (b, b_takes, _) = self.a, self.b
        if not (self.a.is_present and self.b.is_present):
            return
        if self.order.min == 1:
            yield precedes(a, b, a_takes.min + self.setup_ab)
        elif self.order.max == 0:
            yield precedes(b, a, b_takes.min + self.setup_ba)
