"""A grid with a variable in each cell: its value once fixed, else how many values it has left."""

from functools import partial

from cpviz.figures.figure import Figure, Spot, Subject
from cpviz.figures.look import Look
from cpviz.figures.shapes import Box, Style
from cpviz.figures.theme import Role
from cpviz.model.model import Model
from cpviz.model.pictures import Grid
from cpviz.replay.moment import Moment


def hint(model: Model) -> Grid | None:
    return next((p for p in model.pictures if isinstance(p, Grid) and any(p.rows)), None)


def draw(moment: Moment, look: Look) -> Figure:
    rows = (hint(moment.replay.model) or Grid(())).rows
    figure = Figure(look.width or 480, look.height or 480)
    columns, lit = max(map(len, rows)), look.lit_variables(moment)
    side = min((figure.width - 12) / columns, (figure.height - 12) / len(rows), 72)
    left, top = (figure.width - side * columns) / 2, (figure.height - side * len(rows)) / 2
    for i, row in enumerate(rows):
        for j, index in enumerate(row):
            cell = Box(left + j * side, top + i * side, side, side)
            _draw_cell(figure, moment, cell, index, index in lit)
    return figure


def _draw_cell(figure: Figure, moment: Moment, cell: Box, index: int, is_lit: bool) -> None:
    x, domain = moment.replay.model.variables[index], moment.domains[index]
    is_given = x.domain.size == 1
    fill = Role.SOLUTION_SOFT if moment.is_solution else Role.CHOICE_SOFT
    if not domain:
        fill = Role.FAILURE
    elif index in moment.before_node and not moment.is_solution:
        fill = Role.ORANGE if index in moment.before_step else Role.CHANGED_SOFT
    elif is_given or domain.size > 1:
        fill = Role.RULE if is_given else Role.PAPER
    figure.rect(cell.inset(0.5), Style(fill, Role.INK if is_lit else Role.RULE, 1 + is_lit), 2)
    if domain.size > 1:
        # A bar as long as the share of its values that is left.
        bar = cell.inset(cell.width * 0.15)
        share = bar.width * domain.size / x.domain.size
        figure.rect(
            Box(bar.x, bar.bottom - bar.height * 0.2, share, bar.height * 0.2), Style(Role.EDGE)
        )
    elif cell.width > 9:
        label = x.label(domain.min) if domain else "×"
        ink = {Role.FAILURE: Role.ON_STRONG, Role.ORANGE: Role.ON_SERIES}.get(fill, Role.INK)
        figure.text(*cell.centre, label, cell.width * 0.58, ink, "middle", is_given, cell.width)
    tip = partial(str, f"{x.name}: {moment.names.domain(index, domain)}")
    figure.spots.append(Spot(cell, Subject("variable", index), tip))
