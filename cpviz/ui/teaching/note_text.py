"""A note as read-only text, in the window's strip or in the presenter's window."""

from math import ceil

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QTextDocument
from PySide6.QtWidgets import QFrame, QTextEdit, QWidget

_MARGIN = 6


class NoteText(QTextEdit):
    """Keeps line breaks, wraps and scrolls. It takes no focus, so the keys go on stepping."""

    def __init__(self, name: str, title: str, parent: QWidget | None = None) -> None:
        """`name` is for the style sheet, and `title` for a screen reader."""
        super().__init__(parent, readOnly=True)
        self.setObjectName(name)
        self.setAccessibleName(title)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(_MARGIN)
        self.setProperty("empty", True)
        self._text = ""
        self._font = QFont(self.font())

    def set_pixel_size(self, pixels: int) -> None:
        self._font.setPixelSize(pixels)
        # A font that is simply set would be lost with each change of theme.
        self.setStyleSheet(f"QTextEdit {{ font-size: {pixels}px; }}")

    def say(self, text: str) -> None:
        if text == self._text:
            return
        if not (text and self._text):
            self.setProperty("empty", not text)
            self.style().polish(self)
        self._text = text
        self.setPlainText(text)

    def height_of(self, text: str, width: int) -> int:
        """How high this widget must be, at that width, to show all of the text."""
        page = QTextDocument()
        page.setDefaultFont(self._font)
        page.setDefaultTextOption(self.document().defaultTextOption())
        page.setDocumentMargin(_MARGIN)
        page.setPlainText(text)
        page.setTextWidth(width - self.verticalScrollBar().sizeHint().width())
        return ceil(page.size().height())
