"""The tasks of a rule's argument, laid end to end in their machine's lane."""

from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.gantt.windows import TimeWindow
from cpviz.model.analysis.schedule import Schedule
from cpviz.replay.meaning.wording.scheduling import overrun_text
from cpviz.trace.records.notes import TaskSet

_HIGHEST_BAR = 34


def draw_packing(
    figure: Figure,
    lane: Box,
    time: Scale,
    packed: TaskSet,
    schedule: Schedule,
    windows: list[TimeWindow],
) -> None:
    """Work that runs past the end of its window is red, with the sum that shows it."""
    begin, end, work, tasks = packed
    height = min(lane.height - 3, _HIGHEST_BAR)
    top, size = lane.centre[1] - height / 2, min(15.0, height * 0.85)

    def bar(start: int, stop: int) -> Box:
        return Box(time.clamped(start), top, time.clamped(stop) - time.clamped(start), height)

    # The lane's mandatory parts would be taken for some of these tasks.
    figure.rect(lane._replace(x=time.start, width=time.end - time.start), Style(Role.PAPER))
    figure.rect(bar(begin, begin + work), Style(Role.EDGE))
    numbers = [schedule.task_of[x] for x in tasks if x in schedule.task_of]
    start = begin
    for number in sorted(numbers, key=lambda number: windows[number].latest_end):
        task, box = schedule.tasks[number], bar(start, start + windows[number].duration)
        figure.rect(box, Style(series(task.group), Role.PAPER, 1, opacity=0.75))
        if size >= 8 and text.width(task.name, size) < box.width - 2:
            figure.text(*box.centre, task.name, size, Role.ON_SERIES, "middle")
        start += windows[number].duration
    if begin + work > end:
        excess, sum_text = bar(end, begin + work), overrun_text(packed)
        figure.rect(excess, Style(Role.FAILURE, Role.PAPER, 1))
        size = max(size, 11)
        if excess.right + 6 + text.width(sum_text, size, True) <= time.end:
            figure.text(excess.right + 6, lane.centre[1], sum_text, size, Role.FAILURE, bold=True)
        elif time.clamped(begin) - 6 - text.width(sum_text, size, True) >= time.start:
            x = time.clamped(begin) - 6
            figure.text(x, lane.centre[1], sum_text, size, Role.FAILURE, "end", True)
        else:
            figure.text(time.end, max(top - 9, lane.y), sum_text, size, Role.FAILURE, "end", True)
