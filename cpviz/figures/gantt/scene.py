"""What all parts of one chart share."""

from typing import NamedTuple

from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.critical_path import critical_tasks
from cpviz.figures.gantt.labels import LabelPlacer
from cpviz.figures.gantt.windows import incumbent_windows
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.index import ScheduleIndex
from cpviz.replay.windows.schedule_step import schedule_step
from cpviz.replay.windows.time_window import task_presences, task_windows


class TaskPlace(NamedTuple):
    """Where a task is drawn: in a `strip` of its `row`. That is all of it, but for alternatives."""

    task: int
    row: Box
    strip: Box
    # Whether tasks of other operations have the same row.
    is_shared: bool


class ChartScene:
    """The figure, its time axis, and the state of each task by its number in the `Schedule`."""

    def __init__(
        self, figure: Figure, state: ReplayState, view_options: ViewOptions, time: Scale
    ) -> None:
        self.figure, self.state, self.view_options, self.time = figure, state, view_options, time
        self.schedule, self.index = state.replay.schedule, state.replay.derived(ScheduleIndex)
        self.windows, self.presences = task_windows(state), task_presences(state)
        self.step = schedule_step(state)
        has_path = state.is_solution and self.schedule.has_makespan
        self.critical = critical_tasks(state, self.windows) if has_path else set()
        self.labels = LabelPlacer(figure, time.start, figure.width - 2)
        self.incumbent = incumbent_windows(state) if view_options.incumbent else {}
        self.selected = selected_tasks(state, view_options)
        self.lit = self.tasks_with(view_options.lit_variables(state))
        # Those that the pointer is on itself, and not by way of a constraint.
        is_on_a_variable = view_options.lit and view_options.lit.kind == "variable"
        self.pointed = self.lit if is_on_a_variable else set()

    def tasks_with(self, variables: set[int]) -> set[int]:
        return {task for x in variables for task in self.index.tasks_with.get(x, ())}

    def is_absent(self, task: int) -> bool:
        return self.presences[task] is Presence.ABSENT

    def is_on_the_axis(self, *times: int) -> bool:
        return all(self.time.low <= time <= self.time.high for time in times)

    def bar(self, strip: Box, begin: int, end: int) -> Box:
        """It is cut off at the ends of the axis."""
        left, margin = self.time.clamped(begin), strip.height * 0.15
        return Box(left, strip.y + margin, self.time.clamped(end) - left, strip.height - 2 * margin)


def selected_tasks(state: ReplayState, view_options: ViewOptions) -> tuple[int, ...]:
    """The selected one, with its alternatives."""
    schedule, task = state.replay.schedule, view_options.selected_task
    return () if task is None or task >= len(schedule.tasks) else schedule.alternatives_of(task)
