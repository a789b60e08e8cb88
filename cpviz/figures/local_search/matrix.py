"""A table with a row for each variable and a column for each value."""

from collections.abc import Iterator, Sequence

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.domain import Domain
from cpviz.model.expressions import Variable
from cpviz.replay.names import Names
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import ReplayState

MOST_COLUMNS = 64
_MARGIN, _HEAD = 10, 18


def columns_of(variables: Sequence[Variable]) -> list[int]:
    """The values of all these variables. Empty if there would be too many."""
    domains = {x.domain for x in variables}
    if any(domain.size > MOST_COLUMNS for domain in domains):
        return []
    columns = Domain.of(value for domain in domains for value in domain)
    return list(columns) if columns.size <= MOST_COLUMNS else []


def listed(state: ReplayState, view_options: ViewOptions) -> list[Variable]:
    """The variables that pass the viewer's filter."""
    wanted = view_options.name_filter.casefold()
    return [x for x in state.replay.model.own_variables if wanted in x.name.casefold()]


class Matrix:
    """A figure with the headings of such a table drawn. The caller fills in its `cells`.

    `above` and `below` are the pixels to leave free, and `focus` is a variable to scroll to.
    """

    def __init__(
        self,
        state: ReplayState,
        view_options: ViewOptions,
        variables: list[Variable],
        columns: list[int],
        above: float,
        below: float,
        focus: int | None = None,
    ) -> None:
        width = view_options.width or 520
        self._top = above + _HEAD
        names = max((text.width(x.name, 13, True) for x in variables), default=0)
        self._left = _MARGIN + min(names, width * 0.3) + 8
        self.cell = min(64.0, (width - self._left - _MARGIN) / max(1, len(columns)))
        fitting = view_options.row_height(len(variables), self._top + below, usual=26)
        self.height = min(max(fitting, min(17.0, self.cell * 1.6)), 32, self.cell * 1.6)
        self.size = min(13.0, self.height * 0.72)
        place = next((row for row, x in enumerate(variables) if x.index == focus), None)
        rows = view_options.rows(len(variables), self.height, self._top + below, place)
        height = view_options.height or self._top + rows.shown * self.height + below
        self.figure = Figure(width, height, rows=rows)
        self._shown, self._columns = [variables[row] for row in rows.numbers], columns
        self._draw_heads(state, view_options)

    def cells(self) -> Iterator[tuple[Variable, int, Box]]:
        gap = min(1.2, self.cell / 12)
        for row, x in enumerate(self._shown):
            for column, value in enumerate(self._columns):
                if value in x.domain:
                    corner = self._left + column * self.cell, self._top + row * self.height
                    yield x, value, Box(*corner, self.cell, self.height).inset(gap)

    def _draw_heads(self, state: ReplayState, view_options: ViewOptions) -> None:
        figure = self.figure
        lit = view_options.lit_variables(state)
        move = move_at(state)
        in_conflict = move.in_conflict if move else set()
        for row, x in enumerate(self._shown):
            box = Box(4, self._top + row * self.height, figure.width - 8, self.height)
            if x.index in lit:
                figure.rect(box, Style(Role.LIT), 3)
            ink = Role.FAILURE if x.index in in_conflict else Role.INK
            if self.size > 5.5:
                room = self._left - _MARGIN - 4
                bold = x.index in in_conflict
                figure.text(_MARGIN, box.centre[1], x.name, self.size, ink, bold=bold, room=room)
            figure.spots.append(Spot(box, Subject("variable", x.index)))
        labels = [self._label(state.names, value) for value in self._columns]
        widest = max((text.width(label, 11) for label in labels), default=0)
        every = int(min(widest + 5, 30) // self.cell) + 1
        for column in range(0, len(labels), every):
            at = self._left + (column + 0.5) * self.cell, self._top - 9
            figure.text(*at, labels[column], 11, Role.MUTED, "middle", room=self.cell * every)

    def _label(self, names: Names, value: int) -> str:
        """The value's label if all variables agree on it, and else its number."""
        labels = {names.value(x.index, value) for x in self._shown if value in x.domain}
        return labels.pop() if len(labels) == 1 else str(value)
