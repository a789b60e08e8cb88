"""Several views on one page, as a layout places them."""

from dataclasses import replace

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.layout.panes import Layout, boxes_of
from cpviz.figures.views import VIEWS, draw_view
from cpviz.replay.state.replay import ReplayState

# The size of a still picture of several views.
WIDTH, HEIGHT = 1120, 630
MAX_VIEWS = 6


def draw_layout(
    state: ReplayState, layout: Layout, size: Size, view_options: ViewOptions
) -> Figure:
    """The view in front of each pane, with no words around them."""
    figure, boxes = Figure(*size), boxes_of(layout, Box(0, 0, *size))
    for pane, box in boxes.items():
        # Shares are fractions, and a view must not fall a hair short of the room that it needs.
        own = replace(view_options, width=round(box.width, 3), height=round(box.height, 3))
        if pane.front != "tree":
            own = replace(own, camera=None)
        figure.inset(draw_view(pane.front, state, own), box.x, box.y, VIEWS[pane.front].title)
    for box in boxes.values():
        if box.x:
            figure.line([(box.x, box.y), (box.x, box.bottom)], Style(stroke=Role.RULE))
        if box.y:
            figure.line([(box.x, box.y), (box.right, box.y)], Style(stroke=Role.RULE))
    return figure
