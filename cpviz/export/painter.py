"""Draws a figure on a QPainter: for the screen, for images and for PDF."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import chain
from pathlib import Path as FilePath

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QImage,
    QPageSize,
    QPainter,
    QPdfWriter,
    QPen,
    QPolygonF,
    QTransform,
)
from shiboken6 import VoidPtr, wrapInstance

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Inset, Marks, Path, Point, Rect, Segments, Shape, Style, Text
from cpviz.figures.core.theme import Role, Theme

_MAX_PIXELS, _MAX_SIDE = 60_000_000, 30_000
_PIXELS_AN_INCH = 96
# The largest page that PDF allows.
_MAX_PAGE_SIDE = 200 * _PIXELS_AN_INCH
# Qt sizes fonts in whole pixels, so all text is set at this size and then scaled.
_FONT_SIZE = 48
_DOT_RADIUS, _MANY_POINTS = 1.6, 40
# By anchor: the share of a text's width that lies to the left of its place.
_SHIFTS = {"start": 0.0, "middle": 0.5, "end": 1.0}


def paint(painter: QPainter, figure: Figure, theme: Theme) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillRect(QRectF(0, 0, figure.width, figure.height), QColor(theme[Role.PAPER]))
    _paint_shapes(painter, figure.shapes, theme)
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
    # Qt would not say why a file cannot be written, so it writes to memory.
    buffer = QBuffer()
    to_image(figure, theme).save(buffer, "PNG")  # type: ignore[call-overload]
    path.write_bytes(buffer.data().data())


def to_pixels(figure: Figure, theme: Theme) -> NDArray[np.uint32]:
    """Rows of 0xRRGGBB."""
    image = to_image(figure, theme, scale=1)
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1)
    return pixels & np.uint32(0xFFFFFF)


@contextmanager
def pdf(path: FilePath, theme: Theme, title: str) -> Iterator[Callable[[Figure], None]]:
    """Gives a function that adds a figure as a page of its own size."""
    _ensure_application()
    # Qt would not say that a file could not be written, so it writes to memory.
    buffer, painter = QBuffer(), QPainter()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("cpviz")
    writer.setResolution(_PIXELS_AN_INCH)
    writer.setPageMargins(QMarginsF())

    def add_page(figure: Figure) -> None:
        scale = min(1.0, _MAX_PAGE_SIDE / max(figure.width, figure.height))
        size = QSizeF(figure.width, figure.height) * (scale / _PIXELS_AN_INCH)
        exactly = QPageSize.SizeMatchPolicy.ExactMatch
        writer.setPageSize(QPageSize(size, QPageSize.Unit.Inch, "", exactly))
        if painter.isActive():
            writer.newPage()
        else:
            painter.begin(writer)
        painter.resetTransform()
        painter.scale(scale, scale)
        paint(painter, figure, theme)

    try:
        yield add_page
    finally:
        if painter.isActive():
            painter.end()
    path.write_bytes(buffer.data().data())


@lru_cache(1)
def _ensure_application() -> object:
    """Fonts need an application. On Linux, one that needs no display."""
    if sys.platform.startswith("linux") and not QGuiApplication.instance():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    return QGuiApplication.instance() or QGuiApplication([])


def _paint_shapes(painter: QPainter, shapes: Sequence[Shape], theme: Theme) -> None:
    # The style that the painter is set to, or the colour and weight of its text.
    in_use: Style | tuple[Role, bool] | None = None
    for shape in shapes:
        if isinstance(shape, Text):
            if in_use != (shape.colour, shape.bold):
                in_use = shape.colour, shape.bold
                painter.setOpacity(1)
                painter.setFont(_font(shape.bold))
                painter.setPen(_pen(theme[shape.colour]))
            _paint_text(painter, shape)
            continue
        if not isinstance(shape, Inset) and shape.style != in_use:
            in_use = shape.style
            _use(painter, in_use, theme)
        match shape:
            case Rect(box, _, radius) if radius:
                painter.drawRoundedRect(QRectF(*box), radius, radius)
            case Rect(box, _, _):
                painter.drawRect(QRectF(*box))
            case Path(points, _, closed):
                polygon = _polygon(points)
                if closed:
                    painter.drawPolygon(polygon)
                else:
                    painter.drawPolyline(polygon)
            case Segments(ends, _):
                # Qt reads the rows where they lie: a Python object for each would cost more.
                rows = np.ascontiguousarray(ends, np.float64)
                painter.drawLines(wrapInstance(rows.ctypes.data, QLineF), len(rows))  # type: ignore[call-overload]
            case Marks() if (
                shape.radius <= _DOT_RADIUS and shape.style.fill and not shape.style.stroke
            ):
                _paint_dots(painter, shape, theme[shape.style.fill])
                in_use = None
            case Marks():
                _paint_marks(painter, shape)
            case Inset(box, scale, inside, _):
                painter.save()
                painter.setClipRect(QRectF(*box), Qt.ClipOperation.IntersectClip)
                painter.translate(box.x, box.y)
                painter.scale(scale, scale)
                _paint_shapes(painter, inside, theme)
                painter.restore()


def _polygon(points: Sequence[Point]) -> QPolygonF:
    if len(points) < _MANY_POINTS:
        return QPolygonF([QPointF(x, y) for x, y in points])
    # Written straight into Qt's memory: a Python object for each point would cost more.
    polygon = QPolygonF()
    polygon.resize(len(points))
    memory = VoidPtr(polygon.data(), 16 * len(points), True)  # type: ignore[call-arg, arg-type]
    np.frombuffer(memory, np.float64)[:] = list(chain.from_iterable(points))  # type: ignore[call-overload]
    return polygon


def _use(painter: QPainter, style: Style, theme: Theme) -> None:
    painter.setOpacity(style.opacity)
    painter.setBrush(_brush(theme[style.fill] if style.fill else None))
    painter.setPen(_pen(theme[style.stroke] if style.stroke else None, style.line, style.dashed))


@lru_cache(256)
def _brush(colour: str | None) -> QBrush:
    return QBrush(QColor(colour)) if colour else QBrush()


@lru_cache(256)
def _pen(colour: str | None, width: float = 1, dashed: bool = False) -> QPen:
    if colour is None:
        return QPen(Qt.PenStyle.NoPen)
    pen = QPen(QColor(colour), width)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if dashed:
        pen.setDashPattern([2.5, 2.5])
    return pen


def _paint_dots(painter: QPainter, marks: Marks, colour: str) -> None:
    """Too small for their shape to show, and so many that they go in one call."""
    pen = QPen(QColor(colour), 1.7 * marks.radius)
    pen.setCapStyle(Qt.PenCapStyle.SquareCap)
    painter.setPen(pen)
    points = np.column_stack([marks.x, marks.y])
    painter.drawPoints(wrapInstance(points.ctypes.data, QPointF), len(points))  # type: ignore[call-overload]


def _paint_marks(painter: QPainter, marks: Marks) -> None:
    radius = marks.radius
    outline = QPolygonF([QPointF(x * radius, y * radius) for x, y in marks.outline])
    for x, y in zip(marks.x.tolist(), marks.y.tolist(), strict=True):
        if marks.outline:
            painter.drawPolygon(outline.translated(x, y))
        else:
            painter.drawEllipse(QPointF(x, y), radius, radius)


def _paint_text(painter: QPainter, label: Text) -> None:
    scale = label.size / _FONT_SIZE
    squeeze, advance = _measured(label.text, label.bold)
    left = label.x - advance * _SHIFTS[label.anchor] * scale * squeeze
    transform = painter.transform()
    painter.setTransform(QTransform(scale * squeeze, 0, 0, scale, left, label.baseline), True)
    painter.drawText(0, 0, label.text)
    painter.setTransform(transform)


@lru_cache(4096)
def _measured(words: str, bold: bool) -> tuple[float, float]:
    """The factor to narrow the text by, and its width in the real font.

    Figures estimate widths without Qt. A text that turns out wider is squeezed into that room.
    """
    advance = QFontMetricsF(_font(bold)).horizontalAdvance(words)
    return min(1.0, 1.03 * text.width(words, _FONT_SIZE, bold) / max(advance, 1)), advance


@lru_cache(2)
def _font(bold: bool) -> QFont:
    font = QFont()
    font.setFamilies(text.FONTS)
    font.setPixelSize(_FONT_SIZE)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return font
