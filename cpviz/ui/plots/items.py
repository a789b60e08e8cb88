"""A series as an item of pyqtgraph."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainterPath, QPolygonF

from cpviz.figures.core.shapes import Point
from cpviz.figures.plots.plot import SeriesKind
from cpviz.figures.plots.thinning import VisibleSeries
from cpviz.ui.plots.pens import Pens


class SeriesItem:
    """Shows one series after another, all of one kind. It does nothing for one that is the same."""

    def __init__(self, kind: SeriesKind, box: pg.ViewBox) -> None:
        if kind is SeriesKind.MARKS:
            self.item = pg.ScatterPlotItem(antialias=True)
        elif kind is SeriesKind.BARS:
            self.item = pg.BarGraphItem(x0=[0], x1=[0], y0=0, y1=[0])
        else:
            self.item = pg.PlotCurveItem(antialias=True, skipFiniteCheck=True)
        box.addItem(self.item, ignoreBounds=True)
        self._shown: object = None

    def show(self, visible: VisibleSeries, floor: float, pens: Pens) -> None:
        """Bars stand on `floor`."""
        series, x, y, style = visible.series, visible.x, visible.y, visible.style
        self.item.setVisible(len(x) > 0)
        look = style, series.outline, series.radius, pens
        shown = x.tobytes(), y.tobytes(), look, series.kind is SeriesKind.BARS and floor
        if shown == self._shown or not len(x):
            return
        self._shown = shown
        pen, brush = pens.pen(style), pens.brush(style)
        if series.kind is SeriesKind.MARKS:
            symbol, size = _symbol(tuple(series.outline)), 2 * _ROOM * series.radius * pens.zoom
            self.item.setData(x=x, y=y, symbol=symbol, size=size, pen=pen, brush=brush)
        elif series.kind is SeriesKind.BARS:
            floors = np.full(len(x) // 2, floor)
            self.item.setOpts(x0=x[::2], x1=x[1::2], y0=floors, y1=y[::2], pen=pen, brush=brush)
        else:
            is_paired = series.kind in (SeriesKind.LEVELS, SeriesKind.RULES)
            # Many short lines are painted much faster than one path that crosses itself.
            is_split = series.kind is not SeriesKind.STEPS and not style.dashed
            self.item.setSegmentedLineMode("on" if is_split else "off")
            self.item.setData(x=x, y=y, pen=pen, connect="pairs" if is_paired else "all")


# A symbol must keep within a square of side 1, and no outline reaches further than this.
_ROOM = 1.25


@cache
def _symbol(outline: Sequence[Point]) -> QPainterPath:
    path, unit = QPainterPath(), 0.5 / _ROOM
    if outline:
        path.addPolygon(QPolygonF([QPointF(x * unit, y * unit) for x, y in outline]))
        path.closeSubpath()
    else:
        path.addEllipse(QPointF(0, 0), unit, unit)
    return path
