"""A bag with its load, over the items that are taken, left out or still open."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial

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

_MARGIN, _LINE, _BAG = 12, 20, 24
# Above the items: a line for the bag, the bag, a line for the incumbent, and the headings.
_HEAD = 4 + _LINE + _BAG + 4 + _LINE + 18
_LOWEST_ROW, _HIGHEST_ROW = 15, 26
# Where each column stands, as a share of the width.
_WEIGHT, _VALUE, _STATUS, _INCUMBENT = 0.31, 0.42, 0.46, 1.0
_TAKEN = 1


def room(replay: Replay) -> Room:
    items = len((replay.model.picture(Knapsack) or Knapsack((), (), (), 0)).variables)
    return Room(Size(300, 170), Size(460, min(700, _HEAD + 8 + 22 * items)))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    hint = state.replay.model.picture(Knapsack)
    assert hint
    marks = _marks(state, hint)
    height = view_options.row_height(len(hint.variables), _HEAD + 4, usual=22)
    height = min(max(height, _LOWEST_ROW), _HIGHEST_ROW)
    rows = view_options.rows(len(hint.variables), height, _HEAD + 4, min(marks, default=None))
    figure = Figure(
        view_options.width or 480, view_options.height or _HEAD + rows.shown * height + 8, rows=rows
    )
    width = max(1, figure.width - 2 * _MARGIN)
    _draw_bag(figure, state, hint, width)
    best = _draw_incumbent(figure, state, hint, width)
    _draw_headings(figure, state, Box(_MARGIN, _HEAD - 18, width, 18))
    lit = view_options.lit_variables(state)
    for line, item in enumerate(rows.numbers):
        box = Box(_MARGIN, _HEAD + line * height, width, height)
        if item in marks or hint.variables[item] in lit:
            fill = marks[item][1] if item in marks else Role.LIT
            figure.rect(Box(box.x - 6, box.y + 0.5, width + 12, height - 1), Style(fill), 4)
        _draw_item(figure, state, hint, item, box, marks[item][0] if item in marks else "")
        if item in best:
            _cell(figure, box, _INCUMBENT, "taken", Role.SOLUTION, "end")
    return figure


def _taken(hint: Knapsack, domains: Sequence[Domain]) -> list[int]:
    return [item for item, x in enumerate(hint.variables) if _status(domains[x]) == "taken"]


def _status(domain: Domain) -> str:
    if domain.size != 1:
        return "open" if domain else "no value left"
    return "taken" if domain.min == _TAKEN else "left out"


def _totals(hint: Knapsack, items: Sequence[int]) -> tuple[int, int]:
    return sum(hint.weights[i] for i in items), sum(hint.values[i] for i in items)


def _marks(state: ReplayState, hint: Knapsack) -> dict[int, tuple[str, Role]]:
    """For each item that the step is about: what to add to its status, and the row's colour."""
    step_marks = marks_of(state)
    step = step_marks.step
    chain = step.chain if isinstance(step, NodeFails) else None
    marks = {}
    for item, x in enumerate(hint.variables):
        domain = state.domains[x]
        if x in step.tested:
            as_tested = "taken" if step.tested[x] == _TAKEN else "left out"
            words = ", tested" if as_tested == _status(domain) else f", tested as {as_tested}"
            marks[item] = words, Role.FAILURE_SOFT if step.is_violated else Role.CHOICE_SOFT
        elif domain and chain and x in chain.consequences:
            marks[item] = ", as the bound needs", Role.CHANGED_SOFT
        elif x == step_marks.dead_end:
            marks[item] = ", a dead end", Role.FAILURE_SOFT
        elif x in step_marks.culprits:
            is_latest = x == step_marks.latest_culprit
            marks[item] = ", the latest culprit" if is_latest else ", a culprit", Role.LIT
        elif x in step_marks.restored:
            marks[item] = " again", Role.CHOICE_SOFT
        elif x in step_marks.removed:
            marks[item] = " now", Role.CHANGED_SOFT if domain else Role.FAILURE_SOFT
    return marks


def _draw_bag(figure: Figure, state: ReplayState, hint: Knapsack, width: float) -> None:
    taken = _taken(hint, state.domains)
    load, value = _totals(hint, taken)
    excess = load - hint.capacity
    words = f"Bag: weight {load} of {hint.capacity}, value {value}"
    if excess > 0:
        words += f". Too heavy by {excess}"
    ink = Role.FAILURE if excess > 0 else Role.INK
    figure.text(_MARGIN, 4 + _LINE / 2, words, 14, ink, bold=True, room=width)

    # Some room is kept beside the bag, so that it seldom has to shrink for what sticks out.
    x = Scale(0, max(hint.capacity * 1.25, load, 1), _MARGIN, _MARGIN + width)
    top = 4 + _LINE
    bag = Box(_MARGIN, top, x(hint.capacity) - _MARGIN, _BAG)
    figure.rect(bag, Style(Role.SHADE, Role.INK, 1.5))
    if excess > 0:
        beyond = Box(bag.right, top, x(load) - bag.right, _BAG)
        figure.rect(beyond, Style(Role.FAILURE, Role.FAILURE, 1.5))
    start = 0
    for item in taken:
        end, variable = start + hint.weights[item], hint.variables[item]
        box = Box(x(start), top + 3, x(end) - x(start), _BAG - 6)
        figure.rect(box, Style(Role.BLUE, Role.PAPER, min(1.5, box.width / 8)), 3)
        name = state.names.variable(variable)
        for label in (f"{name} {hint.weights[item]}", name, str(hint.weights[item])):
            if text.width(label, 12.5) < box.width - 4:
                figure.text(*box.centre, label, 12.5, Role.ON_SERIES, "middle")
                break
        figure.spots.append(Spot(box, Subject("variable", variable), _tip(state, hint, item)))
        start = end


def _solutions(replay: Replay) -> Callable[[int], list[Domain]]:
    """The domains at the event of a solution. The same one is asked for step after step."""
    return lru_cache(4)(lambda position: replay.at(position).domains)


def _draw_incumbent(figure: Figure, state: ReplayState, hint: Knapsack, width: float) -> set[int]:
    """Gives the items in it."""
    title, items, words, ink = _title(state), [], "none yet", Role.MUTED
    if found := state.trace.landmarks.latest_solution(state.position):
        items = _taken(hint, state.replay.derived(_solutions)(found.position))
        load, value = _totals(hint, items)
        words, ink = f"weight {load}, value {value}", Role.SOLUTION
    y = 8 + _BAG + 1.5 * _LINE
    figure.text(_MARGIN, y, f"{title.capitalize()}: {words}", 14, ink, bold=True, room=width)
    return set(items)


def _title(state: ReplayState) -> str:
    return "incumbent" if state.replay.model.objective else "last solution"


def _draw_headings(figure: Figure, state: ReplayState, box: Box) -> None:
    columns: list[tuple[float, str, Anchor]] = [
        (0, "item", "start"),
        (_WEIGHT, "weight", "end"),
        (_VALUE, "value", "end"),
        (_STATUS, "here", "start"),
        (_INCUMBENT, _title(state), "end"),
    ]
    for share, title, anchor in columns:
        figure.text(box.x + share * box.width, box.centre[1] - 1, title, 12, Role.MUTED, anchor)
    figure.line([(box.x, box.bottom - 1), (box.right, box.bottom - 1)], Style(stroke=Role.RULE))


def _draw_item(
    figure: Figure, state: ReplayState, hint: Knapsack, item: int, box: Box, mark: str
) -> None:
    x = hint.variables[item]
    status = _status(state.domains[x])
    ink = Role.MUTED if status == "left out" else Role.INK
    _cell(figure, box, 0, state.names.variable(x), ink, room=box.width * 0.24)
    _cell(figure, box, _WEIGHT, str(hint.weights[item]), ink, "end")
    _cell(figure, box, _VALUE, str(hint.values[item]), ink, "end")
    ink = {"taken": Role.CHOICE, "no value left": Role.FAILURE}.get(status, ink)
    _cell(figure, box, _STATUS, status + mark, ink, room=box.width * 0.44)
    figure.spots.append(Spot(box, Subject("variable", x), _tip(state, hint, item)))


def _cell(
    figure: Figure,
    row: Box,
    share: float,
    words: str,
    ink: Role,
    anchor: Anchor = "start",
    room: float = float("inf"),
) -> None:
    size = min(14.0, row.height * 0.8)
    x, is_bold = row.x + share * row.width, ink is Role.CHOICE
    figure.text(x, row.centre[1], words, size, ink, anchor, is_bold, room)


def _tip(state: ReplayState, hint: Knapsack, item: int) -> Callable[[], str]:
    name = state.names.variable(hint.variables[item])
    return partial(str, f"{name} weighs {hint.weights[item]}, and is worth {hint.values[item]}.")
