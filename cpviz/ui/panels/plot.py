"""A figure whose horizontal axis can be zoomed with the wheel and dragged."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent

from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.panels.panel import Panel

_NARROWEST_SPAN, _CLICK_SLACK = 1e-6, 4


class PlotCanvas(Canvas):
    """Shows the part of the axis in `own_options.span`, where (0, 1) is all of it."""

    _pressed_at = _dragged_from = 0.0

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Where there are rows to scroll, the wheel zooms only with Ctrl."""
        rows = self.figure.rows
        if rows and rows.total > rows.shown and not event.modifiers():
            event.ignore()
            return
        low, high = self.own_options.span
        share = event.position().x() / self.width()
        width = min(1.0, max(_NARROWEST_SPAN, (high - low) * 0.998 ** event.angleDelta().y()))
        self._show(low + share * (high - low - width), width)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = self._dragged_from = event.position().x()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if abs(event.position().x() - self._pressed_at) <= _CLICK_SLACK:
            super().mouseReleaseEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons() & Qt.MouseButton.LeftButton:
            super().mouseMoveEvent(event)
            return
        low, high = self.own_options.span
        moved = (event.position().x() - self._dragged_from) / self.width()
        self._dragged_from = event.position().x()
        self._show(low - moved * (high - low), high - low)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._show(0, 1)

    def _show(self, low: float, width: float) -> None:
        low = min(max(low, 0), 1 - width)
        self.adjust(span=(low, low + width))


class PlotPanel(Panel):
    canvas_type = PlotCanvas
