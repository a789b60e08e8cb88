"""The table of counts and the plots of a comparison, which pyqtgraph draws."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPointF
from PySide6.QtGui import QMouseEvent

from cpviz.figures.compare import table
from cpviz.figures.compare.views import CompareView
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.plots.plot import Plot
from cpviz.figures.views import Draw, View
from cpviz.replay.compare.comparison import RunComparison
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.panels.log_switch import LogSwitch
from cpviz.ui.panels.panel import Panel
from cpviz.ui.panels.plot import PlotCanvas
from cpviz.ui.plots.pens import Pens
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor

if TYPE_CHECKING:
    from cpviz.ui.plots.bars import BarsSurface


def chart_panel(
    view: CompareView, comparison: RunComparison, cursor: Cursor, appearance: Appearance
) -> Panel:
    """For a view of all the runs. It does not depend on the `cursor`, which every panel has."""
    as_view = View(view.title, "main", lambda state, options: view.draw(comparison, options))
    if view.plot:
        curves = CurvesPanel(as_view, cursor, appearance)
        curves.canvas.plot = view.plot(comparison)
        return curves
    counts = CountsPanel(as_view, cursor, appearance)
    counts.canvas.comparison = comparison
    return counts


class CurvesCanvas(PlotCanvas):
    plot: Plot

    def make_plot(self, view_options: ViewOptions) -> Plot:
        return self.plot


class CountsCanvas(Canvas):
    """Hosts a pyqtgraph widget, which draws the bars. `figure` has only the table's words."""

    comparison: RunComparison

    def __init__(self, title: str, draw: Draw, cursor: Cursor, appearance: Appearance) -> None:
        super().__init__(title, draw, cursor, appearance)
        self.switch = LogSwitch(self, "log scale", "A log scale for the bars", self._switch_scale)
        self._table: table.CountsTable | None = None

    @cached_property
    def surface(self) -> "BarsSurface":
        from cpviz.ui.plots.bars import BarsSurface

        return BarsSurface(self)

    def refresh(self) -> None:
        if not (self.isVisible() and self.width() and self.height()):
            return
        self._table = table.CountsTable(self.comparison, self.view_options())
        self.figure = self._table.draw_words()
        self.surface.widget.setGeometry(self.rect())
        self.surface.show(self._table, self._pens)
        self._read_out(None)
        self.switch.place(Box(table.MARGIN, table.HEAD / 2 - 10, 68, 20), self.appearance.zoom)
        self.redrawn.emit()
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._read_out(event.position())

    def leaveEvent(self, event: QEvent) -> None:
        self._read_out(None)

    @property
    def _pens(self) -> Pens:
        return Pens(self.appearance.theme, self.appearance.zoom)

    def _read_out(self, pointer: QPointF | None) -> None:
        if self._table:
            lines = self._table.readout(self.in_figure(pointer)) if pointer else []
            self.surface.read_out(lines, pointer or QPointF(), self._pens)

    def _switch_scale(self) -> None:
        self.adjust(log_axes=frozenset("x" if self.switch.isChecked() else ""))


class CurvesPanel(Panel):
    canvas_type = CurvesCanvas
    canvas: CurvesCanvas


class CountsPanel(Panel):
    canvas_type = CountsCanvas
    canvas: CountsCanvas
