"""A bag with its load, over the items that are taken, left out or still open."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import accumulate
from typing import NamedTuple

from cpviz.figures.common.placing import (
    Labels,
    clamp,
    fitting_or_nothing,
    picture_room,
    short_forms,
)
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Anchor, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.domain import Domain
from cpviz.model.hints.pictures import Knapsack
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.state.replay import Replay, ReplayState

_MARGIN, _GAP = 10, 8
# As shares of the font size. Above the items are a line for the bag, the bag, a line for the
# incumbent, and the headings.
_LINE, _BAG = 1.5, 1.6
_HEAD = 3 * _LINE + _BAG + 0.2
_LOWEST_ROW, _USUAL_ROW, _HIGHEST_ROW = 1.25, 1.6, 3
# For the status, the incumbent, the gaps and the margins.
_OTHER_COLUMNS = 15
_TAKEN = 1


class _Columns(NamedTuple):
    """Where the names and the numbers end, and where the status begins and must end."""

    name: float
    weight: float
    value: float
    status: float
    status_end: float


class _Mark(NamedTuple):
    """For an item that the step is about: its status at length and in brief, and its colour."""

    wordings: tuple[str, ...]
    fill: Role


def room(replay: Replay) -> Room:
    items, size = len(_hint(replay).variables), text.SMALLEST
    width = (sum(replay.derived(_widths)) + _OTHER_COLUMNS) * size
    least = Size(width, (_HEAD + min(items, 8) * _LOWEST_ROW) * size + 2)
    return picture_room(least, Size(width * 1.6, (_HEAD + items * _USUAL_ROW) * 14 + 2))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    hint = _hint(state.replay)
    marks, count, width = _marks(state, hint), len(hint.variables), view_options.width or 480
    tallest = view_options.height / (_HEAD + count * _USUAL_ROW) if view_options.height else 14
    widest = width / max(32, sum(state.replay.derived(_widths)) + _OTHER_COLUMNS)
    size = clamp(int(min(widest, tallest)), text.SMALLEST, 18)
    head = _HEAD * size
    height = view_options.row_height(count, head + 2, usual=_USUAL_ROW * size)
    height = clamp(height, _LOWEST_ROW * size, _HIGHEST_ROW * size)
    rows = view_options.rows(count, height, head + 2, min(marks, default=None))
    figure = Figure(width, view_options.height or head + rows.shown * height + 8, rows=rows)
    inner, columns = max(1, width - 2 * _MARGIN), _columns(state.replay, width, size)
    _draw_bag(figure, state, hint, inner, size)
    best = _draw_incumbent(figure, state, hint, inner, size)
    _draw_headings(figure, state, columns, head, size)
    lit = view_options.lit_variables(state)
    for line, item in enumerate(rows.numbers):
        box = Box(_MARGIN, head + line * height, inner, height)
        if item in marks or hint.variables[item] in lit:
            fill = marks[item].fill if item in marks else Role.LIT
            figure.rect(Box(box.x - 6, box.y + 0.5, inner + 12, height - 1), Style(fill), 4)
        _draw_item(figure, state, item, box, columns, size, marks.get(item))
        if item in best:
            figure.text(box.right, box.centre[1], "taken", size, Role.SOLUTION, "end")
    return figure


def _hint(replay: Replay) -> Knapsack:
    return replay.model.picture(Knapsack) or Knapsack((), (), (), 0)


def _widths(replay: Replay) -> list[float]:
    """Of the names, the weights and the values with their headings, as shares of the font size."""
    hint = _hint(replay)
    columns = (
        ["item", *map(replay.names.variable, hint.variables)],
        ["weight", *map(str, hint.weights)],
        ["value", *map(str, hint.values)],
    )
    return [max(text.width(words, 1) for words in column) for column in columns]


def _columns(replay: Replay, width: float, size: float) -> _Columns:
    name, weight, value = (ems * size for ems in replay.derived(_widths))
    status_end = width - _MARGIN - text.width("taken", size) - _GAP
    spare = status_end - _MARGIN - weight - value - 3 * _GAP
    name = min(name, max(3 * size, spare - 8 * size))
    gap = _GAP + clamp((spare - name - 14 * size) / 4, 0, 3 * size)
    ends = list(accumulate([_MARGIN + name, gap + weight, gap + value, gap]))
    return _Columns(ends[0], ends[1], ends[2], ends[3], status_end)


def _taken(hint: Knapsack, domains: Sequence[Domain]) -> list[int]:
    return [item for item, x in enumerate(hint.variables) if _status(domains[x]) == "taken"]


def _status(domain: Domain) -> str:
    if domain.size != 1:
        return "open" if domain else "no value left"
    return "taken" if domain.min == _TAKEN else "left out"


def _totals(hint: Knapsack, items: Sequence[int]) -> tuple[int, int]:
    return sum(hint.weights[i] for i in items), sum(hint.values[i] for i in items)


def _marks(state: ReplayState, hint: Knapsack) -> dict[int, _Mark]:
    step_marks = marks_of(state)
    step = step_marks.step
    chain = step.chain if isinstance(step, NodeFails) else None
    marks = {}
    for item, x in enumerate(hint.variables):
        domain = state.domains[x]
        status = _status(domain)
        if x in step.tested:
            as_tested = "taken" if step.tested[x] == _TAKEN else "left out"
            words = (
                f"{status}, tested" if as_tested == status else f"{status}, tested as {as_tested}"
            )
            fill = Role.FAILURE_SOFT if step.is_violated else Role.CHOICE_SOFT
            marks[item] = _Mark((words, f"tested as {as_tested}"), fill)
        elif domain and chain and x in chain.consequences:
            wordings = f"{status}, as the bound needs", f"{status} (bound)"
            marks[item] = _Mark(wordings, Role.CHANGED_SOFT)
        elif x == step_marks.dead_end:
            marks[item] = _Mark((f"{status}, a dead end", "a dead end"), Role.FAILURE_SOFT)
        elif x in step_marks.culprits:
            culprit = "the latest culprit" if x == step_marks.latest_culprit else "a culprit"
            marks[item] = _Mark((f"{status}, {culprit}", culprit), Role.LIT)
        elif x in step_marks.restored:
            marks[item] = _Mark((f"{status} again",), Role.CHOICE_SOFT)
        elif x in step_marks.removed:
            marks[item] = _Mark(
                (f"{status} now",), Role.CHANGED_SOFT if domain else Role.FAILURE_SOFT
            )
    return marks


def _draw_bag(
    figure: Figure, state: ReplayState, hint: Knapsack, width: float, size: float
) -> None:
    taken = _taken(hint, state.domains)
    load, value = _totals(hint, taken)
    excess, weight = load - hint.capacity, f"Bag: weight {load} of {hint.capacity}"
    wordings = [f"{weight}, value {value}", weight]
    if excess > 0:
        too_heavy = f"Too heavy by {excess}"
        wordings = [*(f"{words}. {too_heavy}" for words in wordings), too_heavy]
    words, top = fitting_or_nothing(wordings, width, size, True), _LINE * size
    figure.text(_MARGIN, top / 2, words, size, Role.FAILURE if excess > 0 else Role.INK, bold=True)

    # Some room is kept beside the bag, so that it seldom has to shrink for what sticks out.
    x = Scale(0, max(hint.capacity * 1.25, load, 1), _MARGIN, _MARGIN + width)
    bag = Box(_MARGIN, top, x(hint.capacity) - _MARGIN, _BAG * size)
    figure.rect(bag, Style(Role.SHADE, Role.INK, 1.5))
    if excess > 0:
        beyond = Box(bag.right, top, x(load) - bag.right, bag.height)
        figure.rect(beyond, Style(Role.FAILURE, Role.FAILURE, 1.5))
    start, small = 0, max(text.SMALLEST, size - 2)
    for item in taken:
        end, variable = start + hint.weights[item], hint.variables[item]
        box = Box(x(start), top + 2, x(end) - x(start), bag.height - 4)
        figure.rect(box, Style(Role.BLUE, Role.PAPER, min(1.5, box.width / 8)), 3)
        name = state.names.variable(variable)
        labels = f"{name} {hint.weights[item]}", name, str(hint.weights[item])
        label = fitting_or_nothing(labels, box.width - 4, small)
        figure.text(*box.centre, label, small, Role.ON_SERIES, "middle")
        figure.spots.append(Spot(box, Subject("variable", variable), _tip(state, hint, item)))
        start = end


def _solutions(replay: Replay) -> Callable[[int], list[Domain]]:
    """The domains at the event of a solution. The same one is asked for step after step."""
    return lru_cache(4)(lambda position: replay.at(position).domains)


def _draw_incumbent(
    figure: Figure, state: ReplayState, hint: Knapsack, width: float, size: float
) -> set[int]:
    """Gives the items in it."""
    title, items, totals, ink = _title(state).capitalize(), [], ["none yet"], Role.MUTED
    if found := state.trace.landmarks.latest_solution(state.position):
        items = _taken(hint, state.replay.derived(_solutions)(found.position))
        load, value = _totals(hint, items)
        totals, ink = [f"weight {load}, value {value}", f"value {value}"], Role.SOLUTION
    words = fitting_or_nothing((f"{title}: {each}" for each in totals), width, size, True)
    figure.text(_MARGIN, (1.5 * _LINE + _BAG + 0.2) * size, words, size, ink, bold=True)
    return set(items)


def _title(state: ReplayState) -> str:
    return "incumbent" if state.replay.model.objective else "last solution"


def _draw_headings(
    figure: Figure, state: ReplayState, columns: _Columns, foot: float, size: float
) -> None:
    right, labels = figure.width - _MARGIN, Labels(figure, Box(0, 0, figure.width, foot))
    headings: list[tuple[float, str, Anchor]] = [
        (_MARGIN, "item", "start"),
        (columns.weight, "weight", "end"),
        (columns.value, "value", "end"),
        (columns.status, "here", "start"),
        (right, _title(state), "end"),
    ]
    small = max(text.SMALLEST, size - 2)
    for x, title, anchor in headings:
        labels.write((x, foot - _LINE * size / 2), title, small, Role.MUTED, anchor)
    figure.line([(_MARGIN, foot - 1), (right, foot - 1)], Style(stroke=Role.RULE))


def _draw_item(
    figure: Figure,
    state: ReplayState,
    item: int,
    box: Box,
    columns: _Columns,
    size: float,
    mark: _Mark | None,
) -> None:
    hint, y = _hint(state.replay), box.centre[1]
    x = hint.variables[item]
    status, name = _status(state.domains[x]), state.names.variable(x)
    ink = Role.MUTED if status == "left out" else Role.INK
    # A row without a name would say nothing, so one that has no short form is cut.
    brief = fitting_or_nothing(short_forms(name), columns.name - box.x, size) or name
    figure.text(box.x, y, brief, size, ink, room=columns.name - box.x)
    figure.text(columns.weight, y, str(hint.weights[item]), size, ink, "end")
    figure.text(columns.value, y, str(hint.values[item]), size, ink, "end")
    ink = {"taken": Role.CHOICE, "no value left": Role.FAILURE}.get(status, ink)
    wordings, is_bold = [*(mark.wordings if mark else ()), status], ink is Role.CHOICE
    words = fitting_or_nothing(wordings, columns.status_end - columns.status, size, is_bold)
    figure.text(columns.status, y, words, size, ink, bold=is_bold)
    figure.spots.append(Spot(box, Subject("variable", x), _tip(state, hint, item)))


def _tip(state: ReplayState, hint: Knapsack, item: int) -> Callable[[], str]:
    name = state.names.variable(hint.variables[item])
    return partial(str, f"{name} weighs {hint.weights[item]}, and is worth {hint.values[item]}.")
