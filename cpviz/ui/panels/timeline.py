"""The timeline: click or drag to scrub."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent

from cpviz.figures.summary import timeline
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.panels.panel import Panel


class TimelineCanvas(Canvas):
    """A click or a drag moves the cursor to the step under the pointer."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        numbering = self.own_options.numbering
        if numbering and event.buttons() & Qt.MouseButton.LeftButton:
            axis = timeline.scale(numbering, self.figure.width)
            number = round(axis.value_at(self.in_figure(event.position())[0]))
            self.run_cursor.go_to(numbering.stop(min(max(number, 0), numbering.length)))


class TimelinePanel(Panel):
    canvas_type = TimelineCanvas
