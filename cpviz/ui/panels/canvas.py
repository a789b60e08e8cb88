"""Paints a figure, and turns the mouse's moves and clicks into changes of the cursor."""

import sys
from dataclasses import replace

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from cpviz.export.painter import paint
from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.shapes import Point
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import Draw
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.widgets.gestures import Pan, Zoom, gesture_of
from cpviz.ui.widgets.style import plain_tip


class Canvas(QWidget):
    """A widget that paints one figure for the cursor's position.

    It knows nothing of what it shows. On `refresh` it calls `draw`, a function of `figures`, with
    the replayed state and the view options, and paints the shapes that come back. An export calls
    the same function. A `Panel` makes one for its view, and some tools make their own.

    A figure also lists spots, the areas that respond to the mouse. Pointing at one highlights its
    variable or constraint in every panel, and clicking one that has an event moves the cursor
    there. Other clicks are left to whoever connects to the signals. Subclasses add zooming and
    dragging.
    """

    redrawn = Signal()
    # With the `Spot` of a value in a domain.
    value_clicked = Signal(object)
    task_selected = Signal()
    # With the `Spot` under the pointer, or None, and the pointer's place on the screen.
    menu_wanted = Signal(object, QPoint)

    def __init__(self, title: str, draw: Draw, cursor: Cursor, appearance: Appearance) -> None:
        super().__init__()
        # Not `cursor`, which is Qt's name for the mouse pointer.
        self.run_cursor = cursor
        self.appearance = appearance
        self.figure = Figure(1, 1)
        # This panel's own settings: its filter, its scrolling, its zoom.
        self.own_options = ViewOptions()
        self._draw = draw
        self.setAccessibleName(title)
        self.setMouseTracking(True)
        # It paints all of itself, so Qt need not paint what lies behind it.
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMinimumSize(60, 30)

    def view_options(self) -> ViewOptions:
        preferences, zoom = self.appearance.preferences, self.appearance.zoom
        return replace(
            self.own_options,
            width=self.width() / zoom,
            height=self.height() / zoom,
            lit=self.run_cursor.highlighted,
            selected_task=self.run_cursor.selected_task,
            blamed=self.run_cursor.blamed,
            helpers=preferences.helpers,
            labels=preferences.labels,
            spoilers=not self.appearance.hides_the_future,
        )

    def adjust(self, **settings: object) -> None:
        """Change some of `own_options`, and redraw."""
        self.own_options = replace(self.own_options, **settings)  # type: ignore[arg-type]
        self.refresh()

    def refresh(self) -> None:
        """A hidden panel does no work: it is drawn when it is shown."""
        if self.isVisible() and self.width() and self.height():
            self.figure = self.make_figure()
            self.redrawn.emit()
            self.update()

    def make_figure(self) -> Figure:
        return self._draw(self.run_cursor.state, self.view_options())

    def in_figure(self, point: QPoint | QPointF) -> Point:
        return point.x() / self.appearance.zoom, point.y() / self.appearance.zoom

    def spot_at(self, point: QPoint | QPointF) -> Spot | None:
        return self.figure.spot_at(*self.in_figure(point))

    def follow_gesture(self, gesture: Pan | Zoom, event: QEvent) -> bool:
        """For a subclass that pans or zooms. With False, the wheel scrolls the panel's rows."""
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            # A figure may be smaller than its canvas.
            painter.fillRect(self.rect(), self.appearance.theme[Role.PAPER])
            painter.scale(self.appearance.zoom, self.appearance.zoom)
            paint(painter, self.figure, self.appearance.theme)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        spot = self.spot_at(event.position())
        leads_somewhere = spot and (spot.event or (spot.value, spot.task) != (None, None))
        self.setCursor(
            Qt.CursorShape.PointingHandCursor if leads_somewhere else Qt.CursorShape.ArrowCursor
        )
        self.run_cursor.highlight(spot.subject if spot else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        spot = self.spot_at(event.position())
        if spot and event.button() == Qt.MouseButton.LeftButton:
            if spot.event:
                self.run_cursor.go_to(spot.event())
            elif spot.value is not None:
                self.value_clicked.emit(spot)
            elif spot.task is not None:
                self.run_cursor.toggle_task(spot.task)
                if self.run_cursor.selected_task is not None:
                    self.task_selected.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_wanted.emit(self.spot_at(event.pos()), event.globalPos())

    def leaveEvent(self, event: QEvent) -> None:
        self.run_cursor.highlight(None)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            spot = self.spot_at(event.pos())
            tip = spot.tip() if spot and spot.tip else ""
            QToolTip.showText(event.globalPos(), plain_tip(tip), self)
            return True
        try:
            if (gesture := gesture_of(event)) and self.follow_gesture(gesture, event):
                event.accept()
                return True
            return super().event(event)
        except Exception:
            # Raised from here, it would crash Qt. This way the window reports it.
            sys.excepthook(*sys.exc_info())
            return True
