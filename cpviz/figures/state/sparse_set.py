"""Domains as the solver keeps them: an array of values, the place of each, and a size."""

from typing import NamedTuple

from cpviz.engine.domains.sparse_set import MAX_SPARSE_SPAN
from cpviz.figures.common.enlarging import add_enlarged, enlargement
from cpviz.figures.common.excerpt import NOTE_HEIGHT, excerpt, some_of
from cpviz.figures.common.fitting import (
    first_fitting,
    widest,
)
from cpviz.figures.common.sizes import bounded
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import ONE_LINE, Key, Legend, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.replay.meaning.propagation import StateRestored
from cpviz.replay.meaning.search import NodeBranches, SolutionReached
from cpviz.replay.names import Names
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.events import Fix, TableUpdate
from cpviz.trace.records.rows import SparseArray
from cpviz.words import count

_BLOCK, _CELL, _LEFT = 134, 21, 74
# The room above the values for the swaps, and that of a line of indices.
_ARCS, _INDEX = 20, 15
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
    variables = _sparse_variables(replay)
    cells = max(x.domain.size * _narrowest_cell(replay.names, x) for x in variables[:200])
    least = Size(min(max(300, _LEFT + cells + 10), 380), _BLOCK + NOTE_HEIGHT + ONE_LINE)
    height = min(len(variables), 4) * _BLOCK + NOTE_HEIGHT + ONE_LINE
    return bounded(least, Size(max(440, _LEFT + cells * 1.3 + 10), height))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    variables, earlier = _sparse_variables(state.replay), _before_the_step(state)
    moved = [
        n
        for n, x in enumerate(variables)
        if _array_and_size(state, x) != _array_and_size(earlier, x)
    ]
    width = view_options.width or 560
    legend = Legend(
        _keys(state, earlier, [variables[n] for n in moved]), width, view_options.height
    )
    part = excerpt(view_options, len(variables), _BLOCK, legend.height, moved)
    figure = Figure(width, view_options.height or len(part.numbers) * _BLOCK + legend.height)
    whole = Size(state.replay.derived(room).wanted.width, len(variables) * _BLOCK)
    factor = enlargement(whole, Size(width, figure.height - legend.height))
    sets = Figure(width / factor, whole.height)
    for line, number in enumerate(part.numbers):
        _draw_set(sets, variables[number], state, earlier, line * _BLOCK)
    add_enlarged(figure, sets, factor)
    part.draw(figure, 0, _BLOCK, "variable")
    legend.draw(figure)
    return figure


def _narrowest_cell(names: Names, x: Variable) -> float:
    labels = (names.value(x.index, value) for value in x.domain)
    return widest([*labels, str(x.domain.size - 1)]) + 5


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


def _what_happened(
    labels: dict[int, str], swaps: list[Swap], size: int, old_size: int
) -> list[str]:
    """The whole wording, and then any briefer ones."""
    if swaps:
        pairs = ", then ".join(f"{labels[one]} with {labels[other]}" for one, other, *_ in swaps)
        return [f"Swapped {pairs}.", f"{count(len(swaps), 'swap')}."]
    if 0 < size < old_size:
        return ["No swap is needed: what goes is last already."]
    return ["What comes back is still just behind the bar." if size > old_size else ""]


def _draw_heading(
    figure: Figure, x: Variable, state: ReplayState, sizes: tuple[int, int], note: str, top: float
) -> None:
    size, old_size = sizes
    forms = [f"{state.names.titles.variable(x)}: size {size}"]
    if size != old_size:
        forms.insert(0, f"{forms[0]}, was {old_size}")
        if isinstance(step_of(state), StateRestored):
            forms.insert(0, f"{forms[0]}. No value moves.")
    room = figure.width - 24 - text.width(note, text.SMALLEST)
    heading = first_fitting(forms, room, 13, True)
    figure.text(10, top + 11, heading, 13, bold=size != old_size, room=room)
    figure.text(figure.width - 10, top + 11, note, text.SMALLEST, Role.MUTED, "end")


def _draw_set(
    figure: Figure, x: Variable, state: ReplayState, earlier: ReplayState, top: float
) -> None:
    values, size = _array_and_size(state, x)
    old_values, old_size = _array_and_size(earlier, x)
    swaps = _swaps(x, state, earlier)
    labels = {value: state.names.value(x.index, value) for value in values}
    # Of arrays that are too long, the cells of the swaps and those beside the bar are shown.
    room = figure.width - _LEFT - 10
    most = int(room / _narrowest_cell(state.names, x) + 1e-6)
    beside = [place for place in (size - 1, size, old_size - 1) if 0 <= place < len(values)]
    swapped = [place for swap in swaps for place in (swap.start, swap.end)]
    places = some_of(len(values), most, [*swapped[:2], *beside, *swapped])
    ordered = list(x.domain)
    columns = some_of(len(values), most, (ordered.index(values[p]) for p in [*swapped, *beside]))
    width = min(room / len(places.numbers), max(34, widest(labels.values(), 13) + 10))
    font = 13 if most > len(values) * 1.1 else text.SMALLEST

    note = f"{len(places.numbers)} of {len(values)} cells" if most < len(values) else ""
    _draw_heading(figure, x, state, (size, old_size), note, top)
    if values == old_values or swaps:
        words = first_fitting(_what_happened(labels, swaps, size, old_size), figure.width - 20)
        figure.text(10, top + 26, words, 12, Role.MUTED, room=figure.width - 20)
    figure.spots.append(Spot(Box(0, top, figure.width, _BLOCK), Subject("variable", x.index)))
    upper = top + 35 + _ARCS
    lower = upper + _CELL + _INDEX + 4
    for title, index, y in (("values", "at position", upper), ("positions", "of value", lower)):
        figure.text(_LEFT - 8, y + _CELL / 2, title, 12, Role.INK, "end")
        figure.text(_LEFT - 8, y + _CELL + _INDEX / 2, index, 12, Role.MUTED, "end")

    def cell(column: int, y: float, label: str, index: str, fill: Role, is_new: bool) -> None:
        """Under it stands what it is indexed by."""
        box = Box(_LEFT + column * width, y, width, _CELL).inset(1)
        figure.rect(
            box, Style(fill, Role.CHANGED if is_new else Role.RULE, 1.8 if is_new else 1), 3
        )
        ink = Role.MUTED if fill == Role.SHADE else Role.INK
        figure.text(*box.centre, label, font, ink, "middle", room=width)
        under = box.centre[0], y + _CELL + _INDEX / 2
        figure.text(*under, index, 12, Role.MUTED, "middle", room=width)

    for column, place in enumerate(places.numbers):
        value, fill = values[place], Role.CHOICE_SOFT if place < size else Role.SHADE
        cell(column, upper, labels[value], str(place), fill, old_values[place] != value)
    for column, value in enumerate(ordered[number] for number in columns.numbers):
        place = values.index(value)
        cell(column, lower, str(place), labels[value], Role.PAPER, old_values[place] != value)
    # Each swap has an arc at its own height, the shortest lowest, so that none lies on another.
    swaps = [swap for swap in swaps if {swap.start, swap.end} <= set(places.numbers)]
    for level, swap in enumerate(sorted(swaps, key=lambda swap: abs(swap.start - swap.end)), 1):
        y = upper - 4 - (_ARCS - 4) * level / max(3, len(swaps))
        ends = [_LEFT + (places.place_of(end) + 0.5) * width for end in (swap.start, swap.end)]
        for end in ends:
            figure.arrow([(sum(ends) / 2, y), (end, y), (end, upper)], _SWAP)
    for length, style in ((old_size, _OLD_SIZE_MARK), (size, _SIZE_MARK)):
        border = _LEFT + places.place_of(length) * width
        figure.line([(border, upper - 2), (border, upper + _CELL + 2)], style)


def _bar_key(name: str, style: Style) -> Key:
    return Key(name, lambda figure, x, y: figure.line([(x, y - 7), (x, y + 7)], style))


def _keys(state: ReplayState, earlier: ReplayState, moved: list[Variable]) -> list[Key]:
    pairs = [(_array_and_size(state, x), _array_and_size(earlier, x)) for x in moved]
    has_swap = any(now[0] != before[0] for now, before in pairs)
    is_resized = any(now[1] != before[1] for now, before in pairs)
    return [
        swatch("in the domain", Style(Role.CHOICE_SOFT)),
        swatch("removed", Style(Role.SHADE, Role.RULE)),
        _bar_key("size", _SIZE_MARK),
        _bar_key("size before", _OLD_SIZE_MARK)._replace(is_in_use=is_resized),
        stroke("swap", _SWAP)._replace(is_in_use=has_swap),
    ]
