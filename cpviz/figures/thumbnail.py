"""A small picture that stands for a run."""

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.navigation.steps import UNITS
from cpviz.replay.state.replay import Replay


def thumbnail(replay: Replay, choice: str) -> Figure:
    """`"tree"` is that view at the end of the run, and `"gantt call 3"` that after three calls."""
    view, *steps = choice.split()
    position = -1
    if steps:
        unit, times = steps
        position = 0
        for _ in range(int(times)):
            position = UNITS[unit].step(replay.trace, position, True) or position
    # In a wider figure a grid has its legend at its side, where a card cannot cut it off.
    width, height = {"board": (300, 150), "grid": (380, 300)}.get(view, (470, 256))
    return draw_view(view, replay.at(position), ViewOptions(width, height))
