"""For path consistency: a matrix of the allowed pairs for every two variables."""

import math
from collections.abc import Sequence
from itertools import combinations, islice
from typing import NamedTuple

from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.common.placing import (
    Labels,
    clamp,
    fitting_or_nothing,
    picture_room,
    short_forms,
    show_paragraph,
    stride,
    text_size,
)
from cpviz.figures.consistency.focus import focus_of
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import SQUARE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.replay.names import Names
from cpviz.replay.presenters.common.network import relations
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.method_info import Trait
from cpviz.trace.records.work import PairRemoved

# With more variables than this, or too little room, only the three of the step are shown.
_MOST_VARIABLES, _MOST_VALUES = 5, 40
_ALLOWED = Style(Role.CHOICE)
_REMOVED = Style(Role.ORANGE, Role.CHANGED, 1.5)
_FORBIDDEN = Style(Role.SHADE, Role.RULE)
_SEARCHED = Style(stroke=Role.FAILURE, line=2)
_PLAIN_KEYS = [swatch("not allowed", _FORBIDDEN), swatch("allowed", _ALLOWED)]
_REMOVAL_KEYS = [swatch("removed now", _REMOVED), swatch("no value in common", _SEARCHED)]
# The side of a cell: from this up it has room for a heading, and from this up for "yes".
_LEAST_SIDE, _SIDE_FOR_WORDS, _LARGEST_SIDE = 13, 23, 130


class _Layout(NamedTuple):
    """How the matrices share the figure. All have cells of one size."""

    side: float
    columns: int
    title_lines: int
    # The room for the values that head the rows.
    margin: float


def applies(replay: Replay) -> bool:
    return replay.trace.header.has_trait(Trait.KEEPS_RELATIONS)


def room(replay: Replay) -> Room:
    variables, size = replay.model.variables, text.SMALLEST
    values = min(max((x.domain.size for x in variables), default=1), _MOST_VALUES)
    name = max((text.width(f"{x.name} →", size, True) for x in variables), default=0)
    matrices = math.comb(len(variables), 2) if 3 < len(variables) <= _MOST_VARIABLES else 3
    columns = max(3, math.ceil(math.sqrt(matrices)))
    least = Size(3 * (max(name, 14 + values * 14) + 12), 90 + values * 14)
    side = clamp(200 / values, 18, 36)
    across, down = max(name, 30 + values * side) + 30, 60 + values * side
    return picture_room(least, Size(columns * across, 48 + math.ceil(matrices / columns) * down))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 620, view_options.height or 420)
    variables, focus, size = state.replay.model.variables, focus_of(state), text_size(figure)
    legend = PictureLegend(figure, _PLAIN_KEYS + _REMOVAL_KEYS)
    partners_of, path, area = relations(state), focus.path, legend.area
    shown = variables
    if len(variables) > _MOST_VARIABLES or (
        len(variables) > 3 and _layout(state.names, variables, area, size).side < _LEAST_SIDE
    ):
        shown = [variables[i] for i in sorted(path or range(3))]
    edges = list(combinations(shown, 2))
    if not edges or not partners_of or max(x.domain.size for x in shown) > _MOST_VALUES:
        show_paragraph(
            figure,
            f"The relations show here once they are listed, for up to {_MOST_VALUES} values each.",
        )
        return figure
    layout = _layout(state.names, shown, area, size)
    width, tall = area.width / layout.columns, area.height / math.ceil(len(edges) / layout.columns)
    for place, (x, y) in enumerate(edges):
        row, column = divmod(place, layout.columns)
        box = Box(column * width, row * tall, width, tall).inset(2)
        if {x.index, y.index} <= set(path):
            is_revised = (x.index, y.index) == path[:2]
            figure.rect(box, Style(Role.CHANGED_SOFT if is_revised else Role.LIT), 6)
        matrix = _Matrix(figure, state.names, box.inset(3), x, y, layout, size)
        matrix.draw(partners_of.get((x.index, y.index), {}), focus.removed_pair)
    legend.use(*_PLAIN_KEYS, *(_REMOVAL_KEYS if focus.removed_pair else ()))
    legend.draw()
    return figure


def _layout(names: Names, variables: list[Variable], area: Box, size: float) -> _Layout:
    """With as many columns as make the cells largest, among those that leave room for the names."""
    count, values = math.comb(len(variables), 2), max(x.domain.size for x in variables)
    labels = (names.value(x.index, v) for x in variables for v in islice(x.domain, _MOST_VALUES))
    label = max(text.width(words, size) for words in labels) + 4
    name = max(text.width(f"{x.name} →", size, True) for x in variables)
    layouts = []
    for columns in range(1, count + 1):
        width, height = area.width / columns - 10, area.height / math.ceil(count / columns) - 10
        lines, margin = 1 if 2 * name + size <= width else 2, min(label, width * 0.4)
        side = min((width - margin) / values, (height - (lines + 1) * size * 1.25) / values)
        # Names that have no room count as cells too small to be read.
        merit = side if name <= width else min(side, _LEAST_SIDE - 1) * width / name
        layouts.append((merit, _Layout(clamp(side, 1, _LARGEST_SIDE), columns, lines, margin)))
    merit, best = max(layouts)
    return best._replace(side=max(1, min(best.side, merit))) if len(variables) > 3 else best


class _Matrix:
    """The values of x go down, and those of y across."""

    def __init__(
        self,
        figure: Figure,
        names: Names,
        box: Box,
        x: Variable,
        y: Variable,
        layout: _Layout,
        size: float,
    ) -> None:
        self.figure, self.names, self.box, self.x, self.y = figure, names, box, x, y
        self.layout, self.side, self.size = layout, layout.side, size
        self.rows, self.columns = list(x.domain), list(y.domain)
        self.head = (layout.title_lines + 1) * size * 1.25
        self.left = box.centre[0] + (layout.margin - len(self.columns) * self.side) / 2
        self.top = box.centre[1] + (self.head - len(self.rows) * self.side) / 2

    def draw(self, partners: dict[int, tuple[int, ...]], removal: PairRemoved | None) -> None:
        x, y, side = self.x.index, self.y.index, self.side
        removed = (removal.first, removal.second) if removal else ()
        self._draw_title()
        self._draw_headings(removed)
        self._draw_cells(partners, removed)
        if removal is None:
            return
        # The row and the column in which a common partner was looked for.
        for variable, value in removed:
            if (variable, removal.through) == (x, y):
                row = self._cell(self.rows.index(value), 0)
                self.figure.rect(row._replace(width=len(self.columns) * side), _SEARCHED, 3)
            elif (variable, removal.through) == (y, x):
                column = self._cell(0, self.columns.index(value))
                self.figure.rect(column._replace(height=len(self.rows) * side), _SEARCHED, 3)

    def _cell(self, row: int, column: int) -> Box:
        return Box(self.left + column * self.side, self.top + row * self.side, self.side, self.side)

    def _draw_title(self) -> None:
        size, room = self.size, self.box.width - text.width(" →", self.size, True)
        down, across = (
            fitting_or_nothing(short_forms(x.name), room, size, True)
            or text.fit(x.name, room, size, True)
            for x in (self.x, self.y)
        )
        lines = [f"{down} ↓", f"{across} →"]
        for number, line in enumerate(lines if self.layout.title_lines > 1 else ["  ".join(lines)]):
            y = self.top - self.head + (number + 0.5) * size * 1.25
            self.figure.text(self.box.centre[0], y, line, size, anchor="middle", bold=True)

    def _labels(self, x: Variable, room: float, size: float) -> list[str]:
        """Words that have no room go by their first letters, if those tell them apart."""
        labels = [self.names.value(x.index, value) for value in x.domain]
        initials = [label[:1] for label in labels]
        is_too_wide = max(text.width(label, size) for label in labels) > room
        are_words = bool(self.names.labels(x.index)) and len(set(initials)) == len(labels)
        return initials if is_too_wide and are_words else labels

    def _draw_headings(self, removed: Sequence[tuple[int, int]]) -> None:
        """Short of room: those of the pair that is removed, and then of every so many."""
        size = clamp(self.side * 0.6, text.SMALLEST, self.size)
        labels = Labels(self.figure, self.box.inset(-3))
        for x, values in ((self.y, self.columns), (self.x, self.rows)):
            is_across = x is self.y
            words = self._labels(x, self.side - 2 if is_across else self.layout.margin - 3, size)
            needed = max(text.width(each, size) for each in words) + 2 if is_across else size
            urgent = [values.index(value) for variable, value in removed if variable == x.index]
            every = range(0, len(values), step := stride(self.side, needed))
            for n in every if step == 1 else dict.fromkeys([*urgent, *every]):
                if is_across:
                    at = self._cell(0, n).centre[0], self.top - size * 0.6
                    labels.write(at, words[n], size, Role.MUTED)
                else:
                    at = self.left - 3, self._cell(n, 0).centre[1]
                    labels.write(at, words[n], size, Role.MUTED, "end")

    def _draw_cells(
        self, partners: dict[int, tuple[int, ...]], removed: Sequence[tuple[int, int]]
    ) -> None:
        figure, side, tiny = self.figure, self.side, dict[Style, list[Point]]()
        size = clamp(side * 0.36, text.SMALLEST, 24)
        for i, a in enumerate(self.rows):
            allowed = set(partners.get(a, ()))
            for j, b in enumerate(self.columns):
                style, ink = (
                    (_ALLOWED, Role.ON_STRONG) if b in allowed else (_FORBIDDEN, Role.MUTED)
                )
                if removed == ((self.x.index, a), (self.y.index, b)):
                    style, ink = _REMOVED, Role.ON_SERIES
                cell = self._cell(i, j)
                if side < _LEAST_SIDE:
                    tiny.setdefault(style, []).append(cell.centre)
                    continue
                figure.rect(cell.inset(side * 0.05), style, 2)
                if side >= _SIDE_FOR_WORDS:
                    # In words, since a 0 or a 1 would read as one of the values.
                    figure.text(*cell.centre, "yes" if b in allowed else "no", size, ink, "middle")
        for style, centres in tiny.items():
            xs, ys = zip(*centres, strict=True)
            figure.marks(SQUARE, xs, ys, side / 2, style)
