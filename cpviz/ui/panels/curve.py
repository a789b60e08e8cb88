"""The cost curve: click or drag to scrub, and the wheel zooms."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent

from cpviz.figures.local_search import curve
from cpviz.replay.presenters.local_search.moves import CostHistory
from cpviz.ui.panels.panel import Panel
from cpviz.ui.panels.plot import PlotCanvas


class CurveCanvas(PlotCanvas):
    """A click or a drag moves the cursor to the move under the pointer."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._scrub(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """With Shift, a drag pans."""
        if event.modifiers() or not self._scrub(event):
            super().mouseMoveEvent(event)

    def _scrub(self, event: QMouseEvent) -> bool:
        history = CostHistory.of(self.run_cursor.trace)
        is_dragging = event.buttons() & Qt.MouseButton.LeftButton and not event.modifiers()
        if not is_dragging or not len(history) or self.appearance.is_quizzing:
            return False
        axis = curve.scale(history, self.figure.width, self.own_options.span)
        move = round(axis.value_at(self.in_figure(event.position())[0]))
        self.run_cursor.go_to(int(history.event[min(max(move, 0), len(history) - 1)]))
        return True


class CurvePanel(Panel):
    canvas_type = CurveCanvas
