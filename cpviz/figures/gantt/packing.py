"""The tasks of a rule's argument, laid end to end in their machine's lane."""

from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import swatch
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.gantt.windows import TimeWindow
from cpviz.model.analysis.schedule import Schedule
from cpviz.replay.meaning.wording.scheduling import overrun_text
from cpviz.trace.records.notes import TaskSet

_HIGHEST_BAR, _LABEL_SIZE = 34, 12
# Dashed, so that it is not taken for a part of the schedule.
_TRIAL = Style(Role.BLUE, Role.INK, 1, dashed=True, opacity=0.75)
PACKING_KEY = swatch("if run back to back", _TRIAL)


def draw_packing(
    figure: Figure,
    lane: Box,
    time: Scale,
    packed: TaskSet,
    is_late: bool,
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
    # In this order each task keeps to its window, or else the one that may end last sticks out.
    if is_late or begin + work > end:
        numbers.sort(key=lambda number: windows[number].latest_end)
    else:
        numbers.sort(key=lambda number: windows[number].earliest_start)
    if top - lane.y >= _LABEL_SIZE + 2:
        label = "only a test: if run back to back"
        x = min(time.clamped(begin), time.end - text.width(label, _LABEL_SIZE))
        figure.text(x, top + height + 9, label, _LABEL_SIZE, Role.MUTED)
    start = begin
    for number in numbers:
        task, box = schedule.tasks[number], bar(start, start + windows[number].duration)
        figure.rect(box, _TRIAL._replace(fill=series(task.group)))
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
