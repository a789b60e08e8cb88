"""`cumulative` by time-tabling: no task may run where the mandatory parts leave it no room."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.trace import rules


class ResourceTask(NamedTuple):
    start: IntVar
    duration: IntVar
    demand: IntVar


class MandatoryPart(NamedTuple):
    """A task at its smallest. It must run on [begin, end), which is empty if begin ≥ end."""

    start: IntVar
    duration: int
    demand: int
    begin: int
    end: int


class Stretch(NamedTuple):
    """The profile has this height on [begin, end)."""

    begin: int
    end: int
    height: int


class TimeTable(BasePropagator):
    """Builds the profile of the mandatory parts, and pushes each task off its peaks."""

    strength, cost = Strength.SOUND, "quadratic in the number of tasks"
    priority = COSTLY

    def __init__(self, tasks: Sequence[ResourceTask], capacity: IntVar) -> None:
        self.tasks = [task for task in tasks if task.duration.max and task.demand.max]
        self.capacity = capacity

    def subscribe(self) -> None:
        for x in (self.capacity, *(x for task in self.tasks for x in task)):
            x.when_bounds_change(self)

    def propagate(self) -> None:
        # Whatever its start, a task runs from its latest start to its earliest end.
        self._parts = [
            MandatoryPart(start, duration.min, demand.min, start.max, start.min + duration.min)
            for start, duration, demand in self.tasks
            if duration.min and demand.min
        ]
        profile, capacity = self._profile(), self.capacity.max
        for stretch in profile:
            if stretch.height > capacity:
                self.note(rules.OVERLOAD, *stretch, capacity, *self._users(stretch))
                raise Failure
        for part in self._parts:
            start, _, demand, begin, end = part
            if demand > capacity:
                self.note(rules.TOO_LARGE, start.index, demand, capacity)
                raise Failure
            if not start.is_fixed:
                room = capacity - demand
                # Where the task is mandatory, it is part of the profile already.
                walls = [s for s in profile if s.height > room and not begin <= s.begin < end]
                self._push(part, walls, capacity)
        if not self.capacity.is_fixed:
            self.capacity.remove_below(max((stretch.height for stretch in profile), default=0))

    def _profile(self) -> list[Stretch]:
        steps: dict[int, int] = defaultdict(int)
        for _, _, demand, begin, end in self._parts:
            if begin < end:
                steps[begin] += demand
                steps[end] -= demand
        profile, height = [], 0
        for begin, end in pairwise(sorted(steps)):
            if height := height + steps[begin]:
                profile.append(Stretch(begin, end, height))
        return profile

    def _push(self, part: MandatoryPart, walls: list[Stretch], capacity: int) -> None:
        start, duration = part.start, part.duration
        for wall in walls:
            if wall.begin - duration < start.min < wall.end:
                self._note_push(rules.PUSH_LATER, part, wall, wall.end, capacity)
                start.remove_below(wall.end)
        for wall in reversed(walls):
            if wall.begin - duration < start.max < wall.end:
                self._note_push(rules.PUSH_EARLIER, part, wall, wall.begin - duration, capacity)
                start.remove_above(wall.begin - duration)

    def _note_push(
        self, rule: str, part: MandatoryPart, wall: Stretch, bound: int, capacity: int
    ) -> None:
        self.note(rule, part.start.index, part.demand, bound, *wall, capacity, *self._users(wall))

    def _users(self, stretch: Stretch) -> list[int]:
        return [part.start.index for part in self._parts if part.begin <= stretch.begin < part.end]
