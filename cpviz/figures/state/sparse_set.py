"""Domains as the solver keeps them: an array of values, the place of each, and a size."""

from cpviz.engine.domains.sparse_set import MAX_SPARSE_SPAN
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.events import Branch, Restore, SolutionFound
from cpviz.trace.records.rows import SparseArray

_BLOCK, _CELL, _LEFT = 106, 24, 74
_SWAP = Style(stroke=Role.CHANGED, line=1.8)


def applies(replay: Replay) -> bool:
    return replay.trace.header.options.get("detail") == "fine" and bool(_narrow(replay))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    variables, earlier = _narrow(state.replay), _before_the_step(state)
    moved = [n for n, x in enumerate(variables) if _state(state, x) != _state(earlier, x)]
    rows = view_options.rows(len(variables), _BLOCK, 0, moved[0] if moved else None)
    figure = Figure(
        view_options.width or 560, view_options.height or rows.shown * _BLOCK, rows=rows
    )
    for line, number in enumerate(rows.numbers):
        _draw_set(figure, variables[number], state, earlier, line * _BLOCK)
    return figure


def _narrow(replay: Replay) -> list[Variable]:
    return [x for x in replay.model.variables if x.domain.max - x.domain.min < MAX_SPARSE_SPAN]


def _state(state: ReplayState, x: Variable) -> tuple[list[int], int]:
    row = state.row(SparseArray, x.index)
    return list(row.values if row else x.domain), state.domains[x.index].size


def _before_the_step(state: ReplayState) -> ReplayState:
    """The swap is the event before its change. A step that ends a node stands for all of it."""
    changes = (
        state.node_changes
        if isinstance(state.event, Branch | SolutionFound)
        else state.step_changes
    )
    return state.replay.at(max(0, changes[0].position - 2 if changes else state.position - 1))


def _draw_set(
    figure: Figure, x: Variable, state: ReplayState, earlier: ReplayState, top: float
) -> None:
    (values, size), (old_values, old_size) = _state(state, x), _state(earlier, x)
    width = min(
        (figure.width - _LEFT - 10) / len(values),
        max(34, *(text.width(x.label(v), 13) + 10 for v in values)),
    )
    heading = f"{x.name}: size {size}" + f", was {old_size}" * (size != old_size)
    if isinstance(state.event, Restore) and size != old_size:
        heading += ". No value moves."
    figure.text(10, top + 12, heading, 13, bold=size != old_size, room=figure.width - 20)
    figure.spots.append(Spot(Box(0, top, figure.width, _BLOCK), Subject("variable", x.index)))
    array, places = top + 36, top + 36 + _CELL + 6
    for title, y in (("values", array), ("positions", places)):
        figure.text(_LEFT - 8, y + _CELL / 2, title, 12, Role.MUTED, "end")

    def cell(column: int, y: float, label: str, fill: Role, is_new: bool) -> None:
        box = Box(_LEFT + column * width, y, width, _CELL).inset(1)
        figure.rect(box, Style(fill, Role.CHANGED if is_new else None, 1.8), 3)
        ink = Role.INK if fill == Role.CHOICE_SOFT else Role.MUTED
        figure.text(*box.centre, label, min(13, width * 0.7), ink, "middle", room=width)

    for place, value in enumerate(values):
        was = old_values.index(value)
        cell(
            place,
            array,
            x.label(value),
            Role.CHOICE_SOFT if place < size else Role.SHADE,
            was != place,
        )
        if was < place:
            start, end = (_LEFT + (column + 0.5) * width for column in (was, place))
            figure.arrow(
                [(start, array), (start, array - 11), (end, array - 11), (end, array)], _SWAP
            )
    for column, value in enumerate(x.domain):
        cell(
            column,
            places,
            str(place := values.index(value)),
            Role.SHADE,
            place != old_values.index(value),
        )
        figure.text(
            _LEFT + (column + 0.5) * width,
            places + _CELL + 6,
            f"of {x.label(value)}",
            10,
            Role.MUTED,
            "middle",
            room=width,
        )
    for count, style in (
        (old_size, _SWAP._replace(dashed=True)),
        (size, Style(stroke=Role.INK, line=2.6)),
    ):
        figure.line(
            [(_LEFT + count * width, array - 4), (_LEFT + count * width, array + _CELL + 2)], style
        )
