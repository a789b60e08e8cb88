"""The small button on a plot that gives one of its axes a log scale."""

import math
from collections.abc import Callable

from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import QToolButton, QWidget

from cpviz.figures.core import text
from cpviz.figures.core.shapes import Box


class LogSwitch(QToolButton):
    def __init__(self, canvas: QWidget, label: str, meaning: str, act: Callable[[], None]) -> None:
        super().__init__(canvas)
        self.setObjectName("switch")
        self.setText(label)
        self.setAccessibleName(meaning)
        self.setToolTip(meaning)
        self.setCheckable(True)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(act)
        self._zoom = 0.0

    def place(self, box: Box, zoom: float) -> None:
        """`box` is in pixels of the figure."""
        if zoom != self._zoom:
            self._zoom = zoom
            self.setStyleSheet(f"#switch {{ font-size: {math.ceil(text.SMALLEST * zoom)}px }}")
        self.setGeometry(QRect(*(round(length * zoom) for length in box)))
