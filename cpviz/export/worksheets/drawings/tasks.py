"""The windows of tasks, and the grid for a resource's profile."""

from collections.abc import Sequence
from typing import NamedTuple

from cpviz.export.worksheets.sheet import WIDTH
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Legend, stroke, swatch
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.gantt.windows import window
from cpviz.replay.state.replay import ReplayState

_SIZE, _ROW, _AXIS = 12, 20, 22
_WINDOW, _DURATION = Style(Role.PAPER, Role.INK), Style(stroke=Role.MUTED, line=4)
_GRID = Style(stroke=Role.RULE)


class Plateau(NamedTuple):
    """A time during which the profile keeps one height."""

    begin: int
    end: int
    height: int


def draw_windows(state: ReplayState) -> Figure:
    """It shows no mandatory parts, which are for the student to find."""
    tasks = state.replay.schedule.tasks
    keys = [swatch("window", _WINDOW), stroke("the task at its earliest start", _DURATION)]
    legend, bottom = Legend(keys, WIDTH), len(tasks) * _ROW + 4
    figure, time = Figure(WIDTH, bottom + _AXIS + legend.height), _time_scale(state)
    _draw_time_axis(figure, time, 0, bottom)
    for row, task in enumerate(tasks):
        times, y = window(state, task), (row + 0.5) * _ROW + 2
        left = time(times.earliest_start)
        figure.text(time.start - 8, y, task.name, _SIZE, anchor="end", room=time.start - 8)
        figure.rect(Box(left, y - 7, time(times.latest_end) - left, 14), _WINDOW)
        figure.rect(Box(left, y - 2.5, time(times.earliest_end) - left, 5), Style(Role.MUTED))
    legend.draw(figure)
    return figure


def draw_profile(state: ReplayState, capacity: int, plateaus: Sequence[Plateau] = ()) -> Figure:
    """With no plateaus, empty axes for the student to draw in."""
    top = max([capacity + 1, *(plateau.height for plateau in plateaus)])
    bottom = 10 + min(170, max(90, 24 * top))
    figure, time = Figure(WIDTH, bottom + _AXIS), _time_scale(state)
    load = Scale(0, top, bottom, 10)
    for tick in load.ticks(16):
        figure.line([(time.start, load(tick)), (time.end, load(tick))], _GRID)
        figure.text(time.start - 8, load(tick), str(tick), _SIZE, Role.MUTED, "end")
    _draw_time_axis(figure, time, load.end, bottom)
    for begin, end, height in plateaus:
        box = Box(time(begin), load(height), time(end) - time(begin), bottom - load(height))
        figure.rect(box, Style(Role.EDGE, Role.INK, opacity=0.7))
    limit = load(capacity)
    figure.line([(time.start, limit), (time.end, limit)], Style(stroke=Role.INK, dashed=True))
    figure.text(time.end - 4, limit - 9, "capacity", _SIZE, anchor="end")
    return figure


def _time_scale(state: ReplayState) -> Scale:
    """The same for every figure of a sheet, whatever has been filtered since the start."""
    tasks, start = state.replay.schedule.tasks, state.replay.at(0)
    windows = [window(start, task) for task in tasks]
    names = max(text.width(task.name, _SIZE) for task in tasks)
    low, high = min(0, *(w.earliest_start for w in windows)), max(w.latest_end for w in windows)
    return Scale(low, max(high, low + 1), min(max(names, 36) + 10, WIDTH / 2), WIDTH - 56)


def _draw_time_axis(figure: Figure, time: Scale, top: float, bottom: float) -> None:
    places = [time(tick) for tick in time.ticks(10)]
    figure.segments(places, top, places, bottom, _GRID)
    figure.line([(time.start, bottom), (time.end, bottom)], Style(stroke=Role.EDGE))
    widest = max(text.width(str(int(end)), _SIZE) for end in (time.low, time.high))
    for tick in time.ticks(widest + 6):
        figure.text(time(tick), bottom + 12, str(tick), _SIZE, Role.MUTED, "middle")
    figure.text(WIDTH - 2, bottom + 12, "time", _SIZE, Role.MUTED, "end")
