"""The strip above the panels, which says what the problem is."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QToolButton

from cpviz.ui.widgets.style import plain_label

_FONT_PIXELS, _PRESENTED_PIXELS, _MOST_LINES = 14, 12.5, 3


class ProblemBar(QFrame):
    """Plain text that wraps, and scrolls if it is long. It is hidden while it has none.

    Its owner connects `constraints`, the link to the list of them, or hides it.
    """

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("statement")
        self.label = plain_label(wrap=True)
        self.label.setAccessibleName("The problem")
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.label.setMinimumWidth(1)
        self._scroller = QScrollArea(widgetResizable=True)
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroller.setWidget(self.label)
        self.constraints = QToolButton()
        self.constraints.setText("constraints")
        self.constraints.setObjectName("link")
        self.constraints.setToolTip("Show the list of constraints")
        self.constraints.setCursor(Qt.CursorShape.PointingHandCursor)
        self.constraints.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        row = QHBoxLayout(self)
        row.setContentsMargins(14, 4, 10, 5)
        row.addWidget(self._scroller, 1)
        row.addWidget(self.constraints)
        self._said: tuple[str, float] | None = None
        self.hide()

    def say(self, statement: str, zoom: float = 1.0) -> None:
        if (statement, zoom) == self._said:
            return
        self._said = statement, zoom
        font = QFont(self.label.font())
        font.setPixelSize(round(max(_FONT_PIXELS, _PRESENTED_PIXELS * zoom)))
        self.label.setFont(font)
        self.constraints.setFont(font)
        self.label.setText(statement)
        self.setVisible(bool(statement))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        needed = self.label.heightForWidth(self._scroller.width())
        most = _MOST_LINES * self.label.fontMetrics().lineSpacing() + 4
        policies = Qt.ScrollBarPolicy
        self._scroller.setVerticalScrollBarPolicy(
            policies.ScrollBarAlwaysOn if needed > most else policies.ScrollBarAlwaysOff
        )
        self._scroller.setFixedHeight(max(0, min(needed, most)))
