"""Beside an operation's name: the machines that it may still use."""

from cpviz.figures.common.fitting import widest
from cpviz.figures.core import text
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.gantt.rows import ChartRow
from cpviz.figures.gantt.scene import ChartScene
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.index import ScheduleIndex

CHOSEN = Style(Role.INK)
RULED_OUT = Style(stroke=Role.EDGE)
_MOST_CHIPS, _WIDEST = 6, 96


def _chip_names(index: ScheduleIndex, row: ChartRow) -> list[str]:
    """`2` for "machine 2"."""
    names = [index.way(task) for task in row.tasks]
    short = [name.split(" ")[-1] for name in names]
    return short if len(set(short)) == len(short) else names


def _pitch(index: ScheduleIndex, row: ChartRow) -> float:
    """The width of each chip. 0 if they would take too much, and a count stands for them."""
    pitch = widest(_chip_names(index, row)) + 5
    return pitch if len(row.tasks) <= _MOST_CHIPS and pitch * len(row.tasks) <= _WIDEST else 0


def has_chips(index: ScheduleIndex, row: ChartRow) -> bool:
    machines = [resource for resource in index.resources_of[row.tasks[0]] if resource.is_machine]
    is_on_one = len(row.tasks) == len(machines) == 1 and machines[0].name != row.name
    return row.is_operation or (is_on_one and bool(_pitch(index, row)))


def chips_width(index: ScheduleIndex, rows: list[ChartRow]) -> float:
    """0 in a chart with no alternatives. In one with some, a task with no choice has a chip too."""
    if not any(row.is_operation for row in rows):
        return 0
    widths = [
        _pitch(index, row) * len(row.tasks) or widest([f"{len(row.tasks)} of {len(row.tasks)}"])
        for row in rows
        if has_chips(index, row)
    ]
    return max(widths) + 4


def draw_chips(scene: ChartScene, row: ChartRow, box: Box) -> None:
    """The one that it uses is filled, and those that it cannot use are struck out."""
    figure, y = scene.figure, box.centre[1]
    if not (pitch := _pitch(scene.index, row)):
        left = sum(not scene.is_absent(task) for task in row.tasks)
        figure.text(box.x, y, f"{left} of {len(row.tasks)}", text.SMALLEST, Role.MUTED)
        return
    struck, just_now = [], {found.task for found in scene.step.settled}
    for place, (task, name) in enumerate(
        zip(row.tasks, _chip_names(scene.index, row), strict=True)
    ):
        chip, ink = Box(box.x + place * pitch, y - 6, pitch - 1, 12), Role.INK
        if scene.presences[task] is Presence.PRESENT:
            figure.rect(chip, CHOSEN)
            ink = Role.PAPER
        elif scene.is_absent(task):
            struck.append((chip.x + 1, chip.bottom - 1, chip.right - 1, chip.y + 1))
            ink = Role.FAILURE if task in just_now else Role.EDGE
        figure.text(chip.centre[0], y, name, text.SMALLEST, ink, "middle")
    figure.strokes(struck, RULED_OUT)
