"""The axes and series of a plot, drawn by pyqtgraph."""

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtWidgets import QWidget

from cpviz.figures.core.shapes import Style
from cpviz.figures.core.theme import Role
from cpviz.figures.plots.layout import LINE, TICK_GAP, ChartLayout, PlotLayout
from cpviz.figures.plots.plot import SeriesKind
from cpviz.ui.plots.items import SeriesItem
from cpviz.ui.plots.pens import Pens
from cpviz.ui.plots.surface import PlotSurface

# How far the first and last label may reach beyond the ends of their axis.
_OVERHANG = 100


class ChartView:
    """One chart: a view box with an item for each series, and its two axes."""

    def __init__(self, surface: PlotSurface) -> None:
        self.box = surface.add_view_box()
        self.left, self.bottom = (pg.AxisItem(side) for side in ("left", "bottom"))
        for axis in (self.left, self.bottom):
            surface.widget.addItem(axis)
            axis.linkToView(self.box)
            axis.setStyle(tickAlpha=255, hideOverlappingLabels=_OVERHANG)
        # It marks the x that the readout is about.
        self.hairline = pg.InfiniteLine()
        self.hairline.hide()
        self.box.addItem(self.hairline, ignoreBounds=True)
        self._items: dict[tuple[int, SeriesKind], SeriesItem] = {}
        self._axes_shown: object = None

    def set_visible(self, is_visible: bool) -> None:
        for item in (self.box, self.left, self.bottom):
            if item.isVisible() != is_visible:
                item.setVisible(is_visible)
                self._axes_shown = None

    def show(self, layout: PlotLayout, chart: ChartLayout, pens: Pens) -> None:
        is_lowest = chart is layout.charts[-1]
        axes = layout.x, layout.ticks, layout.scale.is_log, chart.y, chart.ticks, is_lowest, pens
        if axes != self._axes_shown:
            self._axes_shown = axes
            self._show_axes(layout, chart, is_lowest, pens)
        wanted = {(number, each.series.kind): each for number, each in enumerate(chart.visible)}
        for key in self._items.keys() - wanted.keys():
            self._items[key].item.hide()
        for (number, kind), visible in wanted.items():
            if (number, kind) not in self._items:
                self._items[number, kind] = SeriesItem(kind, self.box)
                self._items[number, kind].item.setZValue(2 + number)
            self._items[number, kind].show(visible, chart.y.low, pens)

    def _show_axes(
        self, layout: PlotLayout, chart: ChartLayout, is_lowest: bool, pens: Pens
    ) -> None:
        area, zoom = pens.rect(layout.area(chart)), pens.zoom
        self.box.setGeometry(area)
        self.box.setRange(xRange=layout.x[:2], yRange=chart.y[:2], padding=0)
        for axis, ticks, line in (
            (self.left, chart.ticks, None),
            (self.bottom, layout.ticks, Role.EDGE),
        ):
            axis.setTicks([ticks])
            axis.setPen(pens.pen(Style(stroke=line)))
            axis.setTickPen(pens.pen(Style(stroke=Role.RULE)))
            axis.setTextPen(pens.colour(Role.MUTED))
            axis.setTickFont(pens.font)
        # Ticks that reach across the chart are its grid.
        self.left.setStyle(tickLength=-round(area.width()), tickTextOffset=round(TICK_GAP * zoom))
        self.bottom.setStyle(
            tickLength=-round(area.height()) if layout.scale.is_log else 0,
            tickTextOffset=round(5 * zoom),
            showValues=is_lowest,
        )
        height = (LINE + 6) * zoom
        self.left.setWidth(area.left())
        self.left.setGeometry(QRectF(0, area.top(), area.left(), area.height()))
        self.bottom.setHeight(height)
        self.bottom.setGeometry(QRectF(area.left(), area.bottom(), area.width(), height))
        self.hairline.setPen(pens.pen(Style(stroke=Role.MUTED, opacity=0.6)))


class ChartsSurface(PlotSurface):
    """The charts of one plot. They all follow its horizontal scale, so they zoom together."""

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self.charts: list[ChartView] = []

    def show(self, layout: PlotLayout, pens: Pens) -> None:
        while len(self.charts) < len(layout.charts):
            self.charts.append(ChartView(self))
        for number, view in enumerate(self.charts):
            view.set_visible(number < len(layout.charts))
        for view, chart in zip(self.charts, layout.charts, strict=False):
            view.show(layout, chart, pens)

    def mark(self, place: float | None) -> None:
        """Puts a hairline across all the charts, or takes it away."""
        for view in self.charts:
            view.hairline.setVisible(place is not None)
            if place is not None:
                view.hairline.setPos(place)
