"""The sentence for this step, as large as its two lines allow."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

_LARGEST, _SMALLEST, _HEIGHT = 19, 13, 46


class Caption(QLabel):
    """A label whose font shrinks a little until the sentence fits.

    If that is not enough it grows, and stays so, since each change of its height moves the panels.
    """

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setAccessibleName("What happened in this step")
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._zoom = 0.0
        # The width and zoom for which its height was set.
        self._sized_for = 0, 0.0

    def say(self, sentence: str, zoom: float) -> None:
        if (sentence, zoom) != (self.text(), self._zoom):
            self.setText(sentence)
            self._zoom = zoom
            self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        zoom = self._zoom or 1.0
        if self._sized_for != (self.width(), zoom):
            self._sized_for = self.width(), zoom
            self.setFixedHeight(round(_HEIGHT * zoom))
        font, room = QFont(self.font()), QRect(0, 0, self.width() - max(0, self.indent()), 1000)
        for size in range(round(_LARGEST * zoom), int(_SMALLEST * zoom) - 1, -1):
            font.setPixelSize(size)
            needed = QFontMetrics(font).boundingRect(room, Qt.TextFlag.TextWordWrap, self.text())
            if needed.height() <= self.height():
                break
        else:
            self.setFixedHeight(min(needed.height(), 3 * round(_HEIGHT * zoom)))
        self.setFont(font)
