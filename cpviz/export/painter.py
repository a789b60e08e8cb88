"""Draws a figure on a QPainter: for the screen, and for image files."""

import os
import sys
from functools import lru_cache
from pathlib import Path as FilePath

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QImage,
    QPainter,
    QPen,
    QPolygonF,
)

from cpviz.errors import InputError
from cpviz.figures import text
from cpviz.figures.figure import Figure
from cpviz.figures.shapes import Marks, Path, Rect, Segments, Style, Text
from cpviz.figures.theme import Role, Theme

_MAX_PIXELS, _MAX_SIDE = 60_000_000, 30_000
# Qt sizes fonts in whole pixels, so all text is set at this size and then scaled.
_FONT_SIZE = 48
_SHIFTS = {"start": 0.0, "middle": 0.5, "end": 1.0}


def paint(painter: QPainter, figure: Figure, theme: Theme) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillRect(QRectF(0, 0, figure.width, figure.height), QColor(theme[Role.PAPER]))
    for shape in figure.shapes:
        if isinstance(shape, Text):
            _paint_text(painter, shape, theme)
            continue
        _use(painter, shape.style, theme)
        match shape:
            case Rect(box, _, radius):
                painter.drawRoundedRect(QRectF(*box), radius, radius)
            case Path(points, _, closed):
                polygon = QPolygonF([QPointF(x, y) for x, y in points])
                (painter.drawPolygon if closed else painter.drawPolyline)(polygon)
            case Segments(ends, _):
                painter.drawLines([QLineF(*row) for row in ends.tolist()])
            case Marks():
                _paint_marks(painter, shape)
    painter.restore()


def to_image(figure: Figure, theme: Theme, scale: float = 2) -> QImage:
    """A very large figure gets a smaller scale."""
    _ensure_application()
    fits = (_MAX_PIXELS / (figure.width * figure.height)) ** 0.5
    scale = min(scale, fits, _MAX_SIDE / max(figure.width, figure.height))
    size = round(figure.width * scale), round(figure.height * scale)
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.fill(QColor(theme[Role.PAPER]))
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        paint(painter, figure, theme)
    return image


def write_png(figure: Figure, theme: Theme, path: FilePath) -> None:
    # Made first, so that a refusal comes with the system's reason.
    path.touch()
    if not to_image(figure, theme).save(str(path), "PNG"):  # type: ignore[call-overload]
        raise InputError("The image could not be written. Is the disk full?")


@lru_cache(1)
def _ensure_application() -> object:
    """Fonts need an application. On Linux, one that needs no display."""
    if sys.platform.startswith("linux") and not QGuiApplication.instance():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    return QGuiApplication.instance() or QGuiApplication([])


def _use(painter: QPainter, style: Style, theme: Theme) -> None:
    painter.setOpacity(style.opacity)
    painter.setBrush(QColor(theme[style.fill]) if style.fill else Qt.BrushStyle.NoBrush)
    if style.stroke is None:
        painter.setPen(Qt.PenStyle.NoPen)
        return
    pen = QPen(QColor(theme[style.stroke]), style.line)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if style.dashed:
        pen.setDashPattern([2.5, 2.5])
    painter.setPen(pen)


def _paint_marks(painter: QPainter, marks: Marks) -> None:
    radius = marks.radius
    outline = QPolygonF([QPointF(x * radius, y * radius) for x, y in marks.outline])
    for x, y in zip(marks.x.tolist(), marks.y.tolist(), strict=True):
        if marks.outline:
            painter.drawPolygon(outline.translated(x, y))
        else:
            painter.drawEllipse(QPointF(x, y), radius, radius)


def _paint_text(painter: QPainter, label: Text, theme: Theme) -> None:
    font = _font(label.bold)
    advance = QFontMetricsF(font).horizontalAdvance(label.text)
    # A font wider than the one that figures reckon with is squeezed into the room they left.
    squeeze = min(1.0, 1.03 * text.width(label.text, _FONT_SIZE, label.bold) / max(advance, 1))
    scale = label.size / _FONT_SIZE
    transform = painter.transform()
    painter.translate(label.x, label.baseline)
    painter.scale(scale * squeeze, scale)
    painter.setOpacity(1)
    painter.setFont(font)
    painter.setPen(QColor(theme[label.colour]))
    painter.drawText(QPointF(-advance * _SHIFTS[label.anchor], 0), label.text)
    painter.setTransform(transform)


def _font(bold: bool) -> QFont:
    font = QFont()
    font.setFamilies(text.FONTS)
    font.setPixelSize(_FONT_SIZE)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return font
