"""The parts of a run's schedule, by the variables and constraints that events name."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from cpviz.model.analysis.schedule import Precedence, Resource
from cpviz.replay.state.replay import Replay


class ScheduleIndex:
    """Tasks are given by their numbers in the `Schedule`."""

    def __init__(self, replay: Replay) -> None:
        self._schedule = schedule = replay.schedule
        optional = replay.optional_tasks
        # By variable: the tasks whose window or presence it bears on.
        self.tasks_with: dict[int, list[int]] = defaultdict(list)
        for number, task in enumerate(schedule.tasks):
            own = [*task.start.variables, *task.duration.variables]
            own += [*optional.window_variables(task), *optional.presence_variables(task)]
            for index in {x.index for x in own}:
                self.tasks_with[index].append(number)
        # Both by constraint.
        self.precedences: dict[int, list[Precedence]] = defaultdict(list)
        self.resources: dict[int, list[Resource]] = defaultdict(list)
        for precedence in schedule.precedences:
            self.precedences[precedence.constraint].append(precedence)
        # By task.
        self.resources_of: dict[int, list[Resource]] = defaultdict(list)
        for resource in schedule.resources:
            self.resources[resource.constraint].append(resource)
            for user, _ in resource.demands:
                self.resources_of[user].append(resource)
        self._last_words = Counter(name.split(" ")[-1] for name in {t.name for t in schedule.tasks})

    def name_forms(self, task: int) -> list[str]:
        """Its name, and then "14" for "task 14" if no other name ends so."""
        name = self._schedule.tasks[task].name
        last = name.split(" ")[-1]
        return [name, last] if last != name and self._last_words[last] == 1 else [name]

    def tasks_on(self, constraint: int | None, starts: Iterable[int]) -> list[int]:
        """The tasks that a rule of this constraint means. Alternatives may share a start."""
        found = []
        for variable in starts:
            if (task := self._schedule.task_of.get(variable)) is not None:
                ways = (w for w in self.tasks_with[variable] if self._is_on(w, constraint))
                found.append(task if self._is_on(task, constraint) else next(ways, task))
        return list(dict.fromkeys(found))

    def way(self, task: int) -> str:
        """What tells it from the other alternatives of its operation: mostly a machine's name."""
        ways = self._schedule.alternatives_of(task)
        for resource in self.resources_of[task]:
            if sum(self._is_on(way, resource.constraint) for way in ways) == 1:
                return resource.name
        return f"way {ways.index(task) + 1}"

    def _is_on(self, task: int, constraint: int | None) -> bool:
        return any(resource.constraint == constraint for resource in self.resources_of[task])
