"""A message across the top of a page. It never blocks the window."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from cpviz.ui.widgets.style import plain_label

_MENTION_MILLISECONDS = 6000


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.label = plain_label(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setMinimumWidth(100)
        self.dismiss = QPushButton("Dismiss")
        self.dismiss.clicked.connect(self.hide)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(14, 6, 10, 6)
        self.row.addWidget(self.label, 1)
        self.row.addWidget(self.dismiss)
        self._timer = QTimer(self, interval=_MENTION_MILLISECONDS, singleShot=True)
        self._timer.timeout.connect(self.hide)
        self.hide()

    def mention(self, message: str) -> None:
        """Good news, which goes away by itself."""
        self.say(message, is_error=False)
        self._timer.start()

    def say(self, message: str, is_error: bool = True) -> None:
        self._timer.stop()
        self.label.setText(message)
        self.setProperty("error", is_error)
        self.style().polish(self)
        self.setVisible(bool(message))
