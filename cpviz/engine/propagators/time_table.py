"""`cumulative` by time-tabling: no task may run where the mandatory parts leave it no room."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import COSTLY, Propagator
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.model.scheduling import Cumulative
from cpviz.trace import rules


class Task(NamedTuple):
    start: IntVar
    duration: int
    demand: int


class Stretch(NamedTuple):
    """The profile has this height on [begin, end)."""

    begin: int
    end: int
    height: int


class TimeTable(Propagator):
    """Strength: sound only. Cost: quadratic in the number of tasks."""

    priority = COSTLY

    def __init__(self, tasks: Sequence[Task], capacity: int) -> None:
        self.tasks = [task for task in tasks if task.duration and task.demand]
        self.capacity = capacity

    def subscribe(self) -> None:
        for task in self.tasks:
            task.start.when_bounds_change(self)

    def propagate(self) -> None:
        # Whatever its start, a task runs from its latest start to its earliest end.
        self._parts = [(t.start.max, t.start.min + t.duration) for t in self.tasks]
        profile = self._profile()
        for stretch in profile:
            if stretch.height > self.capacity:
                self.note(rules.OVERLOAD, *stretch, self.capacity, *self._users(stretch))
                raise Failure
        for task, (begin, end) in zip(self.tasks, self._parts, strict=True):
            if task.demand > self.capacity:
                self.note(rules.TOO_LARGE, task.start.index, task.demand, self.capacity)
                raise Failure
            if not task.start.is_fixed:
                room = self.capacity - task.demand
                # Where the task is mandatory, it is part of the profile already.
                walls = [s for s in profile if s.height > room and not begin <= s.begin < end]
                self._push(task, walls)

    def _profile(self) -> list[Stretch]:
        steps: dict[int, int] = defaultdict(int)
        for task, (begin, end) in zip(self.tasks, self._parts, strict=True):
            if begin < end:
                steps[begin] += task.demand
                steps[end] -= task.demand
        profile, height = [], 0
        for begin, end in pairwise(sorted(steps)):
            if height := height + steps[begin]:
                profile.append(Stretch(begin, end, height))
        return profile

    def _push(self, task: Task, walls: list[Stretch]) -> None:
        start, duration, _ = task
        for wall in walls:
            if wall.begin - duration < start.min < wall.end:
                self._note_push(rules.PUSH_LATER, task, wall, wall.end)
                start.remove_below(wall.end)
        for wall in reversed(walls):
            if wall.begin - duration < start.max < wall.end:
                self._note_push(rules.PUSH_EARLIER, task, wall, wall.begin - duration)
                start.remove_above(wall.begin - duration)

    def _note_push(self, rule: str, task: Task, wall: Stretch, bound: int) -> None:
        pushed = task.start.index, task.demand, bound
        self.note(rule, *pushed, *wall, self.capacity, *self._users(wall))

    def _users(self, stretch: Stretch) -> list[int]:
        parts = zip(self.tasks, self._parts, strict=True)
        return [task.start.index for task, (begin, end) in parts if begin <= stretch.begin < end]


@enforces(Cumulative)
def _enforce(builder: Builder, resource: Cumulative) -> None:
    starts = [builder.term(start) for start in resource.starts]
    tasks = list(map(Task, starts, resource.durations, resource.demands))
    builder.post(TimeTable(tasks, resource.capacity), resource)
