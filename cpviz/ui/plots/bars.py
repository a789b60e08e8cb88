"""The bars of a comparison's table, drawn by pyqtgraph."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QPen
from PySide6.QtWidgets import QWidget

from cpviz.figures.compare.table import BAR_HEIGHT, BAR_TOP, CountsTable
from cpviz.replay.compare.comparison import COUNTS
from cpviz.ui.plots.pens import Pens
from cpviz.ui.plots.surface import PlotSurface


class BarsSurface(PlotSurface):
    """A view box for each count, with a bar for each run in sight."""

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self.boxes = [self.add_view_box() for _ in COUNTS]
        self.bars = [pg.BarGraphItem(x0=0, x1=[0], y0=[0], height=BAR_HEIGHT) for _ in COUNTS]
        for box, bars in zip(self.boxes, self.bars, strict=True):
            box.invertY()
            box.addItem(bars, ignoreBounds=True)

    def show(self, table: CountsTable, pens: Pens) -> None:
        tops, brushes = np.arange(table.rows.shown) + BAR_TOP, list(map(pens.brush, table.styles))
        for box, bars, column in zip(self.boxes, self.bars, table.columns, strict=True):
            box.setGeometry(pens.rect(column.area))
            box.setRange(xRange=(column.start, column.end), yRange=(0, table.rows.shown), padding=0)
            ends, no_pen = np.array(column.ends), QPen(Qt.PenStyle.NoPen)
            bars.setOpts(x0=column.start, x1=ends, y0=tops, brushes=brushes, pen=no_pen)
