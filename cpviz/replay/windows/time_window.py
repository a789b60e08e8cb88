"""Where a task may still lie."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product
from math import prod
from typing import NamedTuple

from cpviz.model.analysis.schedule import Task
from cpviz.model.domain import Domain, Range
from cpviz.model.expressions import Box, Condition, Variable, reach
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.task_times import Presence

# A condition of presence is tried on all the values left, if they are no more than this.
_MOST_TRIED = 256


class TimeWindow(NamedTuple):
    """The bounds of a task's start and of its duration. For an optional one, if it is present."""

    earliest_start: int
    latest_start: int
    # At its shortest, and at its longest.
    duration: int
    longest: int

    @property
    def earliest_end(self) -> int:
        return self.earliest_start + self.duration

    @property
    def latest_end(self) -> int:
        return self.latest_start + self.longest

    @property
    def is_fixed(self) -> bool:
        return self.earliest_start == self.latest_start and self.duration == self.longest

    @property
    def has_mandatory_part(self) -> bool:
        """The task then runs from its latest start to its earliest end, wherever it goes."""
        return self.latest_start < self.earliest_end


def ranges_in(domains: Sequence[Domain]) -> Box:
    """It reads the list as that is at the time of asking. No domain in it may be empty."""

    def range_of(x: Variable) -> Range:
        return domains[x.index].min, domains[x.index].max

    return range_of


def window_of(replay: Replay, task: Task, ranges: Box) -> TimeWindow:
    if task.present is None and isinstance(task.start, Variable):
        # The usual case, and asked for many times at every step.
        return TimeWindow(*ranges(task.start), *reach(task.duration, ranges))
    starts = replay.optional_tasks.start_range(task, ranges)
    return TimeWindow(*starts, *reach(task.duration, ranges))


def presence_of(replay: Replay, task: Task, domains: Sequence[Domain]) -> Presence:
    """The model's own condition may be settled before the resources' helpers have followed."""
    presence = replay.optional_tasks.presence(task, ranges_in(domains))
    if presence is not Presence.UNDECIDED or task.present is None:
        return presence
    left = tuple(domains[x.index] for x in task.present.variables)
    return replay.derived(_condition_reader)(task.present, left)


def _condition_reader(replay: Replay) -> Callable[[Condition, tuple[Domain, ...]], Presence]:
    return lru_cache(4096)(_read_condition)


def _read_condition(present: Condition, left: tuple[Domain, ...]) -> Presence:
    if prod(domain.size for domain in left) > _MOST_TRIED:
        return Presence.UNDECIDED
    indices = [x.index for x in present.variables]
    truths = {bool(present.value(dict(zip(indices, v, strict=True)))) for v in product(*left)}
    if len(truths) > 1:
        return Presence.UNDECIDED
    return Presence.PRESENT if True in truths else Presence.ABSENT


def last_domains(state: ReplayState) -> list[Domain]:
    """With one that has just been emptied as it last was."""
    return state.derived(_last_domains)


def _last_domains(state: ReplayState) -> list[Domain]:
    return [domain or state.node_changes[-1].before for domain in state.domains]


def can_run(replay: Replay, task: Task, domains: Sequence[Domain]) -> bool:
    """Whether its window means anything: it is not absent, nor left without a start if present."""
    if task.present is None:
        return True
    optional, ranges = replay.optional_tasks, ranges_in(domains)
    ends = [reach(task.start, ranges), *map(ranges, optional.window_variables(task))]
    has_room = max(low for low, _ in ends) <= min(high for _, high in ends)
    return has_room and presence_of(replay, task, domains) is not Presence.ABSENT


def task_windows(state: ReplayState) -> list[TimeWindow]:
    """By the numbers of the tasks in the `Schedule`."""
    return state.derived(_windows)


def task_presences(state: ReplayState) -> list[Presence]:
    return state.derived(_presences)


def soonest_way(state: ReplayState, task: int) -> int:
    """Of the alternatives that its operation has left, the one that can end first."""
    return state.derived(_soonest_ways).get(task, task)


def _soonest_ways(state: ReplayState) -> dict[int, int]:
    windows, presences, found = task_windows(state), task_presences(state), dict[int, int]()
    for ways in state.replay.schedule.alternatives:
        if left := [way for way in ways if presences[way] is not Presence.ABSENT]:
            found |= dict.fromkeys(ways, min(left, key=lambda way: windows[way].earliest_end))
    return found


def _windows(state: ReplayState) -> list[TimeWindow]:
    return [window_of(state.replay, task, state.range_of) for task in state.replay.schedule.tasks]


def _presences(state: ReplayState) -> list[Presence]:
    replay, domains = state.replay, last_domains(state)
    return [presence_of(replay, task, domains) for task in replay.schedule.tasks]
