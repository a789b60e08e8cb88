"""Domains as the solver keeps them: an array of values, the place of each, and a size."""

from cpviz.engine.domains.sparse_set import MAX_SPARSE_SPAN
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.replay.meaning.propagation import StateRestored
from cpviz.replay.meaning.search import NodeBranches, SolutionReached
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.rows import SparseArray

_BLOCK, _CELL, _LEFT = 106, 24, 74
_SWAP = Style(stroke=Role.CHANGED, line=1.8)
_SIZE_MARK, _OLD_SIZE_MARK = Style(stroke=Role.INK, line=2.6), _SWAP._replace(dashed=True)


def applies(replay: Replay) -> bool:
    return replay.trace.header.options.get("detail") == "fine" and bool(_sparse_variables(replay))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    variables, earlier = _sparse_variables(state.replay), _before_the_step(state)
    moved = [
        n
        for n, x in enumerate(variables)
        if _array_and_size(state, x) != _array_and_size(earlier, x)
    ]
    rows = view_options.rows(len(variables), _BLOCK, 0, moved[0] if moved else None)
    figure = Figure(
        view_options.width or 560, view_options.height or rows.shown * _BLOCK, rows=rows
    )
    for line, number in enumerate(rows.numbers):
        _draw_set(figure, variables[number], state, earlier, line * _BLOCK)
    return figure


def _sparse_variables(replay: Replay) -> list[Variable]:
    """Those whose range is narrow enough for the solver to keep them as sparse sets."""
    return [x for x in replay.model.variables if x.domain.max - x.domain.min < MAX_SPARSE_SPAN]


def _array_and_size(state: ReplayState, x: Variable) -> tuple[list[int], int]:
    row = state.row(SparseArray, x.index)
    return list(row.values if row else x.domain), state.domains[x.index].size


def _before_the_step(state: ReplayState) -> ReplayState:
    """The state to compare with: before this step, or before this node if the step ends it.

    A swap is recorded one event before the change that it makes, so that is undone too.
    """
    changes = (
        state.node_changes
        if isinstance(step_of(state), NodeBranches | SolutionReached)
        else state.step_changes
    )
    return state.replay.at(max(0, changes[0].position - 2 if changes else state.position - 1))


def _draw_set(
    figure: Figure, x: Variable, state: ReplayState, earlier: ReplayState, top: float
) -> None:
    values, size = _array_and_size(state, x)
    old_values, old_size = _array_and_size(earlier, x)
    labels = {value: state.names.value(x.index, value) for value in values}
    widest = max(34, *(text.width(labels[value], 13) + 10 for value in values))
    width = min((figure.width - _LEFT - 10) / len(values), widest)
    heading = f"{x.name}: size {size}"
    if size != old_size:
        heading += f", was {old_size}"
        if isinstance(step_of(state), StateRestored):
            heading += ". No value moves."
    figure.text(10, top + 12, heading, 13, bold=size != old_size, room=figure.width - 20)
    figure.spots.append(Spot(Box(0, top, figure.width, _BLOCK), Subject("variable", x.index)))
    upper, lower = top + 36, top + 36 + _CELL + 6
    for title, y in (("values", upper), ("positions", lower)):
        figure.text(_LEFT - 8, y + _CELL / 2, title, 12, Role.MUTED, "end")

    def cell(column: int, y: float, label: str, fill: Role, is_new: bool) -> None:
        box = Box(_LEFT + column * width, y, width, _CELL).inset(1)
        figure.rect(box, Style(fill, Role.CHANGED if is_new else None, 1.8), 3)
        ink = Role.INK if fill == Role.CHOICE_SOFT else Role.MUTED
        figure.text(*box.centre, label, min(13, width * 0.7), ink, "middle", room=width)

    for place, value in enumerate(values):
        was = old_values.index(value)
        fill = Role.CHOICE_SOFT if place < size else Role.SHADE
        cell(place, upper, labels[value], fill, is_new=was != place)
        if was < place:
            start, end = (_LEFT + (column + 0.5) * width for column in (was, place))
            path = [(start, upper), (start, upper - 11), (end, upper - 11), (end, upper)]
            figure.arrow(path, _SWAP)
    for column, value in enumerate(x.domain):
        place = values.index(value)
        cell(column, lower, str(place), Role.SHADE, is_new=place != old_values.index(value))
        at = _LEFT + (column + 0.5) * width, lower + _CELL + 6
        figure.text(*at, f"of {labels[value]}", 10, Role.MUTED, "middle", room=width)
    for count, style in ((old_size, _OLD_SIZE_MARK), (size, _SIZE_MARK)):
        border = _LEFT + count * width
        figure.line([(border, upper - 4), (border, upper + _CELL + 2)], style)
