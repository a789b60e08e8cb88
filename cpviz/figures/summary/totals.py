"""The counts of a whole run in one line. Those of a kind of node have its glyph."""

from cpviz.figures.common.glyphs import draw_nodes
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.presenters import presenter_of
from cpviz.replay.state.replay import ReplayState


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 900, view_options.height or 26)
    figure.rect(Box(0, 0, figure.width, figure.height), Style(Role.SHADE))
    x, y = 14.0, figure.height / 2
    for words, status in presenter_of(state.trace).totals(state.names):
        if status:
            draw_nodes(figure, status, x + 5, y, 5)
            x += 16
        if words:
            figure.text(
                x, y, words, 12.5, Role.INK if status else Role.MUTED, room=figure.width - x
            )
            x += text.width(words, 12.5) + 20
    return figure
