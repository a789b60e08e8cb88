"""The timeline: click or drag to scrub."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent

from cpviz.figures.core.axes import Scale
from cpviz.figures.summary import timeline
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.panels.panel import Panel


class TimelineCanvas(Canvas):
    """A click or a drag moves the cursor to the step under the pointer."""

    _axis: Scale | None = None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        numbering, position = self.own_options.numbering, self.run_cursor.position
        if numbering:
            # Kept for the whole drag, since it may grow as the cursor moves.
            hidden_after = position if self.appearance.hides_the_future else None
            self._axis = timeline.scale(numbering, self.figure.width, hidden_after)
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        numbering = self.own_options.numbering
        if numbering and self._axis and event.buttons() & Qt.MouseButton.LeftButton:
            number = round(self._axis.value_at(self.in_figure(event.position())[0]))
            self.run_cursor.go_to(numbering.stop(min(max(number, 0), numbering.length)))


class TimelinePanel(Panel):
    canvas_type = TimelineCanvas
