"""Domains as the solver keeps them: an array of values, the place of each, and a size."""

from typing import NamedTuple

from cpviz.engine.domains.sparse_set import MAX_SPARSE_SPAN
from cpviz.figures.common.sizes import bounded
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import Key, Legend, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.replay.meaning.propagation import StateRestored
from cpviz.replay.meaning.search import NodeBranches, SolutionReached
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.events import Fix, TableUpdate
from cpviz.trace.records.rows import SparseArray

_BLOCK, _CELL, _LEFT = 140, 22, 74
# The room above the values for the swaps, and that of a line of indices.
_ARCS, _INDEX = 22, 14
_SWAP = Style(stroke=Role.CHANGED, line=1.8)
_SIZE_MARK, _OLD_SIZE_MARK = Style(stroke=Role.INK, line=2.6), _SWAP._replace(dashed=True)


class Swap(NamedTuple):
    """Two values, and the places that they had."""

    value: int
    other: int
    start: int
    end: int


def applies(replay: Replay) -> bool:
    return replay.trace.header.options.get("detail") == "fine" and bool(_sparse_variables(replay))


def room(replay: Replay) -> Room:
    rows = len(_sparse_variables(replay))
    return bounded(Size(300, 170), Size(460, 30 + 140 * min(rows, 4)))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    variables, earlier = _sparse_variables(state.replay), _before_the_step(state)
    moved = [
        n
        for n, x in enumerate(variables)
        if _array_and_size(state, x) != _array_and_size(earlier, x)
    ]
    width = view_options.width or 560
    legend = Legend(_KEYS, width)
    rows = view_options.rows(len(variables), _BLOCK, legend.height, moved[0] if moved else None)
    figure = Figure(width, view_options.height or rows.shown * _BLOCK + legend.height, rows=rows)
    for line, number in enumerate(rows.numbers):
        _draw_set(figure, variables[number], state, earlier, line * _BLOCK)
    legend.draw(figure)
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
    if state.shown != state.position:
        # The end of a run shows an earlier state, which no step has led to.
        return state
    changes = (
        state.node_changes
        if isinstance(step_of(state), NodeBranches | SolutionReached)
        else state.step_changes
    )
    return state.replay.at(max(0, changes[0].position - 2 if changes else state.position - 1))


def _swaps(x: Variable, state: ReplayState, earlier: ReplayState) -> list[Swap]:
    """Those that have made the array since `earlier`, in order.

    The trace holds only the array after each change, so they are made again as the solver makes
    them: a value that is fixed goes to the front, and one that is removed to the last live place.
    """
    (values, _), (wanted, _) = _array_and_size(earlier, x), _array_and_size(state, x)
    if values == wanted:
        return []
    # An array is recorded just before its change.
    is_ahead = isinstance(state.event, TableUpdate) and state.position + 1 < len(state.trace.events)
    later = state.replay.at(state.position + 1) if is_ahead else state
    swaps = []
    for position, variable, _, before, after in later.node_changes:
        if variable != x.index or position <= earlier.position or not after:
            continue
        if isinstance(state.trace.events.at(position), Fix):
            moves = [(after.min, 0)]
        else:
            moves = [(value, before.size - n) for n, value in enumerate(before.minus(after), 1)]
        for value, place in moves:
            if (start := values.index(value)) != place:
                swaps.append(Swap(value, values[place], start, place))
                values[start], values[place] = values[place], value
    return swaps if values == wanted else []


def _what_happened(labels: dict[int, str], swaps: list[Swap], size: int, old_size: int) -> str:
    if swaps:
        pairs = ", then ".join(f"{labels[one]} with {labels[other]}" for one, other, *_ in swaps)
        return f"Swapped {pairs}."
    if 0 < size < old_size:
        return "No swap is needed: what goes is last already."
    return "What comes back is still just behind the bar." if size > old_size else ""


def _draw_set(
    figure: Figure, x: Variable, state: ReplayState, earlier: ReplayState, top: float
) -> None:
    values, size = _array_and_size(state, x)
    old_values, old_size = _array_and_size(earlier, x)
    swaps = _swaps(x, state, earlier)
    labels = {value: state.names.value(x.index, value) for value in values}
    widest = max(34, *(text.width(labels[value], 13) + 10 for value in values))
    width = min((figure.width - _LEFT - 10) / len(values), widest)
    heading = f"{x.name}: size {size}"
    if size != old_size:
        heading += f", was {old_size}"
        if isinstance(step_of(state), StateRestored):
            heading += ". No value moves."
    figure.text(10, top + 11, heading, 13, bold=size != old_size, room=figure.width - 20)
    if values == old_values or swaps:
        words = _what_happened(labels, swaps, size, old_size)
        figure.text(10, top + 26, words, 12, Role.MUTED, room=figure.width - 20)
    figure.spots.append(Spot(Box(0, top, figure.width, _BLOCK), Subject("variable", x.index)))
    upper = top + 36 + _ARCS
    lower = upper + _CELL + _INDEX + 5
    # Under each array stands what it is indexed by.
    indices, keys = (y + _CELL + _INDEX / 2 for y in (upper, lower))
    for title, y in (("values", upper), ("positions", lower)):
        figure.text(_LEFT - 8, y + _CELL / 2, title, 12, Role.INK, "end")
    for title, y in (("at position", indices), ("of value", keys)):
        figure.text(_LEFT - 8, y, title, 10, Role.MUTED, "end")

    def middle(column: int) -> float:
        return _LEFT + (column + 0.5) * width

    def cell(column: int, y: float, label: str, fill: Role, is_new: bool) -> None:
        box = Box(_LEFT + column * width, y, width, _CELL).inset(1)
        figure.rect(
            box, Style(fill, Role.CHANGED if is_new else Role.RULE, 1.8 if is_new else 1), 3
        )
        ink = Role.MUTED if fill == Role.SHADE else Role.INK
        figure.text(*box.centre, label, min(13, width * 0.7), ink, "middle", room=width)

    for place, value in enumerate(values):
        fill = Role.CHOICE_SOFT if place < size else Role.SHADE
        cell(place, upper, labels[value], fill, is_new=old_values[place] != value)
        figure.text(middle(place), indices, str(place), 10, Role.MUTED, "middle", room=width)
    for column, value in enumerate(x.domain):
        place = values.index(value)
        cell(column, lower, str(place), Role.PAPER, is_new=place != old_values.index(value))
        figure.text(middle(column), keys, labels[value], 10, Role.MUTED, "middle", room=width)
    # Each swap has an arc at its own height, the shortest lowest, so that none lies on another.
    for level, swap in enumerate(sorted(swaps, key=lambda swap: abs(swap.start - swap.end)), 1):
        y = upper - 4 - (_ARCS - 4) * level / max(3, len(swaps))
        ends = middle(swap.start), middle(swap.end)
        for end in ends:
            figure.arrow([(sum(ends) / 2, y), (end, y), (end, upper)], _SWAP)
    for count, style in ((old_size, _OLD_SIZE_MARK), (size, _SIZE_MARK)):
        border = _LEFT + count * width
        figure.line([(border, upper - 2), (border, upper + _CELL + 6)], style)


def _bar_key(name: str, style: Style) -> Key:
    return Key(name, lambda figure, x, y: figure.line([(x, y - 7), (x, y + 7)], style))


_KEYS = [
    swatch("in the domain", Style(Role.CHOICE_SOFT)),
    swatch("removed", Style(Role.SHADE, Role.RULE)),
    _bar_key("size", _SIZE_MARK),
    _bar_key("size before", _OLD_SIZE_MARK),
    stroke("swap", _SWAP),
]
