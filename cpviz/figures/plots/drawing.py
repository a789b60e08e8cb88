"""Draws a plot as a figure."""

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.plots.layout import (
    HEADING_SIZE,
    LINE,
    MARGIN,
    TICK_GAP,
    ChartLayout,
    PlotLayout,
)
from cpviz.figures.plots.plot import Plot, SeriesKind
from cpviz.figures.plots.thinning import VisibleSeries

_SIZE = text.SMALLEST
# From the foot of the lowest chart to the middle of the numbers under it.
_TICK_DROP = 12


def draw(plot: Plot, view_options: ViewOptions) -> Figure:
    layout = PlotLayout(plot, view_options)
    figure = Figure(layout.width, layout.height)
    for chart in layout.charts:
        _write_heading(figure, layout, chart)
        _draw_axes(figure, layout, chart)
        for visible in chart.visible:
            _draw_series(figure, visible, layout.x, chart.y)
    _write_foot(figure, layout)
    return figure


def draw_words(layout: PlotLayout) -> Figure:
    """All but the axes and the series, which in the window are left to pyqtgraph."""
    figure = Figure(layout.width, layout.height)
    for chart in layout.charts:
        _write_heading(figure, layout, chart)
    _write_foot(figure, layout)
    return figure


def words_of(layout: PlotLayout) -> object:
    """What `draw_words` depends on. It is equal for two layouts that give the same figure."""
    plot = layout.plot
    return (
        (layout.width, layout.height, layout.x, layout.foot, layout.title, plot.message),
        [(chart.top, chart.heading) for chart in layout.charts],
        [(key.name, key.is_in_use) for key in plot.keys],
        [row[layout.columns].tolist() for row in plot.table.values()],
    )


def _write_heading(figure: Figure, layout: PlotLayout, chart: ChartLayout) -> None:
    for number, line in enumerate(chart.heading):
        y = chart.top + 4 + (number + 0.5) * LINE
        figure.text(MARGIN, y, line, HEADING_SIZE, bold=True, room=layout.heading_room)


def _write_foot(figure: Figure, layout: PlotLayout) -> None:
    plot, x, y = layout.plot, layout.x, layout.foot + _TICK_DROP
    if plot.message:
        lines = text.wrap(plot.message, figure.width - 2 * MARGIN, 13)
        for number, line in enumerate(lines):
            y = figure.height / 2 + (number - (len(lines) - 1) / 2) * LINE
            figure.text(figure.width / 2, y, line, 13, Role.MUTED, "middle")
        return
    if layout.has_title_line:
        figure.text((x.start + x.end) / 2, y + LINE, layout.title, _SIZE, Role.MUTED, "middle")
    else:
        end = x.start - TICK_GAP if plot.table else x.end
        figure.text(end, y, layout.title, _SIZE, Role.MUTED, "end")
    if layout.columns:
        for name, row in plot.table.items():
            y += LINE
            figure.text(x.start - TICK_GAP, y, name, _SIZE, Role.MUTED, "end")
            for column in layout.columns:
                figure.text(x(column), y, f"{row[column]:,}", _SIZE, anchor="middle")
    layout.legend.draw(figure)


def _draw_axes(figure: Figure, layout: PlotLayout, chart: ChartLayout) -> None:
    x, y, grid = layout.x, chart.y, Style(stroke=Role.RULE)
    for place, label in chart.ticks:
        figure.line([(x.start, y(place)), (x.end, y(place))], grid)
        figure.text(x.start - TICK_GAP, y(place), label, _SIZE, Role.MUTED, "end")
    for place, label in layout.ticks:
        if layout.scale.is_log:
            figure.line([(x(place), y.start), (x(place), y.end)], grid)
        if chart is layout.charts[-1]:
            figure.text(x(place), y.start + _TICK_DROP, label, _SIZE, Role.MUTED, "middle")
    figure.line([(x.start, y.start), (x.end, y.start)], Style(stroke=Role.EDGE))


def _draw_series(figure: Figure, visible: VisibleSeries, x: Scale, y: Scale) -> None:
    series, style = visible.series, visible.style
    xs, ys = x.of_all(visible.x), y.of_all(visible.y)
    if series.kind is SeriesKind.MARKS:
        figure.marks(series.outline, xs, ys, series.radius, style)
    elif series.kind is SeriesKind.BARS:
        for left, right, top in np.column_stack([xs[::2], xs[1::2], ys[::2]]).tolist():
            figure.rect(Box(left, top, right - left, y.start - top), style)
    elif series.kind in (SeriesKind.LEVELS, SeriesKind.RULES):
        figure.segments(xs[::2], ys[::2], xs[1::2], ys[1::2], style)
    elif visible.is_a_long_line and not style.dashed:
        figure.segments(xs[:-1], ys[:-1], xs[1:], ys[1:], style)
    elif len(xs):
        figure.line(list(zip(xs.tolist(), ys.tolist(), strict=True)), style)
