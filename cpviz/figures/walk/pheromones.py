"""A heat map of the pheromone on each value of each variable."""

from functools import partial

from cpviz.figures.figure import Figure, Spot, Subject
from cpviz.figures.legend import Legend, swatch
from cpviz.figures.look import Look
from cpviz.figures.shapes import Style
from cpviz.figures.theme import Role
from cpviz.figures.walk.matrix import MOST_COLUMNS, Matrix, columns_of, listed
from cpviz.replay.moment import Moment
from cpviz.replay.walk import pheromones
from cpviz.trace import events as ev

_TAKEN = Style(stroke=Role.INK, line=1.5)


def _heat(level: float) -> Style:
    return Style(Role.BOUND, opacity=round(0.06 + 0.94 * level, 2))


def draw(moment: Moment, look: Look) -> Figure:
    (ground, levels), variables = pheromones(moment), listed(moment, look)
    keys = [swatch(f"{level:.0%}", _heat(level)) for level in (0, 0.5, 1)]
    legend = Legend([*keys, swatch("its value", _TAKEN)], look.width or 520)
    # Of wide domains, the values that have the most.
    strongest = dict.fromkeys(value for _, value in sorted(levels, key=lambda c: -levels[c]))
    columns = columns_of(variables) or sorted(list(strongest)[:MOST_COLUMNS])
    matrix = Matrix(moment, look, variables, columns, 4, legend.height)
    figure, taken = matrix.figure, []
    for x, value, box in matrix.cells():
        level = levels.get((x.index, value), ground)
        figure.rect(box, _heat(level))
        if moment.domains[x.index].size == 1 and moment.domains[x.index].min == value:
            taken.append(box)
        tip = partial(_tip, moment, x.index, value, level)
        figure.spots.append(Spot(box, Subject("variable", x.index), tip))
    for box in taken:
        figure.rect(box, _TAKEN)
    legend.draw(figure)
    return figure


def _tip(moment: Moment, variable: int, value: int, level: float) -> str:
    return f"{moment.names.decision(variable, ev.EQUAL, value)}: {level:.0%}"
