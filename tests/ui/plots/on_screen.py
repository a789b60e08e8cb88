"""Reads back what pyqtgraph has on the screen, and what a figure has in the same places."""

import numpy as np
import pyqtgraph as pg
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from cpviz.figures.core.shapes import Marks, Path, Rect, Segments, Text
from cpviz.figures.core.theme import Role
from tests.figures.read_back import without_legend


def items(canvas, kinds):
    """Those on show, from the bottom up."""
    scene = canvas.surface.widget.scene()
    scene.prepareForPaint()
    every = scene.items(Qt.SortOrder.AscendingOrder)
    return [item for item in every if isinstance(item, kinds) and item.isVisible()]


def _rgba(colour):
    return colour.name(), round(colour.alphaF(), 2)


def _series_on_screen(canvas):
    """For each line, set of marks and bar: its colour, and its points in pixels of the figure."""
    view, zoom = canvas.surface.widget, canvas.appearance.zoom

    def pixels(item, xs, ys):
        points = (item.mapToScene(QPointF(x, y)) for x, y in zip(xs, ys, strict=True))
        return [(view.viewportTransform().map(point) / zoom).toTuple() for point in points]

    for item in items(canvas, pg.PlotCurveItem | pg.ScatterPlotItem | pg.BarGraphItem):
        options = item.opts
        if isinstance(item, pg.PlotCurveItem):
            yield _rgba(options["pen"].color()), pixels(item, *item.getData())
        elif isinstance(item, pg.ScatterPlotItem):
            is_hollow = options["brush"].style() == Qt.BrushStyle.NoBrush
            colour = options["pen" if is_hollow else "brush"].color()
            yield _rgba(colour), pixels(item, *item.getData())
        else:
            left, foot, right, top = np.broadcast_arrays(*item._getNormalizedCoords())
            for at in np.flatnonzero(left < right):
                brush = options["brushes"][at] if options["brushes"] else options["brush"]
                xs, ys = zip(*pixels(item, (left[at], right[at]), (foot[at], top[at])), strict=True)
                yield _rgba(brush.color()), [(min(xs), min(ys)), (max(xs), max(ys))]


def _series_in(figure, theme):
    for shape in without_legend(figure).shapes:
        if isinstance(shape, Text) or shape.style.stroke in (Role.RULE, Role.EDGE):
            continue
        colour = QColor(theme[shape.style.fill or shape.style.stroke])
        colour.setAlphaF(shape.style.opacity)
        match shape:
            case Path(points):
                pass
            case Segments(ends):
                points = ends.reshape(-1, 2)
            case Marks(_, x, y):
                points = np.column_stack([x, y])
            case Rect(box):
                points = [(box.x, box.y), (box.right, box.bottom)]
        yield _rgba(colour), points


def _corners(points):
    """Without those that repeat the one before, as where two segments meet."""
    points = np.array(points, float)
    return points[np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1, initial=0) > 1e-6)]


def axis_labels(canvas):
    """Each that pyqtgraph paints: its text, its middle in pixels of the figure, and its size."""
    labels = []
    with QPainter(image := QImage(1, 1, QImage.Format.Format_RGB32)) as painter:
        for axis in items(canvas, pg.AxisItem):
            for box, _, words in axis.generateDrawSpecs(painter)[2]:
                middle = axis.mapToScene(box.center()) / canvas.appearance.zoom
                labels.append((words, middle.toTuple(), axis.style["tickFont"].pixelSize()))
    del image
    return labels


def assert_shows(canvas, figure):
    """The series, the labels of the axes and all other words are the same, and in one place."""
    screen = list(_series_on_screen(canvas))
    drawn = list(_series_in(figure, canvas.appearance.theme))
    assert [colour for colour, _ in screen] == [colour for colour, _ in drawn] != []
    for (_, shown), (_, wanted) in zip(screen, drawn, strict=True):
        assert _corners(shown) == pytest.approx(_corners(wanted), abs=1)
    written = [shape for shape in canvas.figure.shapes if isinstance(shape, Text)]
    texts = [shape for shape in figure.shapes if isinstance(shape, Text)]
    assert set(written) <= set(texts)
    left_over = [words for words in texts if words not in written]
    for words, (x, y), size in axis_labels(canvas):
        (same,) = (
            t for t in left_over if t.text == words and abs(t.y - y) < 3 and abs(t.x - x) < 25
        )
        assert size >= same.size * canvas.appearance.zoom
        left_over.remove(same)
    assert [words.text for words in left_over if words.text != "bars on a log scale"] == []


def readout(canvas):
    return [line for item in items(canvas, pg.TextItem) for line in item.toPlainText().split("\n")]


def place_of(canvas, label):
    """The pixel of the widget in the middle of the lowest chart, over this label of its foot."""
    foot = max(y for _, (_, y), _ in axis_labels(canvas))
    (x,) = (x for words, (x, y), _ in axis_labels(canvas) if words == label and y > foot - 1)
    return x * canvas.appearance.zoom, (foot - 30) * canvas.appearance.zoom
