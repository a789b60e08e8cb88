"""Room for an answer."""

from cpviz.export.worksheets.sheet import ROW_TO_WRITE_IN, WIDTH
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role


def frame(height: float) -> Figure:
    """To draw in."""
    figure = Figure(WIDTH, height)
    figure.rect(Box(0, 0, WIDTH, height).inset(1), Style(stroke=Role.EDGE, line=0.7))
    return figure


def lines(number: int) -> Figure:
    """To write on."""
    pitch = ROW_TO_WRITE_IN - 2
    figure = Figure(WIDTH, number * pitch)
    ys = [(line + 1) * pitch - 2 for line in range(number)]
    figure.segments(0, ys, WIDTH, ys, Style(stroke=Role.EDGE, line=0.7))
    return figure
