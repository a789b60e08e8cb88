"""Where each task may still lie."""

from typing import NamedTuple

from cpviz.model.analysis.schedule import Task
from cpviz.model.domain import Range
from cpviz.model.expressions import Variable, declared, reach
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.events import Branch, Fail, SolutionFound


class TimeWindow(NamedTuple):
    """The bounds of a task's start and of its duration."""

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


def window(state: ReplayState, task: Task) -> TimeWindow:
    return TimeWindow(*reach(task.start, state.range_of), *reach(task.duration, state.range_of))


def earlier_window(state: ReplayState, task: Task) -> TimeWindow:
    """The window before this step, or before this node if the step ends it."""
    ends_node = isinstance(state.event, Branch | Fail)
    before = state.before_node if ends_node else state.before_step

    def old_range(x: Variable) -> Range:
        if x.index in before:
            return before[x.index].min, before[x.index].max
        return state.range_of(x)

    return TimeWindow(*reach(task.start, old_range), *reach(task.duration, old_range))


def _horizon(replay: Replay) -> Range:
    first = [
        TimeWindow(*reach(task.start, declared), *reach(task.duration, declared))
        for task in replay.schedule.tasks
    ]
    return min(w.earliest_start for w in first), max(w.latest_end for w in first)


def time_range(state: ReplayState, windows: list[TimeWindow], spoilers: bool = True) -> Range:
    """The axis stays the same for a whole run, unless a task would fall off it.

    Without `spoilers`, it does not tell the first makespan before that has been found.
    """
    schedule, landmarks = state.replay.schedule, state.trace.landmarks
    low, high = state.replay.derived(_horizon)
    found = landmarks.solutions(None if spoilers else state.position)
    if schedule.has_makespan and len(found):
        # A horizon is mostly far too long. No schedule of interest ends after the first one found.
        worst = landmarks.read(SolutionFound, found[0]).objective
        high = min(high, max(worst + 1 + (worst - low) // 20, *(w.earliest_end for w in windows)))
    return low, max(high, low + 1)
