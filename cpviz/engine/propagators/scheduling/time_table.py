"""`cumulative` by time-tabling: no task may run where the mandatory parts leave it no room."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.scheduling.optional import OptionalStart
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.trace.records.notes import (
    DemandTooLarge,
    ProfileOverload,
    ProfileStretch,
    PushEarlier,
    PushLater,
    TimeTablePush,
)


class ResourceTask(NamedTuple):
    """A task that uses `demand` of a resource while it runs."""

    start: IntVar
    duration: IntVar
    demand: IntVar
    optional: OptionalStart | None = None


class MandatoryPart(NamedTuple):
    """A task at its smallest. It must run on [begin, end), which is empty if begin ≥ end."""

    start: IntVar
    duration: int
    demand: int
    begin: int
    end: int


class TimeTable(BasePropagator):
    """Builds the profile of the mandatory parts, and pushes each task off its peaks."""

    strength, cost = Strength.SOUND, "quadratic in the number of tasks"
    priority = COSTLY

    def __init__(self, tasks: Sequence[ResourceTask], capacity: IntVar) -> None:
        self.tasks = [task for task in tasks if task.duration.max and task.demand.max]
        self.capacity = capacity

    def subscribe(self) -> None:
        self.capacity.when_bounds_change(self)
        for start, duration, demand, optional in self.tasks:
            for x in (*(optional or [start]), duration, demand):
                x.when_bounds_change(self)

    def propagate(self) -> None:
        # Whatever its start, a task runs from its latest start to its earliest end.
        self._parts = [
            MandatoryPart(start, duration.min, demand.min, start.max, start.min + duration.min)
            for start, duration, demand, optional in self.tasks
            if duration.min and demand.min and (optional is None or optional.present.min)
        ]
        profile, capacity = self._profile(), self.capacity.max
        for stretch in profile:
            if stretch.height > capacity:
                note = ProfileOverload(stretch, capacity, self._users(stretch))
                self.solver.record_note(note, self.cause)
                raise Failure
        for part in self._parts:
            start, _, demand, begin, end = part
            if demand > capacity:
                self.solver.record_note(DemandTooLarge(start.index, demand, capacity), self.cause)
                raise Failure
            if not start.is_fixed:
                room = capacity - demand
                # Where the task is mandatory, it is part of the profile already.
                peaks = [s for s in profile if s.height > room and not begin <= s.begin < end]
                self._push(part, peaks, capacity)
        if not self.capacity.is_fixed:
            self.capacity.remove_below(max((stretch.height for stretch in profile), default=0))

    def _profile(self) -> list[ProfileStretch]:
        steps: dict[int, int] = defaultdict(int)
        for _, _, demand, begin, end in self._parts:
            if begin < end:
                steps[begin] += demand
                steps[end] -= demand
        profile, height = [], 0
        for begin, end in pairwise(sorted(steps)):
            height += steps[begin]
            if height:
                profile.append(ProfileStretch(begin, end, height))
        return profile

    def _push(self, part: MandatoryPart, peaks: list[ProfileStretch], capacity: int) -> None:
        start, duration = part.start, part.duration
        for peak in peaks:
            if peak.begin - duration < start.min < peak.end:
                self._note_push(PushLater, part, peak, peak.end, capacity)
                start.remove_below(peak.end)
        for peak in reversed(peaks):
            if peak.begin - duration < start.max < peak.end:
                self._note_push(PushEarlier, part, peak, peak.begin - duration, capacity)
                start.remove_above(peak.begin - duration)

    def _note_push(
        self,
        rule: type[TimeTablePush],
        part: MandatoryPart,
        peak: ProfileStretch,
        bound: int,
        capacity: int,
    ) -> None:
        note = rule(part.start.index, part.demand, bound, peak, capacity, self._users(peak))
        self.solver.record_note(note, self.cause)

    def _users(self, stretch: ProfileStretch) -> tuple[int, ...]:
        time = stretch.begin
        return tuple([part.start.index for part in self._parts if part.begin <= time < part.end])
