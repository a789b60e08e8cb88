"""Where the parts of a plot go at one size and zoom. The window and the exports both follow it."""

import math
from collections.abc import Sequence

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.legend import Legend
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.plots.plot import Chart, Plot, SeriesKind
from cpviz.figures.plots.scales import AxisScale, Tick
from cpviz.figures.plots.thinning import Strips, VisibleSeries

MARGIN, LINE, HEADING_SIZE, TICK_GAP = 10, 17, 13, 7
# The top right corner is kept free for the window's log switches.
SWITCH = Size(46, 20)
_PIXELS_A_STRIP = 2
# Between the highest or lowest point and the edge of its chart.
_PADDING = 8
# A lower figure has no legend. From the second height, the title of its axis has a line to itself.
_HEIGHT_FOR_A_LEGEND, _HEIGHT_FOR_A_TITLE = 120, 300
_WIDTH_FOR_SWITCHES = 200
_LOWEST_CHART = 48


def heading_width(plot: Plot, words: str) -> float:
    """How wide a figure must be to have these words in one line of its heading."""
    beside = 2 * MARGIN + SWITCH.width * len(plot.log_switches)
    return math.ceil(text.width(words, HEADING_SIZE, True) + beside)


def _ticks_width(ticks: Sequence[Tick]) -> float:
    return max((text.width(tick.label, text.SMALLEST) for tick in ticks), default=0)


class ChartLayout:
    """One chart: its heading in lines, its upright scale, and what is in view of each series.

    `y` maps places to pixels. It is made by `place`, once all the headings have been measured.
    """

    def __init__(self, chart: Chart, is_log: bool, strips: Strips, heading_room: float) -> None:
        self.chart, self.scale = chart, AxisScale(chart.y, is_log)
        self.visible = [strips.visible(series, self.scale) for series in chart.series]
        heading, longest = list(chart.heading), list(chart.longest_heading or chart.heading)
        if is_log:
            heading[-1] += " (log)"
            longest[-1] += " (log)"
        if text.width(". ".join(longest), HEADING_SIZE, True) <= heading_room:
            heading, longest = [". ".join(heading)], [". ".join(longest)]
        self.heading, longest = (
            [line for part in parts for line in text.wrap(part, heading_room, HEADING_SIZE, True)]
            for parts in (heading, longest)
        )
        self.heading_height = max(len(self.heading), len(longest)) * LINE + 9

    def place(self, top: float, height: float) -> None:
        """`height` is without the heading."""
        self.top, start = top, top + self.heading_height + height
        self.y = Scale(*self._range(height), start, start - height)
        self.ticks = self.scale.ticks(self.y, 26)
        if len(self.ticks) < 3:
            self.ticks = self.scale.ticks(self.y, 18)
        if len(self.ticks) < 2:
            first, *rest = ends = self.scale.ends(self.y.low, self.y.high)
            if rest and self.y(first.place) - self.y(rest[0].place) >= text.SMALLEST:
                self.ticks = ends
        self.visible = list(map(self._fitted, self.visible))

    def _range(self, height: float) -> tuple[float, float]:
        plotted = [each.y for each in self.visible if each.series.kind is not SeriesKind.RULES]
        places = np.concatenate([self.scale.places(self.chart.y.reach), *plotted])
        low, high = (float(places.min()), float(places.max())) if len(places) else (0.0, 0.0)
        # A level line needs a range too, and one that floating point can tell from its values.
        if high - low < (least := max(0.3 if self.scale.is_log else 1, abs(high) * 1e-7)):
            low, high = (low, low + least) if self.chart.y.reach else (low - least, high + least)
        below = _PADDING + max(series.drop for series in self.chart.series)
        if any(series.kind is SeriesKind.BARS for series in self.chart.series):
            below = 0
        a_pixel = (high - low) / max(height - below - _PADDING, height / 2)
        return low - below * a_pixel, high + _PADDING * a_pixel

    def _fitted(self, visible: VisibleSeries) -> VisibleSeries:
        y = self.y
        if visible.series.kind is SeriesKind.RULES:
            return visible._replace(y=np.tile([y.low, y.high], len(visible.x) // 2))
        if drop := visible.series.drop:
            return visible._replace(y=visible.y - drop * (y.high - y.low) / (y.start - y.end))
        return visible


class PlotLayout:
    """A plot at the size, zoom and scales that the viewer has chosen.

    Positions come in three kinds. A *value* is a number of the data. Its *place* is where it lies
    along its axis, which on a log scale is its logarithm. `x`, and each chart's `y`, turn places
    into *pixels* of the figure.
    """

    def __init__(self, plot: Plot, view_options: ViewOptions) -> None:
        self.plot = plot
        self.width = width = view_options.width or plot.size.width
        self.height = height = view_options.height or plot.size.height
        chosen = plot.log_axes if view_options.log_axes is None else view_options.log_axes
        self.log_axes = chosen.intersection(plot.log_switches)
        keys = plot.keys if height >= _HEIGHT_FOR_A_LEGEND else []
        self.legend = Legend(keys, width, 0 if plot.needs_all_keys else height)
        self.scale = AxisScale(plot.x, "x" in self.log_axes)
        self.title = f"{plot.x.title} (log)" if self.scale.is_log else plot.x.title
        start, end = self.scale.places(plot.x.reach).tolist()
        low, high, _, _ = Scale(start, end, 0, 1).zoomed(view_options.span)
        strips = Strips(self.scale, low, high, int(width / _PIXELS_A_STRIP))
        self.switches = plot.log_switches if width >= _WIDTH_FOR_SWITCHES else []
        self.heading_room = width - 2 * MARGIN - SWITCH.width * len(self.switches)
        self.charts = [
            ChartLayout(c, "y" in self.log_axes and c.y.may_be_log, strips, self.heading_room)
            for c in plot.charts
        ]
        # The x of each column of the table.
        self.columns = self._columns(low, high)
        self.has_title_line = height >= _HEIGHT_FOR_A_TITLE and not plot.table
        lines = 1 + self.has_title_line + (len(plot.table) if self.columns else 0)
        self.foot = self._place_charts(height - self.legend.height - lines * LINE - 3)
        widths = [self._names_width(), *(_ticks_width(chart.ticks) for chart in self.charts)]
        left = min(MARGIN + max(widths) + TICK_GAP, width / 2)
        self.x = Scale(low, high, left, max(left + 1, width - 16))
        self.ticks = self._ticks()

    def area(self, chart: ChartLayout) -> Box:
        x, y = self.x, chart.y
        return Box(x.start, y.end, x.end - x.start, y.start - y.end)

    def _place_charts(self, room: float) -> float:
        """Gives the foot of the lowest."""
        room -= sum(chart.heading_height for chart in self.charts)
        # Each has its least height, and they share the rest.
        each = max(1, min(_LOWEST_CHART, room / max(1, len(self.charts))))
        rest, top = max(0, room - each * len(self.charts)), 0.0
        for chart in self.charts:
            chart.place(top, each + rest * chart.chart.share)
            top = chart.y.start
        return top

    def _names_width(self) -> float:
        """A table has the names of its rows on the left, and the title of the axis is the first."""
        names = [self.title, *self.plot.table] if self.plot.table else []
        return max((text.width(name, text.SMALLEST) for name in names), default=0)

    def _columns(self, low: float, high: float) -> range:
        rows = self.plot.table.values()
        if not rows or self.height < _HEIGHT_FOR_A_LEGEND + 2 * len(rows) * LINE:
            return range(0)
        columns = range(max(0, math.ceil(low + 0.25)), math.floor(high - 0.25) + 1)
        most = max(int(row[columns.start : columns.stop].max(initial=columns.stop)) for row in rows)
        number = text.width(f"{most:,}", text.SMALLEST)
        greatest = max(int(row.max(initial=0)) for row in rows)
        left = max(self._names_width(), text.width(f"{greatest * 2:,}", text.SMALLEST))
        room = self.width - left - MARGIN - TICK_GAP - 16
        return columns if room / (high - low) >= number + 8 else range(0)

    def _ticks(self) -> list[Tick]:
        if self.columns:
            return [Tick(x, f"{x:,}") for x in self.columns]
        greatest = float(self.scale.values(self.x.high))
        widest = text.width(self.plot.x.label(int(greatest)), text.SMALLEST)
        ticks = self._with_room(self.scale.ticks(self.x, widest + 30))
        if len(ticks) < 2:
            # One number alone gives no scale.
            ticks = self._with_room(self.scale.ticks(self.x, widest + 12))
        return ticks

    def _with_room(self, candidates: Sequence[Tick]) -> list[Tick]:
        """Those that keep clear of each other, of the title and of the edges."""
        right = self.width - 2
        if not self.has_title_line and not self.plot.table:
            right = self.x.end - text.width(self.title, text.SMALLEST) - 8
        left = self.x.start - TICK_GAP + 3 if self.plot.table else 0
        ticks = []
        for tick in candidates:
            half = text.width(tick.label, text.SMALLEST) / 2
            if left + half <= self.x(tick.place) <= right - half:
                ticks.append(tick)
                left = self.x(tick.place) + half + 4
        return ticks
