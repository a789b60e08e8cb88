"""What a plot has under the pointer: the numbers to read out, and the event to go to."""

import math

import numpy as np

from cpviz.figures.core.shapes import Point
from cpviz.figures.plots.layout import PlotLayout
from cpviz.figures.plots.plot import MarkNote, Series, SeriesKind

_REACH_OF_A_MARK = 8


def x_at(layout: PlotLayout, point: Point) -> int:
    """The nearest whole x that is in view, or that a mark under the pointer has."""
    if mark := _mark_at(layout, point):
        series, number = mark
        return int(series.x[number])
    places = layout.x.low, layout.x.value_at(point[0]), layout.x.high
    low, x, high = layout.scale.values(places).tolist()
    return round(min(max(float(x), math.ceil(low - 1e-6)), math.floor(high + 1e-6)))


def note_at(layout: PlotLayout, point: Point) -> MarkNote | None:
    if mark := _mark_at(layout, point):
        series, number = mark
        return series.note(number) if series.note else None
    return None


def event_at(layout: PlotLayout, point: Point) -> int | None:
    if (note := note_at(layout, point)) and note.event is not None:
        return note.event
    return layout.plot.event_at(x_at(layout, point)) if layout.plot.event_at else None


def readout(layout: PlotLayout, point: Point) -> list[str]:
    """In lines: the x, each series' value there, and what any mark there stands for."""
    plot, x = layout.plot, x_at(layout, point)
    values = {}
    for chart in plot.charts:
        for series in chart.series:
            if series.name and (value := _value_at(series, x)) is not None:
                values[series.name] = chart.y.label(value)
    lines = [f"{name}: {value}" for name, value in [(plot.x.title, f"{x:,}"), *values.items()]]
    note = note_at(layout, point)
    return [*lines, note.text] if note else lines


def _value_at(series: Series, x: int) -> float | None:
    """From all of the series, and not only from the points that are drawn."""
    number = int(np.searchsorted(series.x, float(x), side="right")) - 1
    if number < 0:
        return None
    is_held = series.kind is SeriesKind.STEPS and x <= series.until
    return series.y[number].item() if is_held or series.x[number] == x else None


def _mark_at(layout: PlotLayout, point: Point) -> tuple[Series, int] | None:
    """The nearest within reach, of those that have a note."""
    nearest, least = None, float(_REACH_OF_A_MARK)
    for chart in layout.charts:
        for series, x, y, numbers in chart.visible:
            if series.note and len(x):
                away = np.hypot(layout.x.of_all(x) - point[0], chart.y.of_all(y) - point[1])
                if away.min() <= least:
                    nearest, least = (series, int(numbers[away.argmin()])), away.min()
    return nearest
