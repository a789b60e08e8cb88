"""The line between two panes, which a drag moves."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from cpviz.figures.layout.panes import Divider
from cpviz.ui.state.arrangement import Arrangement

# A drag leaves a pane this much, so that its tab and its buttons stay in sight.
_NARROWEST_PANE, _LOWEST_PANE = 160, 70
# The pointer can take hold of the line from this far away.
REACH = 2


class DividerHandle(QWidget):
    """Stands on whichever divider it was last given with `show_divider`."""

    divider: Divider

    def __init__(self, parent: QWidget, arrangement: Arrangement) -> None:
        super().__init__(parent)
        self._arrangement = arrangement
        self.setAccessibleName("The line between two panels")

    def show_divider(self, divider: Divider) -> None:
        self.divider = divider
        x, y, width, height = map(round, divider.second)
        if divider.is_across:
            self.setCursor(Qt.CursorShape.SplitHCursor)
            self.setGeometry(x - REACH, y, 2 * REACH + 1, height)
        else:
            self.setCursor(Qt.CursorShape.SplitVCursor)
            self.setGeometry(x, y - REACH, width, 2 * REACH + 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        line = QRect(0, REACH, self.width(), 1)
        if self.divider.is_across:
            line = QRect(REACH, 0, 1, self.height())
        with QPainter(self) as painter:
            painter.fillRect(line, self.palette().mid())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Taken, so that the moves that follow come here."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = self.mapToParent(event.position())
        first, second = self.divider.first, self.divider.second
        wanted, both, least = at.y() - first.y, first.height + second.height, _LOWEST_PANE
        if self.divider.is_across:
            wanted, both, least = at.x() - first.x, first.width + second.width, _NARROWEST_PANE
        if both > 2 * least:
            self._arrangement.move_divider(
                self.divider, min(max(wanted, least), both - least) / both
            )
