"""A table with a row for each variable and a column for each value."""

from collections.abc import Iterator, Sequence

from cpviz.figures.common.excerpt import excerpt
from cpviz.figures.common.fitting import (
    widest,
)
from cpviz.figures.common.sizes import bounded
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.domain import Domain
from cpviz.model.expressions import Variable
from cpviz.replay.names import Names
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import Replay, ReplayState

MOST_COLUMNS = 64
# The most that the names take, as a share of the width.
_NAMES_SHARE = 0.42
_MARGIN, _HEAD = 10, 17
_LOWEST_ROW, _EASY_ROW, _HIGHEST_ROW = 15, 24, 48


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
    title = state.names.titles.variable
    return [x for x in state.replay.model.own_variables if wanted in title(x).casefold()]


def room_for(replay: Replay, above: float, below: float, number: str) -> Room:
    """For a matrix between margins of those heights, whose cells hold text as wide as `number`."""
    variables = replay.model.own_variables
    names = widest(map(replay.names.titles.variable, variables), 13, True) + 2 * _MARGIN + 8
    fixed, columns = above + _HEAD + below, columns_of(variables)
    labels = [
        replay.names.value(x.index, value)
        for x in variables[:16]
        for value in columns
        if value in x.domain
    ]
    cells = len(columns) * (widest([number, *labels], 13, True) + 8)
    return bounded(
        Size(max(290, names / _NAMES_SHARE * 0.8), fixed + min(len(variables), 5) * _LOWEST_ROW),
        Size(max(420, names + cells), fixed + min(len(variables), 17) * _EASY_ROW),
    )


class Matrix:
    """A figure with the headings of such a table drawn. The caller fills in its `cells`.

    `above` and `below` are the pixels to leave free, and `focus` has the variables to keep in view.
    """

    def __init__(
        self,
        state: ReplayState,
        view_options: ViewOptions,
        variables: list[Variable],
        columns: list[int],
        above: float,
        below: float,
        focus: Sequence[int] = (),
    ) -> None:
        width = view_options.width or 520
        self._top = above + _HEAD
        fitting = view_options.row_height(len(variables), self._top + below, usual=26)
        names = widest(map(state.names.titles.variable, variables), 1, True)
        cell = (width - 2 * _MARGIN - 8 - min(names * 13, width * _NAMES_SHARE)) / max(
            1, len(columns)
        )
        self.height = max(_LOWEST_ROW, min(fitting, _HIGHEST_ROW, cell * 1.6))
        size = min(max(13.0, self.height * 0.38), self.height * 0.72, width * 0.3 / max(names, 1))
        self.size = max(text.SMALLEST, size)
        self._left = _MARGIN + min(names * self.size, width * _NAMES_SHARE) + 8
        self.cell = min(96.0, (width - self._left - _MARGIN) / max(1, len(columns)))
        places = {x.index: row for row, x in enumerate(variables)}
        wanted = [places[x] for x in focus if x in places]
        part = excerpt(view_options, len(variables), self.height, self._top + below, wanted)
        height = view_options.height or self._top + len(part.numbers) * self.height + below
        self.figure = Figure(width, height)
        self._shown, self._columns = [variables[row] for row in part.numbers], columns
        self._draw_heads(state, view_options)
        part.draw(self.figure, self._top, self.height)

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
            room, bold = self._left - _MARGIN - 4, x.index in in_conflict
            name = state.names.titles.variable(x)
            figure.text(_MARGIN, box.centre[1], name, self.size, ink, bold=bold, room=room)
            figure.spots.append(Spot(box, Subject("variable", x.index)))
        # A column has its label if that has room after the last one written.
        end, labels = 0.0, [self._label(state.names, value) for value in self._columns]
        every = int(min(widest(labels) + 4, 30) // self.cell) + 1
        for column in range(0, len(labels), every):
            x_at, half = self._left + (column + 0.5) * self.cell, widest([labels[column]]) / 2
            if end <= x_at - half and x_at + half <= figure.width:
                figure.text(
                    x_at, self._top - 8, labels[column], text.SMALLEST, Role.MUTED, "middle"
                )
                end = x_at + half + 3

    def _label(self, names: Names, value: int) -> str:
        """The value's label if all variables agree on it, and else its number."""
        labels = {names.value(x.index, value) for x in self._shown if value in x.domain}
        return labels.pop() if len(labels) == 1 else str(value)
