"""A sentence in a box of fixed height, so that the trees above it stay in their place."""

import math

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QSizePolicy

from cpviz.figures.core import text
from cpviz.ui.widgets.style import plain_label


class SentenceBox(QScrollArea):
    """The font shrinks from `largest` until the sentence fits. At the smallest size, it scrolls."""

    def __init__(self, name: str, largest: int, height: int) -> None:
        super().__init__(widgetResizable=True)
        self._largest, self._height, self._zoom = largest, height, 1.0
        self.label = plain_label(wrap=True)
        self.label.setAccessibleName(name)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.label.setMinimumWidth(1)
        self.setWidget(self.label)
        for clear in (self.label, self.viewport()):
            clear.setAutoFillBackground(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def text(self) -> str:
        return self.label.text()

    def say(self, sentence: str, zoom: float) -> None:
        self._zoom = zoom
        self.setFixedHeight(round(self._height * zoom))
        self.label.setText(sentence)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        font, room = QFont(self.font()), QRect(0, 0, self.width(), 10_000)
        smallest = math.ceil(text.SMALLEST * self._zoom)
        for size in range(round(self._largest * self._zoom), smallest - 1, -1):
            font.setPixelSize(size)
            needed = QFontMetrics(font).boundingRect(room, Qt.TextFlag.TextWordWrap, self.text())
            if needed.height() <= self.height():
                break
        self.label.setFont(font)
        policies, fits = Qt.ScrollBarPolicy, needed.height() <= self.height()
        self.setVerticalScrollBarPolicy(
            policies.ScrollBarAlwaysOff if fits else policies.ScrollBarAlwaysOn
        )
