"""A grid with a variable in each cell: its value once fixed, else the values that it has left."""

from collections.abc import Iterator

import numpy as np

from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.common.placing import (
    Labels,
    clamp,
    fitting_or_nothing,
    picture_room,
    short_forms,
    stride,
    text_size,
)
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.common.values import CULPRIT, is_violating, variable_spot
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.pictures import grid_cells
from cpviz.figures.pictures.grid_cells import CellWriter, needs_of
from cpviz.model.hints.pictures import EMPTY, AtMostOne, Grid
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import Replay, ReplayState

_FRAME, _FAILED_FRAME = Style(None, Role.INK, 2), Style(None, Role.FAILURE, 2)
_PLAIN = Style(None, Role.RULE, 1)
_MEANINGS = {
    Role.RULE: "given",
    Role.CHOICE_SOFT: "fixed",
    Role.CHANGED_SOFT: "narrowed at this node",
    Role.ORANGE: "narrowed now",
    Role.TEAL: "restored",
    Role.FAILURE_SOFT: "in conflict",
    Role.FAILURE: "no value left",
}
_FRAME_KEYS = {
    Role.INK: swatch("this step's constraint", _FRAME),
    Role.FAILURE: swatch("constraint that fails", _FAILED_FRAME),
    Role.BOUND: swatch("culprit", CULPRIT),
}
_LARGEST_CELL, _MARGIN = 110, 5


def room(replay: Replay) -> Room:
    grid, needs = _grid(replay), replay.derived(needs_of)
    rows, columns = len(grid.rows), max(map(len, grid.rows))

    def size(cell: Size, text_size: float, foot: float) -> Size:
        width = _name_width(grid, text_size) + columns * cell.width + 2 * _MARGIN
        return Size(width, _head(grid, text_size) + rows * cell.height + _MARGIN + foot)

    return picture_room(size(needs.least, 12, 28), size(needs.wanted, 16, 68))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    grid, needs = _grid(state.replay), state.replay.derived(needs_of)
    wanted = state.replay.derived(room).wanted
    figure = Figure(
        view_options.width or max(520, wanted.width), view_options.height or max(480, wanted.height)
    )
    rows, columns = len(grid.rows), max(map(len, grid.rows))
    size = text_size(figure)
    name_width, head = min(_name_width(grid, size), figure.width / 4), _head(grid, size)
    fill_keys = {fill: swatch(name, Style(fill)) for fill, name in _meanings(state).items()}
    plain, marked = list(fill_keys.values())[:3], list(fill_keys.values())[3:]
    keys = [*plain, *grid_cells.PLAIN_KEYS, *_FRAME_KEYS.values(), *grid_cells.FOLDED_KEYS, *marked]
    shape = needs.wanted.width / needs.wanted.height
    aspect = (columns * shape + name_width / 40) / rows
    legend = PictureLegend(figure, [], list({key.name: key for key in keys}.values()), aspect)

    area = legend.area
    across = max(1e-9, (area.width - name_width - 2 * _MARGIN) / columns)
    down = max(1e-9, (area.height - head - _MARGIN) / rows)
    # A cell leaves its shape only for its words to fit.
    height = min(down, _LARGEST_CELL, max(across / shape, needs.height_for_words))
    width = min(across, max(height * shape, needs.width_for_words))
    box = Box(
        (area.width + name_width - width * columns) / 2,
        (area.height + head - _MARGIN - height * rows) / 2 + 1,
        width * columns,
        height * rows,
    )
    cells = [
        (index, Box(box.x + j * width, box.y + i * height, width, height))
        for i, row in enumerate(grid.rows)
        for j, index in enumerate(row)
        if index != EMPTY
    ]
    lit = view_options.lit_variables(state)
    scope = _scope_at_work(state, {index for index, _ in cells})
    styles = _styles(state, [index for index, _ in cells], lit, scope)
    # Frames come last, so that no neighbour's edge lies over them.
    for style, (index, cell) in sorted(zip(styles, cells, strict=True), key=lambda c: c[0].line):
        figure.rect(cell.inset(style.line / 2), style)
        figure.spots.append(variable_spot(state, cell, index))
    legend.use(*(fill_keys[style.fill] for style in set(styles) if style.fill in fill_keys))
    for style, (index, _) in zip(styles, cells, strict=True):
        if style.stroke == Role.BOUND or (style.stroke and index in scope):
            legend.use(_FRAME_KEYS[style.stroke])
    if grid.block > 0:
        xs = box.x + width * np.arange(0, columns + 1, grid.block)
        ys = box.y + height * np.arange(0, rows + 1, grid.block)
        figure.segments(xs, box.y, xs, box.bottom, Style(stroke=Role.MUTED, line=1.6))
        figure.segments(box.x, ys, box.right, ys, Style(stroke=Role.MUTED, line=1.6))
    writer = CellWriter(figure, state, legend, Size(width, height), scope | lit)
    for style, (index, cell) in zip(styles, cells, strict=True):
        writer.write(index, cell, style.fill)
    writer.finish()
    _draw_headings(Labels(figure, area), grid, Box(box.x, box.y, width, height), size)
    legend.draw()
    return figure


def _grid(replay: Replay) -> Grid:
    return replay.model.picture(Grid) or Grid(())


def _name_width(grid: Grid, size: float) -> float:
    """The name of a row that begins with a gap stands in that gap."""
    named = zip(grid.row_names, grid.rows, strict=False)
    widths = (text.width(name, size) + 5 for name, row in named if row[:2] != (EMPTY, EMPTY))
    return max(widths, default=0)


def _head(grid: Grid, size: float) -> float:
    return size + 5 if grid.column_names else _MARGIN


def _draw_headings(labels: Labels, grid: Grid, first: Box, size: float) -> None:
    """Each stands next to the first cell of its row or column. `first` is the top left cell."""
    names = grid.column_names[: max(map(len, grid.rows))]
    widest = max((text.width(name, 1) for name in names), default=1) or 1
    size = clamp(min(first.height * 0.8, (first.width - 3) / widest), text.SMALLEST, size)
    for i in range(0, min(len(grid.row_names), len(grid.rows)), stride(first.height, size)):
        j = next((j for j, index in enumerate(grid.rows[i]) if index != EMPTY), 0)
        x, y = first.x + j * first.width - 5, first.y + (i + 0.5) * first.height
        name = fitting_or_nothing(short_forms(grid.row_names[i]), x - 1, size)
        labels.write((x, y), name, size, Role.MUTED, "end")
    for j in range(0, len(names), stride(first.width, widest * size + 2)):
        i = next((i for i, row in enumerate(grid.rows) if j < len(row) and row[j] != EMPTY), 0)
        x = max(first.x + (j + 0.5) * first.width, text.width(names[j], size) / 2 + 2)
        labels.write((x, first.y + i * first.height - size / 2 - 2), names[j], size, Role.MUTED)


def _meanings(state: ReplayState) -> dict[Role, str]:
    """What each fill of a cell means at this step."""
    meanings = _MEANINGS.copy()
    if move_at(state):
        meanings |= {Role.CHOICE_SOFT: "as before", Role.ORANGE: "set", Role.CHANGED_SOFT: "set"}
    if marks_of(state).dead_end >= 0:
        meanings[Role.FAILURE_SOFT] = "dead end"
    return meanings


def _scope_at_work(state: ReplayState, cells: set[int]) -> set[int]:
    """The cells of the step's constraint. To frame the whole of a large grid would tell nothing."""
    constraint, model = marks_of(state).constraint, state.replay.model
    if constraint is None:
        return set()
    scope = {x.index for x in model.constraints[constraint].condition.variables}
    return set() if cells <= scope and not model.picture(AtMostOne) else scope


def _styles(state: ReplayState, cells: list[int], lit: set[int], scope: set[int]) -> list[Style]:
    marks, styles = marks_of(state), []
    for index, fill in zip(cells, _fills(state, cells), strict=True):
        edge = _FRAME if index in lit or index in scope else _PLAIN
        if index in marks.culprits:
            edge = CULPRIT._replace(line=3 if index == marks.latest_culprit else 1.2)
        elif marks.has_failed and index in scope:
            edge = _FAILED_FRAME
        styles.append(Style(fill, edge.stroke, edge.line))
    return styles


def _fills(state: ReplayState, cells: list[int]) -> Iterator[Role]:
    marks, variables, is_solution = marks_of(state), state.replay.model.variables, state.is_solution
    has_violation = marks.is_violated or move_at(state)
    for index in cells:
        domain, is_given = state.domains[index], variables[index].domain.size == 1
        if not domain.size:
            yield Role.FAILURE
        elif index == marks.dead_end or (
            has_violation and not is_given and is_violating(state, index, domain.min)
        ):
            yield Role.FAILURE_SOFT
        elif index in marks.restored:
            yield Role.TEAL
        elif index in state.before_node and not is_solution:
            yield Role.ORANGE if index in marks.removed else Role.CHANGED_SOFT
        elif is_given or domain.size > 1:
            yield Role.RULE if is_given else Role.PAPER
        else:
            yield Role.SOLUTION_SOFT if is_solution else Role.CHOICE_SOFT
