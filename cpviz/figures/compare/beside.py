"""One view of two runs, side by side, each at its end."""

from dataclasses import replace

from cpviz.figures import slide
from cpviz.figures.figure import Figure
from cpviz.figures.look import Look
from cpviz.figures.shapes import Style
from cpviz.figures.theme import Role
from cpviz.figures.views import draw_view, main_view
from cpviz.replay.comparison import Comparison
from cpviz.replay.replay import Replay

_HEADING, _MARGIN = 40, 14


def draw(view: str | None, comparison: Comparison, look: Look) -> Figure:
    """With no `view`, each run shows its tree, or what takes the place of that."""
    figure, width = Figure(slide.WIDTH, 0), slide.WIDTH / 2
    # Trees are fitted to a slide, and lists take the height that they need.
    half = replace(look, width=width, height=0 if view else slide.HEIGHT - _HEADING)
    for left, run in zip((0, width), comparison.pair, strict=True):
        replay, heading = Replay(comparison.traces[run]), comparison.heading(run)
        figure.text(left + _MARGIN, _HEADING / 2, heading, 17, bold=True, room=width - 2 * _MARGIN)
        drawn = draw_view(view or main_view(replay), replay.at(-1), half)
        figure.inset(drawn, left, _HEADING, heading)
        figure.height = max(figure.height, _HEADING + drawn.height)
    figure.line([(width, 0), (width, figure.height)], Style(stroke=Role.RULE))
    return figure
