"""The sentence for this step, as large as its two lines allow."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from cpviz.ui.widgets.style import plain_label

_LARGEST, _SMALLEST, _HEIGHT = 19, 13, 46


class Caption(QWidget):
    """A label whose font shrinks a little until the sentence fits.

    If that is not enough it grows, and stays so, since each change of its height moves the panels.
    The label is in no layout: there, each new sentence would have the whole window painted again.
    """

    def __init__(self, indent: int = 0) -> None:
        super().__init__()
        self.label = plain_label(wrap=True)
        self.label.setParent(self)
        self.label.setIndent(indent)
        self.label.setAccessibleName("What happened in this step")
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._zoom = 0.0
        # The width and zoom for which its height was set.
        self._sized_for = 0, 0.0

    def text(self) -> str:
        return self.label.text()

    def say(self, sentence: str, zoom: float) -> None:
        if (sentence, zoom) != (self.text(), self._zoom):
            self.label.setText(sentence)
            self._zoom = zoom
            self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        zoom = self._zoom or 1.0
        if self._sized_for != (self.width(), zoom):
            self._sized_for = self.width(), zoom
            self.setFixedHeight(round(_HEIGHT * zoom))
        font, room = QFont(self.font()), QRect(0, 0, self.width() - self.label.indent(), 1000)
        for size in range(round(_LARGEST * zoom), int(_SMALLEST * zoom) - 1, -1):
            font.setPixelSize(size)
            needed = QFontMetrics(font).boundingRect(room, Qt.TextFlag.TextWordWrap, self.text())
            if needed.height() <= self.height():
                break
        else:
            self.setFixedHeight(min(needed.height(), 3 * round(_HEIGHT * zoom)))
        self.label.setFont(font)
        self.label.setGeometry(self.rect())
