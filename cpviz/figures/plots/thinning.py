"""Cuts a series down to what is in view, and to as many points as there are pixels for."""

from typing import NamedTuple

import numpy as np

from cpviz.figures.core.shapes import Style
from cpviz.figures.plots.plot import Series, SeriesKind
from cpviz.figures.plots.scales import AxisScale
from cpviz.trace.columns import Ints
from cpviz.trace.forest import Floats

BAR_WIDTH = 0.8
# A line of more points is drawn thin, since a wide pen is slow to paint.
MOST_WIDE_POINTS = 200
# Of more marks than this, only one is kept in every few strips.
_MOST_MARKS, _STRIPS_A_MARK = 100, 4


class VisibleSeries(NamedTuple):
    """What is drawn of a series, in places along the axes.

    For a line or steps, these are the corners. For levels and rules they are pairs of ends, and for
    bars the left and the right top corner of each.
    """

    series: Series
    x: Floats
    y: Floats
    # For marks: the number of each in the series.
    numbers: Ints = np.zeros(0, int)

    @property
    def is_a_long_line(self) -> bool:
        is_a_line = self.series.kind in (SeriesKind.LINE, SeriesKind.STEPS)
        return is_a_line and len(self.x) > MOST_WIDE_POINTS

    @property
    def style(self) -> Style:
        return self.series.style._replace(line=1) if self.is_a_long_line else self.series.style


class Strips:
    """The part of the horizontal axis that is in view, cut into strips of equal width.

    pyqtgraph's own downsampling takes the points to be evenly spaced, which on a log axis they are
    not, and leaves off the last few, where the cursor is.
    """

    def __init__(self, scale: AxisScale, low: float, high: float, count: int) -> None:
        self._scale, self._low, self._high = scale, low, high
        self._edges = scale.values(np.linspace(low, high, max(1, count) + 1))

    def visible(self, series: Series, y: AxisScale) -> VisibleSeries:
        first = int(np.searchsorted(series.x, self._edges[0]))
        stop = int(np.searchsorted(series.x, self._edges[-1], side="right"))
        if series.kind in (SeriesKind.MARKS, SeriesKind.RULES):
            kept = self._spread(series.x, first, stop, _STRIPS_A_MARK)
            xs, ys = self._scale.places(series.x[kept]), y.places(series.y[kept])
            if series.kind is SeriesKind.RULES:
                xs, ys = np.repeat(xs, 2), np.repeat(ys, 2)
            return VisibleSeries(series, xs, ys, kept)
        # These reach into view from the points on either side.
        first, stop = max(0, first - 1), min(len(series.x), stop + 1)
        if first >= stop:
            return VisibleSeries(series, np.zeros(0), np.zeros(0))
        if series.kind is SeriesKind.LEVELS:
            kept = self._spread(series.x, first, stop, 1)
            left, right, heights = series.x[kept] - 1, series.x[kept], series.y[kept]
        elif series.kind is SeriesKind.BARS:
            left, right, heights = self._bars(series.x[first:stop], series.y[first:stop])
        else:
            left, heights = self._peaks(series.x[first:stop], series.y[first:stop])
            if series.kind is SeriesKind.LINE:
                return self._cut_line(series, self._scale.places(left), y.places(heights))
            right = np.append(left[1:], max(series.until, left[-1]))
        return self._cut_stretches(series, left, right, y.places(heights))

    def _spread(self, x: Floats, first: int, stop: int, strips: int) -> Ints:
        """The numbers of the points to keep: of many, the last in every so many strips."""
        if stop - first <= _MOST_MARKS:
            return np.arange(first, stop)
        lasts = np.append(np.searchsorted(x, self._edges[::strips]) - 1, stop - 1)
        return np.unique(lasts[lasts >= first])

    def _starts(self, x: Floats) -> Ints:
        """The first point of each strip. The two ends stand by themselves, so that they stay."""
        starts = np.append(np.searchsorted(x, self._edges), [0, 1, len(x) - 1])
        return np.unique(starts[starts < len(x)])

    def _peaks(self, x: Floats, y: Ints | Floats) -> tuple[Floats, Floats]:
        """With several points to a strip, each strip keeps its least and its greatest."""
        if len(x) <= 2 * len(self._edges):
            return x, np.asarray(y, float)
        starts = self._starts(x)
        least, greatest = np.minimum.reduceat(y, starts), np.maximum.reduceat(y, starts)
        is_falling = y[starts] > y[np.append(starts[1:], len(y)) - 1]
        pairs = np.where(is_falling, [greatest, least], [least, greatest])
        return np.repeat(x[starts], 2), pairs.T.ravel().astype(float)

    def _bars(self, x: Floats, y: Ints | Floats) -> tuple[Floats, Floats, Floats]:
        """Bars that share a strip become one, as high as the highest. One of 0 is left out."""
        starts = self._starts(x)
        heights = np.maximum.reduceat(y, starts).astype(float)
        left, right = x[starts], x[np.append(starts[1:], len(x)) - 1]
        # A gap of less than a pixel would only make the bars look pale.
        half = BAR_WIDTH / 2 if 2 * len(x) < len(self._edges) else 0.5
        return left[heights > 0] - half, right[heights > 0] + half, heights[heights > 0]

    def _cut_line(self, series: Series, x: Floats, y: Floats) -> VisibleSeries:
        low, high = max(x[0], self._low), min(x[-1], self._high)
        if low >= high:
            return VisibleSeries(series, x[:0], y[:0])
        is_inside = (low <= x) & (x <= high)
        before = [low] if x[0] < low and low not in x else []
        after = [high] if high < x[-1] and high not in x else []
        xs = np.concatenate([before, x[is_inside], after])
        ys = np.concatenate([np.interp(before, x, y), y[is_inside], np.interp(after, x, y)])
        return VisibleSeries(series, xs, ys)

    def _cut_stretches(
        self, series: Series, left: Floats, right: Floats, y: Floats
    ) -> VisibleSeries:
        left, right = self._scale.places(left), self._scale.places(right)
        is_in_view = (right >= self._low) & (left <= self._high)
        ends = np.column_stack([left, right])[is_in_view].ravel()
        return VisibleSeries(series, ends.clip(self._low, self._high), np.repeat(y[is_in_view], 2))
