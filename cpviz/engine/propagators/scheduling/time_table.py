"""`cumulative` by time-tabling: no task may run where the mandatory parts leave it no room."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.scheduling.optional import OptionalStart
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.trace.records import notes
from cpviz.trace.records.notes import ProfileStretch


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
    """Builds the profile of the mandatory parts, and pushes each task off its peaks.

    Only tasks that are present make up the profile. An undecided one has its window pushed.
    """

    strength, cost = Strength.SOUND, "quadratic in the number of tasks"
    priority = COSTLY

    def __init__(self, tasks: Sequence[ResourceTask], capacity: IntVar) -> None:
        self.tasks = [task for task in tasks if task.duration.max and task.demand.max]
        self.capacity = capacity
        self._optional = [task for task in self.tasks if task.optional]
        self._has_fixed_sizes = capacity.is_fixed and all(
            task.duration.is_fixed and task.demand.is_fixed for task in self.tasks
        )

    def subscribe(self) -> None:
        self.capacity.when_bounds_change(self)
        for start, duration, demand, optional in self.tasks:
            for x in (*(optional or [start]), duration, demand):
                x.when_bounds_change(self)

    def propagate(self) -> None:
        present = [task for task in self.tasks if not task.optional or task.optional.present.min]
        # Whatever its start, a task runs from its latest start to its earliest end.
        parts = [
            MandatoryPart(start, duration.min, demand.min, start.max, start.min + duration.min)
            for start, duration, demand, _ in present
        ]
        self._parts = [part for part in parts if part.duration and part.demand]
        profile, capacity = self._profile(), self.capacity.max
        for stretch in profile:
            if stretch.height > capacity:
                self._note(notes.ProfileOverload(stretch, capacity, self._users(stretch)))
                raise Failure
        for part in self._parts:
            start, _, demand, begin, end = part
            if demand > capacity:
                self._note(notes.DemandTooLarge(start.index, demand, capacity))
                raise Failure
            if not start.is_fixed:
                self._push(part, _peaks(profile, capacity - demand, begin, end), capacity)
        for _, duration, use, optional in self._optional:
            if optional and optional.is_undecided and duration.min and use.min:
                self._push_window(optional, duration.min, use.min, profile, capacity)
        if not self._has_fixed_sizes:
            self._raise_capacity(profile)
            for task, part in zip(present, parts, strict=True):
                if part.duration and not task.demand.is_fixed:
                    self._limit_demand(task.demand, part, profile, capacity)
                if part.demand and not task.duration.is_fixed:
                    self._limit_duration(task.duration, part, profile, capacity)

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

    # Starts.

    def _push(self, part: MandatoryPart, peaks: list[ProfileStretch], capacity: int) -> None:
        start, duration, demand, _, _ = part
        for peak in peaks:
            if peak.begin - duration < start.min < peak.end:
                self._note_push(notes.PushLater, start, demand, peak.end, peak, capacity)
                start.remove_below(peak.end)
        for peak in reversed(peaks):
            if (latest := peak.begin - duration) < start.max < peak.end:
                self._note_push(notes.PushEarlier, start, demand, latest, peak, capacity)
                start.remove_above(latest)

    def _push_window(
        self,
        task: OptionalStart,
        duration: int,
        demand: int,
        profile: list[ProfileStretch],
        capacity: int,
    ) -> None:
        """As `_push`, for a task that is undecided. Where that would fail, the task is absent."""
        start, window, present = task
        if demand > capacity:
            self._note(notes.AbsentByDemand(start.index, demand, capacity))
            present.fix(0)
            return
        peaks = _peaks(profile, capacity - demand)
        for peak in peaks:
            if peak.begin - duration < task.earliest < peak.end:
                if task.latest < peak.end:
                    self._note_push(
                        notes.AbsentByProfile, start, demand, task.latest, peak, capacity
                    )
                    present.fix(0)
                    return
                self._note_push(notes.PushLaterIfPresent, start, demand, peak.end, peak, capacity)
                window.remove_below(peak.end)
        # Its earliest start fits by now, so these pushes leave it at least that one.
        for peak in reversed(peaks):
            if (latest := peak.begin - duration) < task.latest < peak.end:
                self._note_push(notes.PushEarlierIfPresent, start, demand, latest, peak, capacity)
                window.remove_above(latest)

    # Sizes that are variables.

    def _raise_capacity(self, profile: list[ProfileStretch]) -> None:
        peak = max(profile, key=lambda stretch: stretch.height, default=None)
        if peak and peak.height > self.capacity.min:
            self._note(notes.CapacityForProfile(peak, self._users(peak)))
            self.capacity.remove_below(peak.height)
        largest = max(self._parts, key=lambda part: part.demand, default=None)
        if largest and largest.demand > self.capacity.min:
            self._note(notes.CapacityForTask(largest.start.index, largest.demand))
            self.capacity.remove_below(largest.demand)

    def _limit_demand(
        self, demand: IntVar, part: MandatoryPart, profile: list[ProfileStretch], capacity: int
    ) -> None:
        """To what the others leave under its mandatory part."""
        shared = (
            ProfileStretch(max(begin, part.begin), min(end, part.end), height - part.demand)
            for begin, end, height in profile
            if height > part.demand and max(begin, part.begin) < min(end, part.end)
        )
        peak = max(shared, key=lambda stretch: stretch.height, default=None)
        if peak and demand.max > capacity - peak.height:
            users = self._users(peak, but=part)
            self._note(notes.DemandAtMost(part.start.index, peak, capacity, users))
            demand.remove_above(capacity - peak.height)
        elif demand.max > capacity:
            self._note(notes.DemandWithinCapacity(part.start.index, capacity))
            demand.remove_above(capacity)

    def _limit_duration(
        self, duration: IntVar, part: MandatoryPart, profile: list[ProfileStretch], capacity: int
    ) -> None:
        """So that it does not reach the first peak that it cannot start after."""
        start, _, demand, begin, end = part
        if demand > capacity:
            self._note(notes.TooLargeToRun(start.index, demand, capacity))
            duration.remove_above(0)
            return
        peaks = _peaks(profile, capacity - demand, begin, end)
        peak = next((peak for peak in peaks if start.max < peak.end), None)
        if peak and duration.max > (longest := max(0, peak.begin - start.min)):
            facts = start.index, demand, start.min, longest
            self._note(notes.EndsBeforeStretch(*facts, peak, capacity, self._users(peak)))
            duration.remove_above(longest)

    # Notes.

    def _note(self, rule: notes.Rule) -> None:
        self.solver.record_note(rule, self.cause)

    def _note_push(
        self,
        rule: type[notes.TimeTablePush],
        start: IntVar,
        demand: int,
        bound: int,
        peak: ProfileStretch,
        capacity: int,
    ) -> None:
        self._note(rule(start.index, demand, bound, peak, capacity, self._users(peak)))

    def _users(self, stretch: ProfileStretch, but: MandatoryPart | None = None) -> tuple[int, ...]:
        time = stretch.begin
        return tuple(
            [p.start.index for p in self._parts if p.begin <= time < p.end and p is not but]
        )


def _peaks(
    profile: list[ProfileStretch], room: int, begin: int = 0, end: int = 0
) -> list[ProfileStretch]:
    """The stretches higher than `room`. On [begin, end) the task is in the profile already."""
    return [s for s in profile if s.height > room and not begin <= s.begin < end]
