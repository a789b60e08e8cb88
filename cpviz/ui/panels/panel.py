"""A canvas with a scroll bar that counts rows, and room for filters above it."""

from dataclasses import replace

from PySide6.QtGui import QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QScrollBar, QWidget

from cpviz.figures.core.figure import Rows
from cpviz.figures.views import View
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.widgets.style import named

_WHEEL_UNITS_A_ROW = 40
_LEAST_HEIGHT_FOR_FILTERS = 320


class Panel(QWidget):
    """One view of `figures/views.py` as a widget: its `Canvas`, a scroll bar, and any filters.

    The `Workspace` makes one for each view that is opened, and calls `refresh` whenever the
    cursor or the run has changed. A panel needs only its view, the cursor and the appearance.
    It knows neither where it stands nor which other panels there are, so it can be put anywhere.

    A figure of many rows draws only those in sight, so the scroll bar counts rows and not pixels. A
    view that needs more than scrolling gets a subclass, listed in `registry.py`, which sets
    `canvas_type` or calls `add_filters`.
    """

    canvas_type = Canvas
    insists_on_filters = False

    def __init__(self, view: View, cursor: Cursor, appearance: Appearance) -> None:
        super().__init__()
        self.canvas = self.canvas_type(view.title, view.draw, cursor, appearance)
        self.scroll_bar = QScrollBar()
        self.scroll_bar.setAccessibleName(f"Scroll {view.title}")
        self.scroll_bar.hide()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)
        self._grid.addWidget(self.canvas, 1, 0)
        self._grid.addWidget(self.scroll_bar, 1, 1)
        self._grid.setRowStretch(1, 1)
        self._grid.setColumnStretch(0, 1)
        self._position = cursor.position
        # Holds `filters`, which a subclass may hide for reasons of its own.
        self._filter_row = QWidget()
        self._grid.addWidget(self._filter_row, 0, 0, 1, 2)
        self._wheel = 0
        self.canvas.redrawn.connect(self._show_rows)
        self.scroll_bar.valueChanged.connect(self._scroll_to)

    def add_filters(self, *widgets: QWidget) -> None:
        self.filters = named(QWidget(), "filters")
        row = QHBoxLayout(self.filters)
        row.setContentsMargins(10, 5, 10, 2)
        for widget in widgets:
            row.addWidget(widget, 1)
        holder = QHBoxLayout(self._filter_row)
        holder.setContentsMargins(0, 0, 0, 0)
        holder.addWidget(self.filters)

    def refresh(self) -> None:
        # A list stays where the user has scrolled it until the cursor moves.
        if self._position != self.canvas.run_cursor.position:
            self._position = self.canvas.run_cursor.position
            self.canvas.own_options = replace(self.canvas.own_options, follow=True)
        self._show_filters()
        self.canvas.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_filters()

    def wheelEvent(self, event: QWheelEvent) -> None:
        rows, self._wheel = divmod(self._wheel - event.angleDelta().y(), _WHEEL_UNITS_A_ROW)
        self.scroll_bar.setValue(self.scroll_bar.value() + rows)

    def _show_filters(self) -> None:
        """In a low panel, the figure needs their room."""
        is_wanted = self.insists_on_filters or self.height() >= _LEAST_HEIGHT_FOR_FILTERS
        self._filter_row.setVisible(is_wanted and not self.canvas.appearance.is_presenting)

    def _scroll_to(self, row: int) -> None:
        self.canvas.adjust(first_row=row, follow=False)

    def _show_rows(self) -> None:
        rows = self.canvas.figure.rows or Rows(0, 0, 0)
        self.canvas.own_options = replace(self.canvas.own_options, first_row=rows.first)
        self.scroll_bar.blockSignals(True)
        self.scroll_bar.setRange(0, rows.total - rows.shown)
        self.scroll_bar.setPageStep(rows.shown)
        self.scroll_bar.setValue(rows.first)
        self.scroll_bar.blockSignals(False)
        self.scroll_bar.setEnabled(rows.total > rows.shown)
        # Once there it stays, so that the figure does not change its width from step to step.
        if rows.total > rows.shown:
            self.scroll_bar.show()
