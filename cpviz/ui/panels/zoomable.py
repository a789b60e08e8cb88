"""A figure whose horizontal axis can be zoomed and panned, with a mouse or a trackpad."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent

from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.panels.panel import Panel
from cpviz.ui.widgets.gestures import Pan, Zoom

_CLICK_SLACK = 4


class ZoomableCanvas(Canvas):
    """Shows the part of the axis in `own_options.span`, where (0, 1) is all of it.

    The wheel or a pinch zooms, a drag or two fingers pan, and a double click shows all again.
    """

    _pressed_at = _dragged_from = 0.0
    _is_a_click = True

    def axis_ends(self) -> tuple[float, float]:
        """In pixels of the widget."""
        return 0, self.width()

    def narrowest_span(self) -> float:
        return 1e-6

    def follow_gesture(self, gesture: Pan | Zoom, event: QEvent) -> bool:
        """Where there are rows to scroll, up and down scrolls them, and it takes Ctrl to zoom."""
        rows = self.figure.rows
        if isinstance(event, QWheelEvent) and rows and rows.total > rows.shown:
            turn = event.angleDelta()
            if abs(turn.y()) >= abs(turn.x()) and not event.modifiers():
                return False
        if isinstance(gesture, Pan):
            self._pan(gesture.by.x())
        else:
            self._zoom(gesture)
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = self._dragged_from = event.position().x()
        self._is_a_click = True

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._is_a_click and abs(event.position().x() - self._pressed_at) <= _CLICK_SLACK:
            super().mouseReleaseEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons() & Qt.MouseButton.LeftButton:
            super().mouseMoveEvent(event)
            return
        self._pan(event.position().x() - self._dragged_from)
        self._dragged_from = event.position().x()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.own_options.span == (0, 1):
            # With nothing to reset, it is the second of two quick clicks.
            self.mousePressEvent(event)
        else:
            self._is_a_click = False
            self._show(0, 1)

    def _zoom(self, gesture: Zoom) -> None:
        (low, high), (start, end) = self.own_options.span, self.axis_ends()
        share = min(max((gesture.around.x() - start) / (end - start), 0), 1)
        width = min(1.0, max(self.narrowest_span(), (high - low) / gesture.factor))
        self._show(low + share * (high - low - width), width)

    def _pan(self, pixels: float) -> None:
        (low, high), (start, end) = self.own_options.span, self.axis_ends()
        self._show(low - pixels / (end - start) * (high - low), high - low)

    def _show(self, low: float, width: float) -> None:
        low = min(max(low, 0), 1 - width)
        self.adjust(span=(low, low + width))


class ZoomablePanel(Panel):
    canvas_type = ZoomableCanvas
