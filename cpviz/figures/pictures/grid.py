"""A grid with a variable in each cell: its value once fixed, else the values that it has left."""

import math

import numpy as np

from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.common.values import CULPRIT, is_violating, variable_spot
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, Legend, draw_column, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Rect, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import EMPTY, AtMostOne, Grid
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import Replay, ReplayState

_FRAME, _FAILED_FRAME = Style(None, Role.INK, 2), Style(None, Role.FAILURE, 2)
_BAR = Style(Role.EDGE)
_MEANINGS = {
    Role.RULE: "given",
    Role.CHOICE_SOFT: "fixed",
    Role.ORANGE: "narrowed now",
    Role.CHANGED_SOFT: "narrowed at this node",
    Role.TEAL: "restored",
    Role.FAILURE_SOFT: "in conflict",
    Role.FAILURE: "no value left",
}
# The room that the legend has, whatever it lists at this step, so that the grid stays still.
_FOOT, _SIDE = 48, 165


def room(replay: Replay) -> Room:
    grid = replay.model.picture(Grid) or Grid(())
    rows, columns = len(grid.rows), max(map(len, grid.rows))
    least = Size(min(440, max(280, 50 + 18 * columns)), min(280, max(170, 50 + 22 * rows)))
    return Room(least, Size(min(800, 150 + 42 * columns), min(700, 90 + 42 * rows)))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    model = state.replay.model
    grid = model.picture(Grid) or Grid(())
    figure = Figure(view_options.width or 520, view_options.height or 480)
    rows, columns = len(grid.rows), max(map(len, grid.rows))
    lit = view_options.lit_variables(state)
    cells = {index for row in grid.rows for index in row} - {EMPTY}
    scope = _scope_at_work(state, cells)
    name_width = min(
        max((text.width(name, 12) + 8 for name in grid.row_names), default=0), figure.width / 4
    )
    head = 16 if grid.column_names else 0
    # The cells of an encoding hold their names, since no row and column would tell them.
    encoding = model.picture(AtMostOne)
    aspect = 1.7 if encoding else 1

    def side_in(area: Box) -> float:
        across = (area.width - name_width - 12) / columns / aspect
        return max(1e-9, min(across, (area.height - head - 8) / rows, 72))

    area = Box(0, 0, figure.width, figure.height - _FOOT)
    beside = Box(0, 0, figure.width - _SIDE, figure.height)
    is_low = side_in(beside) > side_in(area)
    area = beside if is_low else area
    side = side_in(area)
    across = side * aspect
    width, height = across * columns, side * rows
    box = Box(
        (area.width + name_width - width) / 2, (area.height + head - height) / 2, width, height
    )
    for i, row in enumerate(grid.rows):
        for j, index in enumerate(row):
            if index != EMPTY:
                cell = Box(box.x + j * across, box.y + i * side, across, side)
                _draw_cell(figure, state, cell, index, _edge(state, index in lit, index in scope))
    keys = _keys(figure, state, cells, scope)
    _draw_headings(figure, grid, Box(box.x, box.y, across, side), name_width)
    if grid.block > 0:
        xs = box.x + across * np.arange(0, columns + 1, grid.block)
        ys = box.y + side * np.arange(0, rows + 1, grid.block)
        figure.segments(xs, box.y, xs, box.bottom, Style(stroke=Role.MUTED, line=1.6))
        figure.segments(box.x, ys, box.right, ys, Style(stroke=Role.MUTED, line=1.6))
    if is_low:
        draw_column(figure, keys, area.right)
    else:
        Legend(keys, figure.width).draw(figure)
        figure.legend_height = max(figure.legend_height, _FOOT)
    return figure


def _draw_headings(figure: Figure, grid: Grid, first: Box, room: float) -> None:
    """Each stands next to the first cell of its row or column. `first` is the top left cell."""
    for i, (name, row) in enumerate(zip(grid.row_names, grid.rows, strict=False)):
        j = next((j for j, index in enumerate(row) if index != EMPTY), 0)
        at = first.x + j * first.width - 5, first.y + (i + 0.5) * first.height
        figure.text(*at, name, min(12, first.height), Role.MUTED, "end", room=room)
    # Numbers shrink to fit, and words are cut short.
    size = min(12, max(8, first.width * 0.75))
    spread = 2 if len(grid.column_names) == 1 else 1
    for j, name in enumerate(grid.column_names[: max(map(len, grid.rows))]):
        i = next((i for i, row in enumerate(grid.rows) if j < len(row) and row[j] != EMPTY), 0)
        at = first.x + (j + 0.5) * first.width, first.y + i * first.height - 8
        figure.text(*at, name, size, Role.MUTED, "middle", room=first.width * spread)


def _keys(figure: Figure, state: ReplayState, cells: set[int], scope: set[int]) -> list[Key]:
    """For the marks of the cells, which are all that the figure holds so far."""
    styles = {shape.style for shape in figure.shapes if isinstance(shape, Rect)}
    fills = {style.fill for style in styles}
    keys = _TRUTH_KEYS.copy() if any(map(state.names.is_truth, cells)) else []
    if _BAR in styles:
        keys.append(stroke("share of values left", Style(stroke=Role.EDGE, line=3)))
    marks, meanings = marks_of(state), _MEANINGS.copy()
    if move_at(state):
        meanings |= {Role.CHOICE_SOFT: "as before", Role.ORANGE: "set", Role.CHANGED_SOFT: "set"}
    if marks.dead_end in cells:
        meanings[Role.FAILURE_SOFT] = "dead end"
    keys += [swatch(name, Style(fill)) for fill, name in meanings.items() if fill in fills]
    if scope & cells and marks.has_failed:
        keys.append(swatch("constraint that fails", _FAILED_FRAME))
    elif scope & cells:
        keys.append(swatch("this step's constraint", _FRAME))
    if cells.intersection(marks.culprits):
        keys.append(swatch("culprit", CULPRIT))
    return keys


def _scope_at_work(state: ReplayState, cells: set[int]) -> set[int]:
    """The cells of the step's constraint. To frame the whole of a large grid would tell nothing."""
    constraint, model = marks_of(state).constraint, state.replay.model
    if constraint is None:
        return set()
    scope = {x.index for x in model.constraints[constraint].condition.variables}
    return set() if cells <= scope and not model.picture(AtMostOne) else scope


def _edge(state: ReplayState, is_lit: bool, is_in_scope: bool) -> Style:
    if is_in_scope and marks_of(state).has_failed:
        return _FAILED_FRAME
    return _FRAME if is_lit or is_in_scope else Style(None, Role.RULE, 1)


def _draw_truth(figure: Figure, cell: Box, value: bool | None, ink: Role) -> None:
    """A tick, a dash or a question mark: in a whole grid, the words would not stand apart."""
    (x, y), reach = cell.centre, min(cell.height * 0.26, 11)
    if value is None:
        figure.text(x, y, "?", reach * 2, ink, "middle")
    elif value:
        tick = [(x - reach, y), (x - reach * 0.3, y + reach * 0.7), (x + reach, y - reach * 0.8)]
        figure.line(tick, Style(stroke=ink, line=max(1, reach * 0.36)))
    else:
        figure.line([(x - reach * 0.6, y), (x + reach * 0.6, y)], Style(stroke=ink, line=1.2))


def _truth_key(name: str, value: bool | None) -> Key:
    return Key(name, lambda f, x, y: _draw_truth(f, Box.around(x, y, 12), value, Role.INK))


_TRUTH_KEYS = [_truth_key("true", True), _truth_key("false", False), _truth_key("open", None)]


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


def _under_its_name(
    figure: Figure, state: ReplayState, cell: Box, index: int, is_on_series: bool
) -> Box:
    """Names a cell of an encoding, its inputs in bold. Gives the room that is left."""
    encoding = state.replay.model.picture(AtMostOne)
    if not encoding or cell.height < 26:
        return cell
    name, is_input = state.names.variable(index), index in encoding.variables
    size = min(12, (cell.width - 4) / text.width(name, 1, is_input))
    if size < 8:
        name, size = name.rpartition(".")[2], 9
    ink = Role.ON_SERIES if is_on_series else Role.INK if is_input else Role.MUTED
    figure.text(cell.centre[0], cell.y + 9, name, size, ink, "middle", is_input, cell.width - 2)
    return cell._replace(y=cell.y + 10, height=cell.height - 10)


def _draw_cell(figure: Figure, state: ReplayState, cell: Box, index: int, edge: Style) -> None:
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
    style = edge._replace(fill=fill)
    if index in marks.culprits:
        style = CULPRIT._replace(fill=fill, line=3 if index == marks.latest_culprit else 1.2)
    figure.rect(cell.inset(style.line / 2), style, 2)
    initials = {state.names.value(index, v)[:1] for v in x.domain} if x.domain.size <= 9 else ()
    has_short_labels = len(initials) == x.domain.size
    is_on_series = fill in (Role.ORANGE, Role.TEAL)
    has_room = cell.width > 6.5 * math.ceil(math.sqrt(x.domain.size))
    if state.names.is_truth(index) and domain and not (domain.size > 1 and marks.tried(index)):
        value = bool(domain.min) if domain.size == 1 else None
        ink = Role.ON_SERIES if is_on_series else Role.INK if value else Role.MUTED
        _draw_truth(figure, _under_its_name(figure, state, cell, index, is_on_series), value, ink)
    elif domain.size > 1 and has_short_labels and has_room:
        _draw_candidates(figure, state, cell, x, Role.ON_SERIES if is_on_series else Role.MUTED)
    elif domain.size > 1:
        # A bar as long as the share of its values that is left.
        bar = cell.inset(cell.width * 0.15)
        share = bar.width * domain.size / x.domain.size
        figure.rect(Box(bar.x, bar.bottom - bar.height * 0.2, share, bar.height * 0.2), _BAR)
    elif cell.width > 9:
        label = state.names.value(index, domain.min) if domain else "×"
        ink = Role.ON_SERIES if is_on_series else Role.INK if domain else Role.ON_STRONG
        size = min(cell.width * 0.58, max(8, (cell.width - 12) / _widest_label(state, x)))
        if has_short_labels and text.width(label, size, is_given) > cell.width:
            label = label[:1]
        figure.text(*cell.centre, label, size, ink, "middle", is_given, cell.width)
    figure.spots.append(variable_spot(state, cell, index))
