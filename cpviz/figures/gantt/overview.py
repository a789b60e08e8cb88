"""All the rows at once, thin and always in the same place, above the few that can be read."""

from collections import defaultdict
from itertools import groupby

from cpviz.figures.core import text
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.gantt.links import draw_precedences
from cpviz.figures.gantt.rows import ChartRow
from cpviz.figures.gantt.scene import ChartScene, TaskPlace
from cpviz.figures.gantt.tasks import task_spot
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.time_window import soonest_way

THIN_FIXED = Role.MUTED
_PUSHED = Style(stroke=Role.CHANGED, line=0.8, dashed=True)
_Line = tuple[float, float, float, float]


def draw_overview(scene: ChartScene, box: Box, rows: list[ChartRow]) -> None:
    """Each task lies at its earliest. Lines of one style go in one shape, which paints fastest."""
    pitch, time = box.height / len(rows), scene.time
    thickness = max(1.3, pitch * 0.85)
    # By layer, from the bottom up, and style.
    lines: dict[tuple[int, Style], list[_Line]] = defaultdict(list)

    def pen(role: Role, opacity: float = 1) -> Style:
        return Style(stroke=role, line=thickness, opacity=opacity)

    def add(layer: int, style: Style, y: float, begin: int, end: int) -> None:
        # A line's round ends reach beyond its points.
        left, right = time.clamped(begin) + style.line / 2, time.clamped(end) - style.line / 2
        if right >= left - style.line / 2:
            lines[layer, style].append((left, y, max(left + 0.1, right), y))

    places, in_play = [], set(scene.step.tasks)
    for number, row in enumerate(rows):
        strip = Box(0, box.y + number * pitch, box.width, pitch)
        y = strip.centre[1]
        _mark_row(scene, row, strip, in_play)
        for task in row.tasks:
            places.append(TaskPlace(task, strip, strip, False))
            if best := scene.incumbent.get(task):
                add(0, pen(Role.EDGE, 0.6), y, best.earliest_start, best.earliest_end)
            if scene.is_absent(task) or task != soonest_way(scene.state, task):
                continue
            window, colour = scene.windows[task], series(scene.schedule.tasks[task].group)
            if not window.is_fixed:
                add(1, pen(colour, 0.16), y, window.earliest_start, window.latest_end)
            is_set = window.is_fixed and scene.presences[task] is Presence.PRESENT
            style = pen(THIN_FIXED if is_set else colour)
            if task in scene.critical:
                style = Style(stroke=Role.INK, line=thickness + 1.5)
            add(3, style, y, window.earliest_start, window.earliest_end)
            spot = strip if len(row.tasks) == 1 or row.is_operation else None
            whole = scene.bar(strip, window.earliest_start, window.earliest_end)
            scene.figure.spots.append(task_spot(scene, spot or whole, task))
    heights = {place.task: place.row.centre[1] for place in places}
    for push in scene.step.pushes:
        add(2, _PUSHED, heights[push.task], *sorted((push.was, push.now)))
    for overrun in scene.step.overruns:
        add(4, pen(Role.FAILURE), heights[overrun.task], overrun.limit, overrun.end)
    for (_, style), ends in sorted(lines.items(), key=lambda item: item[0][0]):
        scene.figure.strokes(ends, style)
    draw_precedences(scene, places, {*scene.pointed, *scene.selected})
    _name_groups(scene, box, rows)
    y = box.bottom + 3
    scene.figure.strokes([(4, y, box.width - 4, y)], Style(stroke=Role.EDGE))


def _mark_row(scene: ChartScene, row: ChartRow, strip: Box, in_play: set[int]) -> None:
    """A tick in the margin says which rows the step is about."""
    decided = scene.step.decision.tasks if scene.step.decision else []
    if not scene.lit.isdisjoint(row.tasks):
        lit = strip._replace(x=scene.time.start, width=scene.time.end - scene.time.start)
        scene.figure.rect(lit, Style(Role.EDGE, opacity=0.4))
    for tasks, role in (
        (scene.selected, Role.INK),
        (decided, Role.CHOICE),
        (in_play, Role.CHANGED),
    ):
        if any(task in tasks for task in row.tasks):
            scene.figure.rect(strip._replace(x=scene.time.start - 7, width=5), Style(role))
            return


def _name_groups(scene: ChartScene, box: Box, rows: list[ChartRow]) -> None:
    """Each job, if all have room for their names. Otherwise how many rows these are."""
    tasks, pitch, right = scene.schedule.tasks, box.height / len(rows), scene.time.start - 10
    groups = [(job, len(list(own))) for job, own in groupby(tasks[r.tasks[0]].group for r in rows)]
    names = [(f"job {job}", count * pitch) for job, count in groups]
    is_by_job = len(dict(groups)) == len(groups) and all(count > 1 for _, count in groups)
    if not is_by_job or any(
        height < 11 or text.width(name, text.SMALLEST) > right for name, height in names
    ):
        names = [(f"all {len(rows):,}", box.height)]
    top = box.y
    for name, height in names:
        if text.width(name, text.SMALLEST) <= right and height >= 11:
            scene.figure.text(right, top + height / 2, name, text.SMALLEST, Role.MUTED, "end")
        top += height
