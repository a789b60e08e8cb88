"""One view of two runs, side by side, each at its end."""

from dataclasses import replace

from cpviz.figures import slide
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, main_view
from cpviz.replay.compare.comparison import RunComparison
from cpviz.replay.state.replay import Replay

_HEADING, _MARGIN, _LIST_WIDTH = 40, 14, 760


def draw(view: str | None, comparison: RunComparison, view_options: ViewOptions) -> Figure:
    """With no `view`, each run shows its tree, or what takes the place of that."""
    # Trees are fitted to a slide, and lists take the room that they need.
    width, height = (_LIST_WIDTH, 0) if view else (slide.WIDTH / 2, slide.HEIGHT - _HEADING)
    figure = Figure(2 * width, 0)
    half = replace(view_options, width=width, height=height)
    for left, run in zip((0, width), comparison.pair, strict=True):
        replay = Replay(comparison.traces[run])
        heading = comparison.heading(run)
        figure.text(left + _MARGIN, _HEADING / 2, heading, 17, bold=True, room=width - 2 * _MARGIN)
        drawn = draw_view(view or main_view(replay), replay.at(-1), half)
        figure.inset(drawn, left, _HEADING, heading)
        figure.height = max(figure.height, _HEADING + drawn.height)
    figure.line([(width, 0), (width, figure.height)], Style(stroke=Role.RULE))
    return figure
