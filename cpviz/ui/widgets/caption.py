"""The sentence for this step, as large as its two lines allow."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

_LARGEST, _SMALLEST, _HEIGHT = 19, 11, 46


class Caption(QLabel):
    """A label of fixed height, whose font shrinks until the sentence fits."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setAccessibleName("What happened in this step")
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._zoom = 1.0

    def say(self, sentence: str, zoom: float) -> None:
        self._zoom = zoom
        self.setFixedHeight(round(_HEIGHT * zoom))
        self.setText(sentence)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        font, room = QFont(self.font()), QRect(0, 0, self.width(), 1000)
        for size in range(round(_LARGEST * self._zoom), _SMALLEST - 1, -1):
            font.setPixelSize(size)
            needed = QFontMetrics(font).boundingRect(room, Qt.TextFlag.TextWordWrap, self.text())
            if needed.height() <= self.height():
                break
        self.setFont(font)
