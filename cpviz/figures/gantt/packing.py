"""The tasks of a rule's argument, laid end to end in their machine's lane."""

from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.gantt.scene import ChartScene
from cpviz.replay.meaning.wording.scheduling import overrun_text
from cpviz.trace.records.notes import TaskSet

_HIGHEST_BAR, _LABEL_SIZE, _SUM_LINE = 34, 12, 17
# Dashed, so that it is not taken for a part of the schedule.
TRIAL = Style(Role.BLUE, Role.INK, 1, dashed=True, opacity=0.75)


def draw_packing(scene: ChartScene, lane: Box, cause: int, packed: TaskSet, is_late: bool) -> None:
    """Work that runs past the end of its window is red, with the sum that shows it."""
    figure, time, schedule, windows = scene.figure, scene.time, scene.schedule, scene.windows
    begin, end, work, tasks = packed
    height = min(lane.height - 3, _HIGHEST_BAR)
    top = lane.centre[1] - height / 2
    beside = max(time.clamped(begin) - time.start, time.end - time.clamped(begin + work))
    is_hemmed_in = begin + work > end and beside < text.width(overrun_text(packed), 15, True) + 10
    if is_hemmed_in and top - lane.y < _SUM_LINE and lane.height >= 25:
        # The sum goes above the tasks. Over a low bar it is smaller.
        above = min(_SUM_LINE, max(14, lane.height / 2))
        top, height = lane.y + above, min(height, lane.height - above)
    size = min(15.0, max(text.SMALLEST, height * 0.85))

    def bar(start: int, stop: int) -> Box:
        return Box(time.clamped(start), top, time.clamped(stop) - time.clamped(start), height)

    figure.rect(lane._replace(x=time.start, width=time.end - time.start), Style(Role.PAPER))
    figure.rect(bar(begin, begin + work), Style(Role.EDGE))
    numbers = scene.index.tasks_on(cause, tasks)
    # In this order each task keeps to its window, or else the one that may end last sticks out.
    if is_late or begin + work > end:
        numbers.sort(key=lambda number: windows[number].latest_end)
    else:
        numbers.sort(key=lambda number: windows[number].earliest_start)
    if lane.bottom - top - height >= _LABEL_SIZE + 2:
        label = "only a test: if run back to back"
        x = min(time.clamped(begin), time.end - text.width(label, _LABEL_SIZE))
        figure.text(x, top + height + 9, label, _LABEL_SIZE, Role.MUTED)
    start, names = begin, []
    for number in numbers:
        task, box = schedule.tasks[number], bar(start, start + windows[number].duration)
        figure.rect(box, TRIAL._replace(fill=series(task.group)))
        if (width := text.width(task.name, size)) < box.width - 2:
            names.append((task.name, box._replace(x=box.centre[0] - width / 2, width=width)))
        start += windows[number].duration
    excess, covered = bar(end, begin + work), None
    if begin + work > end:
        figure.rect(excess, Style(Role.FAILURE, Role.PAPER, 1))
        whole = bar(begin, begin + work)
        covered = _draw_sum(figure, overrun_text(packed), size, time, whole, top - lane.y)
    for name, box in names:
        if not (covered and box.overlaps(covered)):
            ink = Role.ON_STRONG if covered and box.x >= excess.x else Role.ON_SERIES
            figure.text(*box.centre, name, size, ink, "middle")


def _draw_sum(
    figure: Figure, words: str, size: float, time: Scale, tasks: Box, above: float
) -> Box:
    """After the tasks, before them or in the room `above` them, or else on the first of them."""
    width = text.width(words, size, True) + 8
    left = tasks.right + 2
    if left + width > time.end:
        left = max(time.start, tasks.x - 2 - width)
    box = Box(left, tasks.centre[1] - size * 0.55, width, size * 1.1)
    if box.overlaps(tasks) and above >= box.height - 0.01:
        box = box._replace(x=time.end - width, y=tasks.y - box.height - 0.5)
    figure.rect(box, Style(Role.PAPER), 2)
    figure.text(box.x + 4, box.centre[1], words, size, Role.FAILURE, bold=True)
    return box
