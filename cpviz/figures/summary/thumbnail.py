"""A small picture that stands for a run."""

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.navigation.steps import UNITS
from cpviz.replay.state.replay import Replay


def thumbnail(replay: Replay, choice: str) -> Figure:
    """`choice` is a view, at the end of the run; or a view, a unit and a number of steps."""
    view, *steps = choice.split()
    position = 0 if steps else -1
    for _ in range(int(steps[1]) if steps else 0):
        position = UNITS[steps[0]].step(replay.trace, position, True) or position
    size = (
        ViewOptions(width=300, height=150)
        if view == "board"
        else ViewOptions(width=470, height=256)
    )
    return draw_view(view, replay.at(position), size)
