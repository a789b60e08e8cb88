"""A small picture that stands for a run."""

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.navigation.steps import UNITS
from cpviz.replay.state.replay import Replay

# A card shrinks its figure, so the pictures are drawn small. In a wider one, most would also have
# their legend at their side, where a card cannot cut it off.
_SIZES = {
    "board": (250, 180),
    "grid": (330, 270),
    "map": (350, 240),
    "tour": (260, 190),
    "polygon": (290, 190),
    "graph": (290, 170),
    "sites": (360, 200),
    "bins": (330, 190),
    "packing": (330, 230),
    "ruler": (330, 190),
    "knapsack": (350, 190),
    "network": (360, 200),
    "relations": (340, 190),
}


def thumbnail(replay: Replay, choice: str) -> Figure:
    """`"tree"` is that view at the end of the run, and `"gantt call 3"` that after three calls."""
    view, *steps = choice.split()
    position = -1
    if steps:
        unit, times = steps
        position = 0
        for _ in range(int(times)):
            position = UNITS[unit].step(replay.trace, position, True) or position
    width, height = _SIZES.get(view, (470, 256))
    return draw_view(view, replay.at(position), ViewOptions(width, height))
