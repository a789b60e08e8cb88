"""Turns the styles of figures into Qt's pens, brushes and fonts."""

import math
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPen

from cpviz.figures.core import text
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, Theme


class Pens(NamedTuple):
    """For one theme, with all lengths enlarged by `zoom`."""

    theme: Theme
    zoom: float

    def colour(self, role: Role, opacity: float = 1) -> QColor:
        colour = QColor(self.theme[role])
        colour.setAlphaF(opacity)
        return colour

    def pen(self, style: Style) -> QPen:
        if style.stroke is None:
            return QPen(Qt.PenStyle.NoPen)
        # Qt is many times faster with a line of one pixel, so that is not enlarged.
        width = style.line * self.zoom if style.line > 1 else 1
        pen = QPen(self.colour(style.stroke, style.opacity), width)
        pen.setCosmetic(True)
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        if style.dashed:
            pen.setDashPattern([2.5, 2.5])
        return pen

    def brush(self, style: Style) -> QBrush:
        return QBrush(self.colour(style.fill, style.opacity)) if style.fill else QBrush()

    def rect(self, box: Box) -> QRectF:
        return QRectF(*(length * self.zoom for length in box))

    @property
    def font(self) -> QFont:
        font = QFont()
        font.setFamilies(text.FONTS)
        font.setPixelSize(math.ceil(text.SMALLEST * self.zoom))
        font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
        return font
