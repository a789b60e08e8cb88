"""The timeline: click or drag to scrub."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent

from cpviz.figures.summary import timeline
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.panels.panel import Panel


class TimelineCanvas(Canvas):
    """A click or a drag moves the cursor to the event under the pointer."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        if event.buttons() & Qt.MouseButton.LeftButton:
            axis = timeline.scale(self.run_cursor.last + 1, self.figure.width)
            self.run_cursor.go_to(round(axis.value_at(self.in_figure(event.position())[0])))


class TimelinePanel(Panel):
    canvas_type = TimelineCanvas
