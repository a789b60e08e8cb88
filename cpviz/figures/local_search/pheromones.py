"""A heat map of the pheromone on each value of each variable."""

from functools import partial

from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import ONE_LINE, Legend, swatch
from cpviz.figures.core.room import Room
from cpviz.figures.core.shapes import Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.local_search.matrix import MOST_COLUMNS, Matrix, columns_of, listed, room_for
from cpviz.replay.meaning.local_search.moves import PheromoneLaid
from cpviz.replay.presenters import step_of
from cpviz.replay.presenters.local_search.moves import pheromones
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes
from cpviz.trace.method_info import Trait

_TAKEN = Style(stroke=Role.INK, line=1.5)
_LAID = Style(stroke=Role.CHANGED, line=2.5)


def applies(replay: Replay) -> bool:
    return replay.trace.header.has_trait(Trait.LAYS_PHEROMONE)


def _heat(level: float) -> Style:
    return Style(Role.BOUND, opacity=round(0.06 + 0.94 * level, 2))


def room(replay: Replay) -> Room:
    return room_for(replay, 4, ONE_LINE, "0")


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    usual, levels = pheromones(state)
    variables = listed(state, view_options)
    keys = [swatch(f"{level:.0%}", _heat(level)) for level in (0, 0.5, 1)]
    step = step_of(state)
    if isinstance(step, PheromoneLaid):
        marked, name, style = set(enumerate(step.values)), "just laid", _LAID
    else:
        marked = {(x, domain.min) for x, domain in enumerate(state.domains) if domain.size == 1}
        name, style = "its value", _TAKEN
    legend = Legend([*keys, swatch(name, style)], view_options.width or 520, view_options.height)
    # Of wide domains, the values that have the most.
    strongest = dict.fromkeys(value for _, value in sorted(levels, key=lambda c: -levels[c]))
    columns = columns_of(variables) or sorted(list(strongest)[:MOST_COLUMNS])
    matrix = Matrix(state, view_options, variables, columns, 4, legend.height)
    figure, taken = matrix.figure, []
    for x, value, box in matrix.cells():
        level = levels.get((x.index, value), usual)
        figure.rect(box, _heat(level))
        if (x.index, value) in marked:
            taken.append(box)
        tip = partial(_tip, state, x.index, value, level)
        figure.spots.append(Spot(box, Subject("variable", x.index), tip))
    for box in taken:
        figure.rect(box, style)
    legend.draw(figure)
    return figure


def _tip(state: ReplayState, variable: int, value: int, level: float) -> str:
    return f"{state.names.decision(variable, codes.EQUAL, value)}: {level:.0%}"
