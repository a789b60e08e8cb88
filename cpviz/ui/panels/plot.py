"""Plots of numbers, which pyqtgraph draws: the objective, the cost, and the counts by depth."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent

from cpviz.figures.core.figure import Spot
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.local_search import curve
from cpviz.figures.overviews import counts
from cpviz.figures.plots import drawing, pointing
from cpviz.figures.plots.layout import SWITCH, PlotLayout
from cpviz.figures.plots.plot import Plot
from cpviz.figures.summary import objective
from cpviz.figures.views import Draw
from cpviz.ui.panels.log_switch import LogSwitch
from cpviz.ui.panels.panel import Panel
from cpviz.ui.panels.zoomable import ZoomableCanvas
from cpviz.ui.plots.pens import Pens
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor

if TYPE_CHECKING:
    from cpviz.ui.plots.charts import ChartsSurface

_FEWEST_IN_VIEW = 3


class PlotCanvas(ZoomableCanvas):
    """Hosts a pyqtgraph widget, which draws the axes and series of the plot from `make_plot`.

    `figure` has only the words around them: the headings and the legend. `make_figure` gives the
    whole plot as a figure, laid out as it is on the screen.

    If the horizontal axis is time, a click or a drag moves the cursor, and it takes Shift to pan.
    """

    def __init__(self, title: str, draw: Draw, cursor: Cursor, appearance: Appearance) -> None:
        super().__init__(title, draw, cursor, appearance)
        self.plot_layout: PlotLayout | None = None
        self.switches = {
            "x": LogSwitch(self, "log x", "A log scale along the foot", self._switch_scales),
            "y": LogSwitch(self, "log y", "A log scale up the side", self._switch_scales),
        }
        self._position_before_click: int | None = None
        self._words: object = None
        self._pointer: QPointF | None = None
        # The layout when a drag along time began. With the future hidden, the axis moves meanwhile.
        self._scrubbed: PlotLayout | None = None

    def make_plot(self, view_options: ViewOptions) -> Plot:
        raise NotImplementedError

    @cached_property
    def surface(self) -> "ChartsSurface":
        from cpviz.ui.plots.charts import ChartsSurface

        return ChartsSurface(self)

    def refresh(self) -> None:
        if not (self.isVisible() and self.width() and self.height()):
            return
        view_options = self.view_options()
        self.plot_layout = layout = PlotLayout(self.make_plot(view_options), view_options)
        # Most steps change no word. Then only the items that have moved are painted again.
        if (words := (drawing.words_of(layout), self._pens)) != self._words:
            self._words, self.figure = words, drawing.draw_words(layout)
            self.update()
        self.surface.widget.setGeometry(self.rect())
        self.surface.show(layout, self._pens)
        self._show_switches(layout)
        self._read_out()
        self.redrawn.emit()

    def axis_ends(self) -> tuple[float, float]:
        if self.plot_layout is None:
            return super().axis_ends()
        x, zoom = self.plot_layout.x, self.appearance.zoom
        return x.start * zoom, x.end * zoom

    def narrowest_span(self) -> float:
        if (layout := self.plot_layout) is None:
            return 1
        start, end = layout.scale.places(layout.plot.x.reach)
        left = float(layout.scale.values(layout.x.low))
        low, high = layout.scale.places([left, left + _FEWEST_IN_VIEW])
        return float((high - low) / (end - start))

    def spot_at(self, point: QPoint | QPointF) -> Spot | None:
        """All of the charts is one spot, if a click on them leads anywhere."""
        layout, at = self.plot_layout, self.in_figure(point)
        if layout is None or layout.plot.event_at is None or self.appearance.is_quizzing:
            return None
        box = Box(0, 0, layout.width, layout.height - layout.legend.height)
        return Spot(box, event=lambda: pointing.event_at(layout, at)) if box.contains(*at) else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._position_before_click = self.run_cursor.position
        layout = self.plot_layout
        is_plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if is_plain and layout and layout.plot.is_over_time and self.spot_at(event.position()):
            self._scrubbed = layout
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = None if event.buttons() else event.position()
        if self._scrubbed and event.buttons() & Qt.MouseButton.LeftButton:
            at = self.in_figure(event.position())
            self.run_cursor.go_to(pointing.event_at(self._scrubbed, at))
        else:
            super().mouseMoveEvent(event)
        self._read_out()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._scrubbed is None:
            super().mouseReleaseEvent(event)
        self._scrubbed = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.own_options.span != (0, 1):
            # It is meant to reset the zoom, but its first click has moved the cursor.
            self.run_cursor.go_to(self._position_before_click)
        super().mouseDoubleClickEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._pointer = None
        self._read_out()

    @property
    def _pens(self) -> Pens:
        return Pens(self.appearance.theme, self.appearance.zoom)

    def _read_out(self) -> None:
        if (layout := self.plot_layout) is None:
            return
        lines, place, pointer = [], None, self._pointer or QPointF(-100, -100)
        at = self.in_figure(pointer)
        if any(layout.area(chart).inset(-6).contains(*at) for chart in layout.charts):
            lines = pointing.readout(layout, at)
            place = float(layout.scale.places(pointing.x_at(layout, at)))
        self.surface.mark(place)
        self.surface.read_out(lines, pointer, self._pens)

    def _show_switches(self, layout: PlotLayout) -> None:
        for axis, switch in self.switches.items():
            switch.setVisible(axis in layout.switches)
            switch.setChecked(axis in layout.log_axes)
        for number, axis in enumerate(reversed(layout.switches), 1):
            box = Box(layout.width - 2 - number * SWITCH.width, 3, SWITCH.width - 3, SWITCH.height)
            self.switches[axis].place(box, self.appearance.zoom)

    def _switch_scales(self) -> None:
        """The same values stay in view."""
        if (layout := self.plot_layout) is None:
            return
        chosen = frozenset(axis for axis, switch in self.switches.items() if switch.isChecked())
        scale = layout.scale._replace(is_log="x" in chosen)
        start, end = scale.places(layout.plot.x.reach)
        shown = scale.places(layout.scale.values([layout.x.low, layout.x.high]))
        low, high = ((shown - start) / (end - start)).round(9).clip(0, 1).tolist()
        self.adjust(log_axes=chosen, span=(low, high))


class ObjectiveCanvas(PlotCanvas):
    def make_plot(self, view_options: ViewOptions) -> Plot:
        return objective.plot(self.run_cursor.state, view_options)


class CostCanvas(PlotCanvas):
    def make_plot(self, view_options: ViewOptions) -> Plot:
        return curve.plot(self.run_cursor.state, view_options)


class DepthCanvas(PlotCanvas):
    def make_plot(self, view_options: ViewOptions) -> Plot:
        return counts.plot_by_depth(self.run_cursor.state, view_options)


class ObjectivePanel(Panel):
    canvas_type = ObjectiveCanvas


class CostPanel(Panel):
    canvas_type = CostCanvas


class DepthPanel(Panel):
    canvas_type = DepthCanvas
