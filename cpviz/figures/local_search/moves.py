"""In place of the domains: what each move would cost, with the chosen and the tabu ones marked."""

from collections.abc import Container
from functools import partial

from cpviz.figures.common.excerpt import excerpt
from cpviz.figures.common.fitting import (
    widest,
)
from cpviz.figures.common.sizes import bounded
from cpviz.figures.common.status_bar import draw_status_bar
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import ONE_LINE, TWO_LINES, Key, Legend, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import CIRCLE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.local_search.matrix import Matrix, columns_of, listed, room_for
from cpviz.model.expressions import Variable
from cpviz.replay.meaning.local_search.weighing import PartOfAMove, listed_under
from cpviz.replay.meaning.local_search.words import cost_text
from cpviz.replay.presenters import step_of
from cpviz.replay.presenters.local_search.moves import move_at, rank
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes
from cpviz.trace.method_info import Trait
from cpviz.trace.records.rows import MoveCost, WeighedMove

_STATUS_BAR, _MARGIN, _ROW = 30, 10, 21
_STYLES = {
    "from": (Style(Role.CHOICE), Role.ON_STRONG),
    "chosen": (Style(Role.ORANGE, Role.INK, 1.8), Role.ON_SERIES),
    "better": (Style(Role.SOLUTION_SOFT, Role.SOLUTION), Role.INK),
    "as good": (Style(Role.CHOICE_SOFT), Role.INK),
    "worse": (Style(Role.LIT), Role.MUTED),
    "tabu": (Style(Role.FAILURE_SOFT, Role.FAILURE, 1.2, dashed=True), Role.FAILURE),
}
_NOT_WEIGHED = Style(stroke=Role.RULE)


def room(replay: Replay) -> Room:
    number = "0000" if replay.model.objective else "00"
    least, wanted = room_for(replay, _STATUS_BAR, TWO_LINES, number)
    # At ease, the legend has a third line.
    return bounded(least, Size(wanted.width, wanted.height + TWO_LINES - ONE_LINE))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    variables, width = listed(state, view_options), view_options.width or 520
    spare = max(TWO_LINES, view_options.height - _STATUS_BAR - 17 - len(variables) * 20)
    below = Legend(_keys(state, width, ()), width, view_options.height, spare).height
    # The names of the keys, as `_keys` knows them, that the picture needs.
    used: set[str] = set()
    if columns := columns_of(variables):
        figure = _draw_matrix(state, view_options, variables, columns, below, used)
    else:
        figure = _draw_list(state, view_options, variables, below, used)
    if (move := move_at(state)) and move.in_conflict:
        used.add("x")
    draw_status_bar(figure, state, Box(_MARGIN, 3, width - 2 * _MARGIN, _STATUS_BAR - 7))
    Legend(_keys(state, width, used), width, view_options.height, spare).draw(figure)
    return figure


def _keys(state: ReplayState, width: float, used: Container[str]) -> list[Key]:
    """`used` has categories of moves, and the samples of the written keys."""

    def written(sample: str, ink: Role, name: str) -> Key:
        def draw_sample(figure: Figure, x: float, y: float) -> None:
            figure.text(x, y, sample, 12, ink, "middle", True)

        return Key(name, draw_sample, sample in used)

    has_tabu, is_wide = state.trace.header.has_trait(Trait.HAS_TABU_LIST), width >= 400
    names = {"from": "value to move from" if is_wide else "moves from"}
    keys = [
        swatch(names.get(name, name), style)._replace(is_in_use=name in used)
        for name, (style, _) in _STYLES.items()
        if has_tabu or name != "tabu"
    ]
    after = "after that move" if is_wide else "after"
    if state.replay.model.objective:
        keys.append(written("n", Role.INK, f"{state.names.objective} {after}"))
        keys.append(written("n!", Role.INK, "violation after it" if is_wide else "violation"))
    else:
        keys.append(written("n", Role.INK, f"violation {after}"))
    conflict = "now in a violated constraint" if is_wide else "in conflict"
    return [*keys, written("x", Role.FAILURE, conflict)]


def _sample_for(number: str) -> str:
    return "n!" if number.endswith("!") else "n"


class _WeighedMoves:
    """The moves as they were weighed, which is from the assignment before this one."""

    def __init__(self, state: ReplayState) -> None:
        self._state, step = state, step_of(state)
        self._weighing = step.weighing if isinstance(step, PartOfAMove) else None
        changes = step.moved if isinstance(step, PartOfAMove) else ()
        best_first = self._weighing.best_first if self._weighing else ()
        # By variable and value, with the best last.
        self.weighed = {(c.variable, c.value): c for c in reversed(best_first)}
        self._before = {change.variable: change.before for change in changes}
        self.chosen = listed_under(changes)

    def focus(self) -> list[int]:
        """The variables to keep in view: those that have moved, or else that of the best move."""
        if self.chosen:
            return sorted(variable for variable, _ in self.chosen)
        return [variable for variable, _ in self.weighed][-1:]

    def value_of(self, x: Variable) -> int | None:
        """The value that the variable had when the moves were weighed."""
        domain = self._before.get(x.index) or self._state.domains[x.index]
        return domain.min if domain.size == 1 else None

    def category(self, x: Variable, value: int) -> str:
        """A key of `_STYLES`. Empty for a move that was not weighed."""
        candidate = self.weighed.get((x.index, value))
        if (x.index, value) in self.chosen:
            return "chosen"
        if value == self.value_of(x):
            return "from"
        if candidate is None or self._weighing is None:
            return ""
        if candidate.is_tabu:
            return "tabu"
        moving, staying = self._rank(candidate.cost), self._rank(self._weighing.staying)
        if moving == staying:
            return "as good"
        return "better" if moving < staying else "worse"

    def _rank(self, cost: MoveCost) -> tuple[int, int]:
        return rank(self._state.replay.model, cost)

    def number(self, candidate: WeighedMove) -> str:
        """With an objective, a move that violates something shows by how much."""
        violation, objective = candidate.cost
        if not self._state.replay.model.objective:
            return str(violation)
        return f"{violation}!" if violation else str(objective)

    def tip(self, x: Variable, value: int) -> str:
        state = self._state
        candidate = self.weighed.get((x.index, value))
        choice = state.names.decision(x.index, codes.EQUAL, value)
        if candidate is None:
            return choice
        notes = ", with the penalties" if self._weighing and self._weighing.has_penalties else ""
        if candidate.is_tabu:
            notes += ". It is tabu"
        return f"{choice} leads to {cost_text(state.names, candidate.cost)}{notes}."


def _draw_matrix(
    state: ReplayState,
    view_options: ViewOptions,
    variables: list[Variable],
    columns: list[int],
    below: float,
    used: set[str],
) -> Figure:
    moves = _WeighedMoves(state)
    matrix = Matrix(state, view_options, variables, columns, _STATUS_BAR, below, moves.focus())
    figure = matrix.figure
    labels = Figure(0, 0)
    numbers = {place: moves.number(candidate) for place, candidate in moves.weighed.items()}
    longest = widest(numbers.values(), 1, True) or 1
    size = max(text.SMALLEST, min(matrix.size, (matrix.cell - 5) / longest))
    for x, value, box in matrix.cells():
        if category := moves.category(x, value):
            style, ink = _STYLES[category]
            number, is_bold = numbers.get((x.index, value), ""), category in ("chosen", "better")
            used.add(category)
            if category == "from" and state.is_solution and not moves.chosen:
                style = Style(Role.SOLUTION)
            figure.rect(box, style, 3)
            if category == "from":
                labels.marks(CIRCLE, *box.centre, min(3, box.width / 5), Style(ink))
            elif number and longest * size <= box.width:
                labels.text(*box.centre, number, size, ink, "middle", is_bold)
                used.add(_sample_for(number))
            figure.spots.append(
                Spot(box, Subject("variable", x.index), partial(moves.tip, x, value))
            )
        elif matrix.cell > 12:
            figure.rect(box, _NOT_WEIGHED, 3)
    figure.shapes += labels.shapes
    return figure


def _draw_list(
    state: ReplayState,
    view_options: ViewOptions,
    variables: list[Variable],
    below: float,
    used: set[str],
) -> Figure:
    """For wide domains: each variable's value, and the best of its moves."""
    moves, width = _WeighedMoves(state), view_options.width or 520
    best: dict[int, list[WeighedMove]] = {}
    for candidate in reversed(moves.weighed.values()):
        best.setdefault(candidate.variable, []).append(candidate)
    moved = {index for index, _ in moves.chosen}
    in_focus = [row for row, x in enumerate(variables) if x.index in moved]
    part = excerpt(view_options, len(variables), _ROW, _STATUS_BAR + below, in_focus)
    figure = Figure(width, view_options.height or _STATUS_BAR + len(part.numbers) * _ROW + below)
    title = state.names.titles.variable
    left = _MARGIN + min(widest(map(title, variables), 13), width * 0.42) + 8

    def label(x: Variable, value: int) -> str:
        words, weighed = state.names.value(x.index, value), moves.weighed.get((x.index, value))
        return f"{words} → {moves.number(weighed)}" if weighed else words

    rows = []
    for x in (variables[number] for number in part.numbers):
        values = [moves.value_of(x), *(v for index, v in moves.chosen if index == x.index)]
        values += (candidate.value for candidate in best.get(x.index, ()))
        rows.append((x, [v for v in dict.fromkeys(values) if v is not None][:4]))
    longest = widest(label(x, value) for x, own in rows for value in own)
    # The present value and the chosen one always have their place.
    across = min(4, max(2, int((width - left - _MARGIN) / (longest + 8))))
    cell = (width - left - _MARGIN) / across
    move = move_at(state)
    in_conflict = move.in_conflict if move else set()
    for row, (x, own) in enumerate(rows):
        top = _STATUS_BAR + row * _ROW
        ink = Role.FAILURE if x.index in in_conflict else Role.INK
        figure.text(_MARGIN, top + _ROW / 2, title(x), 13, ink, room=left - 14)
        for column, value in enumerate(own[:across]):
            box = Box(left + column * cell, top, cell, _ROW).inset(1.2)
            words, category = label(x, value), moves.category(x, value)
            used.add(category)
            if weighed := moves.weighed.get((x.index, value)):
                used.add(_sample_for(moves.number(weighed)))
            style, ink = _STYLES[category]
            figure.rect(box, style, 3)
            figure.text(*box.centre, words, 12, ink, "middle", room=cell - 4)
            figure.spots.append(
                Spot(box, Subject("variable", x.index), partial(moves.tip, x, value))
            )
    part.draw(figure, _STATUS_BAR, _ROW)
    return figure
