"""A grid with a variable in each cell: its value once fixed, else the values that it has left."""

import math

import numpy as np

from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.common.values import CULPRIT, is_violating, variable_spot
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import EMPTY, AtMostOne, Grid
from cpviz.replay.state.replay import ReplayState


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    grid = state.replay.model.picture(Grid) or Grid(())
    figure = Figure(view_options.width or 520, view_options.height or 480)
    columns = max(map(len, grid.rows))
    lit = view_options.lit_variables(state)
    constraint = marks_of(state).constraint
    if constraint is not None and state.replay.model.picture(AtMostOne):
        lit |= {x.index for x in state.replay.model.constraints[constraint].condition.variables}
    name_width = min(
        max((text.width(name, 12) + 8 for name in grid.row_names), default=0), figure.width / 4
    )
    head = 18 if grid.column_names else 0
    side = min(
        (figure.width - name_width - 12) / columns, (figure.height - head - 12) / len(grid.rows), 72
    )
    width = side * columns
    height = side * len(grid.rows)
    box = Box(
        (figure.width + name_width - width) / 2, (figure.height + head - height) / 2, width, height
    )
    for i, row in enumerate(grid.rows):
        for j, index in enumerate(row):
            cell = Box(box.x + j * side, box.y + i * side, side, side)
            if index != EMPTY:
                _draw_cell(figure, state, cell, index, index in lit)
    for i, name in enumerate(grid.row_names[: len(grid.rows)]):
        figure.text(
            box.x - 6,
            box.y + (i + 0.5) * side,
            name,
            min(12, side),
            Role.MUTED,
            "end",
            room=name_width,
        )
    for j, name in enumerate(grid.column_names[:columns]):
        figure.text(box.x + (j + 0.5) * side, box.y - 9, name, 12, Role.MUTED, "middle", room=side)
    if grid.block > 0:
        xs = box.x + side * np.arange(0, columns + 1, grid.block)
        ys = box.y + side * np.arange(0, len(grid.rows) + 1, grid.block)
        figure.segments(xs, box.y, xs, box.bottom, Style(stroke=Role.MUTED, line=1.6))
        figure.segments(box.x, ys, box.right, ys, Style(stroke=Role.MUTED, line=1.6))
    return figure


def _draw_candidates(figure: Figure, state: ReplayState, cell: Box, x: Variable, ink: Role) -> None:
    """Each value has its own place in the cell, as in a sudoku."""
    # A few words go one under the other, and are written out.
    across = (
        1
        if state.names.labels(x.index) and x.domain.size <= 4
        else math.ceil(math.sqrt(x.domain.size))
    )
    width = (cell.width - 2) / across
    height = (cell.width - 2) / math.ceil(x.domain.size / across)
    for place, value in enumerate(x.domain):
        if value in state.domains[x.index]:
            left, top = cell.x + 1 + place % across * width, cell.y + 1 + place // across * height
            label = state.names.value(x.index, value)
            size = min(width * 0.95, height * 0.95, 13)
            words = label if text.width(label, size) <= width else label[:1]
            figure.text(left + width / 2, top + height / 2, words, size, ink, "middle")
            if value in marks_of(state).tried(x.index):
                box = Box(left, top, width, height).inset(1)
                figure.line(
                    [(box.x, box.bottom), (box.right, box.y)], Style(None, Role.FAILURE, 1.5)
                )


def _widest_label(state: ReplayState, x: Variable) -> float:
    labels = state.names.labels(x.index).values() or map(str, (x.domain.min, x.domain.max))
    return max(text.width(label, 1, True) for label in labels)


def _draw_cell(figure: Figure, state: ReplayState, cell: Box, index: int, is_lit: bool) -> None:
    x, domain = state.replay.model.variables[index], state.domains[index]
    is_given, marks = x.domain.size == 1, marks_of(state)
    fill = Role.SOLUTION_SOFT if state.is_solution else Role.CHOICE_SOFT
    if not domain:
        fill = Role.FAILURE
    elif index == marks.dead_end or (not is_given and is_violating(state, index, domain.min)):
        fill = Role.FAILURE_SOFT
    elif index in marks.restored:
        fill = Role.TEAL
    elif index in state.before_node and not state.is_solution:
        fill = Role.ORANGE if index in marks.removed else Role.CHANGED_SOFT
    elif is_given or domain.size > 1:
        fill = Role.RULE if is_given else Role.PAPER
    style = Style(fill, Role.INK, 2) if is_lit else Style(fill, Role.RULE, 1)
    if index in marks.culprits:
        style = CULPRIT._replace(fill=fill, line=3 if index == marks.latest_culprit else 1.2)
    figure.rect(cell.inset(style.line / 2), style, 2)
    initials = {state.names.value(index, v)[:1] for v in x.domain} if x.domain.size <= 9 else ()
    has_short_labels = len(initials) == x.domain.size
    is_on_series = fill in (Role.ORANGE, Role.TEAL)
    has_room = cell.width > 7 * math.ceil(math.sqrt(x.domain.size))
    if domain.size > 1 and has_short_labels and has_room:
        _draw_candidates(figure, state, cell, x, Role.ON_SERIES if is_on_series else Role.MUTED)
    elif domain.size > 1:
        # A bar as long as the share of its values that is left.
        bar = cell.inset(cell.width * 0.15)
        share = bar.width * domain.size / x.domain.size
        figure.rect(
            Box(bar.x, bar.bottom - bar.height * 0.2, share, bar.height * 0.2), Style(Role.EDGE)
        )
    elif cell.width > 9:
        label = state.names.value(index, domain.min) if domain else "×"
        ink = Role.ON_SERIES if is_on_series else Role.INK if domain else Role.ON_STRONG
        size = min(cell.width * 0.58, max(8, (cell.width - 12) / _widest_label(state, x)))
        if has_short_labels and text.width(label, size, is_given) > cell.width:
            label = label[:1]
        figure.text(*cell.centre, label, size, ink, "middle", is_given, cell.width)
    figure.spots.append(variable_spot(state, cell, index))
