"""Reads back what a figure shows."""

from cpviz.figures.core.shapes import Path, Text
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.navigation.steps import stops


def calls(replay):
    return [
        replay.at(event) for event in stops(replay.trace, "call", 0, len(replay.trace.events) - 1)
    ]


def words(figure):
    return [shape.text for shape in figure.shapes if isinstance(shape, Text)]


def words_in(view, state):
    return words(draw_view(view, state, ViewOptions()))


def lines(view, state, stroke):
    shapes = draw_view(view, state, ViewOptions()).shapes
    # Less the one in the legend.
    return sum(isinstance(s, Path) and s.style.stroke == stroke for s in shapes) - 1
