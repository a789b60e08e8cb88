"""A message across the top of a page. It never blocks the window."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from cpviz.errors import CpvizError
from cpviz.ui.widgets.style import plain_label

_MENTION_MILLISECONDS = 6000


class Banner(QFrame):
    """One message with a Dismiss button. It is hidden while it has nothing to say."""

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
        """Show a message that is no error, and hide it after a few seconds."""
        self.say(message, is_error=False)
        self._timer.start()

    def say(self, message: str, is_error: bool = True) -> None:
        self._timer.stop()
        self.label.setText(message)
        self.setProperty("error", is_error)
        self.style().polish(self)
        self.setVisible(bool(message))

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        """Catch a `CpvizError`, and show it."""
        try:
            yield
        except CpvizError as error:
            self.say(str(error))
