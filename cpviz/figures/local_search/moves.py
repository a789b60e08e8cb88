"""In place of the domains: what each move would cost, with the chosen and the tabu ones marked."""

from functools import partial

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import Legend, swatch
from cpviz.figures.core.shapes import CIRCLE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.local_search.matrix import Matrix, columns_of, listed
from cpviz.figures.state.verdict import draw_verdict
from cpviz.model.expressions import Variable
from cpviz.replay.presenters.local_search.captions import cost_text
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.method_info import Trait
from cpviz.trace.records.events import End
from cpviz.trace.records.rows import WeighedMove

_VERDICT, _MARGIN, _ROW = 30, 10, 21
_STYLES = {
    "from": (Style(Role.CHOICE), Role.ON_STRONG),
    "chosen": (Style(Role.ORANGE, Role.INK, 1.8), Role.ON_SERIES),
    "better": (Style(Role.SOLUTION_SOFT, Role.SOLUTION), Role.INK),
    "as good": (Style(Role.CHOICE_SOFT), Role.INK),
    "worse": (Style(Role.LIT), Role.MUTED),
    "tabu": (Style(Role.FAILURE_SOFT, Role.FAILURE, 1.2, dashed=True), Role.FAILURE),
}
_NOT_WEIGHED = Style(stroke=Role.RULE)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    variables, width = listed(state, view_options), view_options.width or 520
    has_tabu = state.trace.header.has_trait(Trait.HAS_TABU_LIST)
    keys = [swatch(n, style) for n, (style, _) in _STYLES.items() if has_tabu or n != "tabu"]
    legend = Legend(keys, width)
    if columns := columns_of(variables):
        figure = _draw_matrix(state, view_options, variables, columns, legend.height)
    else:
        figure = _draw_list(state, view_options, variables, legend.height)
    draw_verdict(figure, state, Box(_MARGIN, 3, width - 2 * _MARGIN, _VERDICT - 7))
    legend.draw(figure)
    return figure


class _Choices:
    """The moves as they were weighed, which is from the assignment before this one."""

    def __init__(self, state: ReplayState) -> None:
        self._state, self._move = state, move_at(state)
        # By variable and value.
        self.weighed: dict[tuple[int, int], WeighedMove] = {}
        changes = []
        if self._move and not isinstance(state.event, End):
            if self._move.is_a_single_step:
                changes = state.node_changes
            # A whole new assignment leaves nothing of what was weighed before it.
            if self._move.is_a_single_step or not state.node_changes:
                self.weighed = {(c.variable, c.value): c for c in reversed(self._move.candidates)}
        self._left = {change.variable: change.before for change in changes}
        # A swap has two changes. One that turns part of a trip around is known by its first.
        self.chosen = {(c.variable, c.after.min) for c in changes[: 1 if len(changes) > 2 else 2]}

    def value_of(self, x: Variable) -> int | None:
        domain = self._left.get(x.index) or self._state.domains[x.index]
        return domain.min if domain.size == 1 else None

    def kind(self, x: Variable, value: int) -> str:
        """A key of `_STYLES`. Empty for a move that was not weighed."""
        candidate, move = self.weighed.get((x.index, value)), self._move
        if (x.index, value) in self.chosen:
            return "chosen"
        if value == self.value_of(x):
            return "from"
        if candidate is None or move is None or move.weighed is None:
            return ""
        then, now = move.rank(candidate.cost), move.rank(move.weighed.staying)
        verdict = "better" if then < now else "as good" if then == now else "worse"
        return "tabu" if candidate.is_tabu else verdict

    def number(self, candidate: WeighedMove) -> str:
        """With an objective, a move that violates something shows by how much."""
        violation, objective = candidate.cost
        if not self._state.replay.model.objective:
            return str(violation)
        return f"{violation}!" if violation else str(objective)

    def tip(self, x: Variable, value: int) -> str:
        state, candidate = self._state, self.weighed.get((x.index, value))
        choice = state.names.decision(x.index, codes.EQUAL, value)
        if candidate is None:
            return choice
        notes = ", with the penalties" if self._move and self._move.has_penalties else ""
        if candidate.is_tabu:
            notes += ". It is tabu"
        return f"{choice} leads to {cost_text(state, candidate.cost)}{notes}."


def _draw_matrix(
    state: ReplayState,
    view_options: ViewOptions,
    variables: list[Variable],
    columns: list[int],
    below: float,
) -> Figure:
    choices = _Choices(state)
    focus = min(choices.chosen or list(choices.weighed)[-1:], default=(None, 0))[0]
    matrix = Matrix(state, view_options, variables, columns, _VERDICT, below, focus)
    figure, labels = matrix.figure, Figure(0, 0)
    numbers = {place: choices.number(candidate) for place, candidate in choices.weighed.items()}
    widest = max((text.width(number, 1) for number in numbers.values()), default=1)
    size = min(matrix.size, (matrix.cell - 5) / widest)
    for x, value, box in matrix.cells():
        if kind := choices.kind(x, value):
            style, ink = _STYLES[kind]
            if kind == "from" and state.is_solution and not choices.chosen:
                style = Style(Role.SOLUTION)
            figure.rect(box, style, 3)
            if kind == "from":
                labels.marks(CIRCLE, *box.centre, min(3, box.width / 5), Style(ink))
            elif size >= 7:
                number = numbers.get((x.index, value), "")
                labels.text(*box.centre, number, size, ink, "middle", kind in ("chosen", "better"))
            figure.spots.append(
                Spot(box, Subject("variable", x.index), partial(choices.tip, x, value))
            )
        elif matrix.cell > 12:
            figure.rect(box, _NOT_WEIGHED, 3)
    figure.shapes += labels.shapes
    return figure


def _draw_list(
    state: ReplayState, view_options: ViewOptions, variables: list[Variable], below: float
) -> Figure:
    """For wide domains: each variable's value, and the best of its moves."""
    choices, width = _Choices(state), view_options.width or 520
    best: dict[int, list[WeighedMove]] = {}
    for candidate in reversed(choices.weighed.values()):
        best.setdefault(candidate.variable, []).append(candidate)
    moved = {index for index, _ in choices.chosen}
    focus = next((row for row, x in enumerate(variables) if x.index in moved), None)
    rows = view_options.rows(len(variables), _ROW, _VERDICT + below, focus)
    figure = Figure(width, view_options.height or _VERDICT + rows.shown * _ROW + below, rows=rows)
    left, cell = width * 0.26, (width * 0.74 - _MARGIN) / 4
    move = move_at(state)
    in_conflict = move.in_conflict if move else set()
    for row, x in enumerate(variables[number] for number in rows.numbers):
        top, ink = _VERDICT + row * _ROW, Role.FAILURE if x.index in in_conflict else Role.INK
        figure.text(_MARGIN, top + _ROW / 2, x.name, 13, ink, room=left - 14)
        values = [choices.value_of(x), *(v for index, v in choices.chosen if index == x.index)]
        values += (candidate.value for candidate in best.get(x.index, ()))
        for column, value in enumerate([v for v in dict.fromkeys(values) if v is not None][:4]):
            box, words = Box(left + column * cell, top, cell, _ROW).inset(1.2), x.label(value)
            if weighed := choices.weighed.get((x.index, value)):
                words += f" → {choices.number(weighed)}"
            style, ink = _STYLES[choices.kind(x, value)]
            figure.rect(box, style, 3)
            figure.text(*box.centre, words, 12, ink, "middle", room=cell - 4)
            figure.spots.append(
                Spot(box, Subject("variable", x.index), partial(choices.tip, x, value))
            )
    return figure
