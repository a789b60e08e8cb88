"""Draws the rows of the domain table: a name, and a cell for each value or else a bar."""

from collections import defaultdict
from functools import partial

from cpviz.figures.common.fitting import domain_forms, first_fitting
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.common.values import (
    CELL_STYLES,
    CULPRIT,
    TRIED,
    ValueStatus,
    clash_note,
    is_violating,
    tip,
    value_spot,
    value_status,
    variable_spot,
)
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import Box, Rect, Style, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.state.domain_layout import MARGIN, Cells, DomainLayout, title
from cpviz.model.domain import Domain
from cpviz.model.expressions import Variable
from cpviz.replay.state.replay import ReplayState

FROZEN = Style(Role.TEAL, Role.INK, 1.2, dashed=True)
_STRUCK = (ValueStatus.STEP, ValueStatus.NODE, ValueStatus.EARLIER, *TRIED)
_IN_THE_DOMAIN = (ValueStatus.PRESENT, ValueStatus.FIXED)
_GAP = 1.5


class DomainRows:
    """Call `draw` for each row, and then `finish`. `used` then has the statuses on show."""

    def __init__(self, figure: Figure, state: ReplayState, layout: DomainLayout) -> None:
        self.figure, self.state, self.layout = figure, state, layout
        self.marks = marks_of(state)
        self.used: set[ValueStatus] = set()
        # For each failed value that clashes with a variable: whether there was room to name that.
        self._has_note: list[bool] = []
        # Shapes of one kind and style together are quicker to paint.
        self._cells: dict[Style, list[Box]] = defaultdict(list)
        self._slashes: dict[Style, list[tuple[float, ...]]] = defaultdict(list)
        self._labels = Figure(0, 0)

    @property
    def hides_clashes(self) -> bool:
        return bool(self._has_note) and not any(self._has_note)

    def draw(self, x: Variable, top: float, is_lit: bool) -> None:
        self._draw_name(x, Box(4, top, self.figure.width - 8, self.layout.height), is_lit)
        if cells := self.layout.cells(x):
            self._draw_cells(x, top, cells)
        else:
            self._draw_bar(x, top)

    def finish(self) -> None:
        for style, boxes in self._cells.items():
            # Round corners are slow to paint, and on the palest cells they do not show.
            radius = 0 if style == CELL_STYLES[ValueStatus.EARLIER].box else 4
            self.figure.shapes += [Rect(box, style, radius) for box in boxes]
        # Under the labels, so that a value can still be read once it is struck out.
        for pen, ends in self._slashes.items():
            self.figure.strokes(ends, pen)
        self.figure.shapes += self._labels.shapes

    def _draw_name(self, x: Variable, row: Box, is_lit: bool) -> None:
        figure, marks, domain = self.figure, self.marks, self.state.domains[x.index]
        is_dead_end = x.index == marks.dead_end
        if not domain:
            figure.rect(row.inset(0.5), Style(Role.FAILURE_SOFT, Role.FAILURE, 1.2), 4)
        elif is_dead_end or x.index == marks.latest_culprit:
            figure.rect(row, Style(None, Role.FAILURE if is_dead_end else Role.BOUND, 1.2), 4)
        elif x.index == marks.saved:
            figure.rect(row, Style(Role.CHANGED_SOFT), 4)
        elif is_lit:
            figure.rect(row, Style(Role.LIT), 4)
        colour = Role.INK if self.state.names.is_own(x.index) else Role.MUTED
        if not domain or is_dead_end:
            colour = Role.FAILURE
        elif x.index in marks.culprits:
            colour = Role.BOUND
        is_changed = x.index in marks.removed or x.index in marks.restored
        bold = not domain or is_changed or x.index in (marks.dead_end, marks.latest_culprit)
        name, size = title(self.state.replay, x), self.layout.size
        room = self.layout.left_of(x) - MARGIN - 4
        bold = bold and (text.width(name, size, True) <= room or text.width(name, size) > room)
        self._labels.text(MARGIN, row.centre[1], name, size, colour, bold=bold, room=room)
        figure.spots.append(variable_spot(self.state, row, x.index))

    def _layers(self, x: Variable) -> list[tuple[ValueStatus, Domain]]:
        """The values of each status but the tried ones. A later layer covers an earlier one."""
        marks, domain = self.marks, self.state.domains[x.index]
        layers = [
            (ValueStatus.EARLIER, x.domain),
            (ValueStatus.NODE, self.state.before_node.get(x.index)),
            (ValueStatus.UNTRIED, marks.set_aside.get(x.index)),
            (ValueStatus.STEP, marks.removed.get(x.index)),
            (ValueStatus.FIXED if domain.size == 1 else ValueStatus.PRESENT, domain),
            (ValueStatus.RESTORED, marks.restored.get(x.index)),
        ]
        return [(status, values) for status, values in layers if values]

    def _draw_cells(self, x: Variable, top: float, cells: Cells) -> None:
        state, marks, size = self.state, self.marks, self.layout.size
        statuses = {value: status for status, values in self._layers(x) for value in values}
        tried = marks.tried(x.index)
        statuses |= {value: value_status(state, x.index, value) for value in tried}
        is_marked = tried or x.index in marks.tested or x.index == marks.saved
        by_status: dict[ValueStatus, list[int]] = defaultdict(list)
        for value in x.domain:
            by_status[statuses[value]].append(value)
        self.used.update(by_status)
        subject, labels = Subject("variable", x.index), state.names.labels(x.index)
        y, width, height = top + _GAP, cells.width - 2 * _GAP, self.layout.height - 2 * _GAP
        for status, values in by_status.items():
            style, ink = self._style(status, x)
            is_bold, is_struck = status is ValueStatus.FIXED, status in _STRUCK
            pen = _slash_style(status, ink)
            for value in values:
                box = Box(cells.left + cells.columns[value] * cells.width + _GAP, y, width, height)
                tooltip = partial(tip, state, x.index, value)
                self.figure.spots.append(Spot(box, subject, tooltip, None, value))
                own = box
                if is_marked:
                    style, ink = self._marked_style(status, x, value)
                    pen = _slash_style(status, ink)
                    if value in tried:
                        own = self._draw_clash(box, x.index, value, ink)
                self._cells[style].append(box)
                label = text.printable(labels[value]) if value in labels else str(value)
                middle = own.x + own.width / 2, y + height / 2
                self._labels.shapes.append(Text(*middle, label, size, ink, "middle", is_bold))
                if is_struck:
                    slash = own.x + 3, y + height - 3, own.x + own.width - 3, y + 3
                    self._slashes[pen].append(slash)

    def _draw_clash(self, box: Box, variable: int, value: int, ink: Role) -> Box:
        """Writes what a tried value clashes with in its cell. Gives what is left for the value."""
        names, tried = self.state.names, self.marks.tried(variable)[value]
        own = text.width(names.value(variable, value), self.layout.size) + 8
        note, size = clash_note(names, tried, box.width - own - 2, self.layout.size - 1)
        if tried.clashes_with:
            self._has_note.append(bool(note))
        if not note:
            return box
        is_latest = self.marks.points_to_the_culprit(tried, variable)
        middle = (box.x + own + box.right - 2) / 2, box.centre[1]
        ink = Role.BOUND if is_latest else ink
        self._labels.text(*middle, note, size, ink, "middle", is_latest)
        return box._replace(width=own)

    def _marked_style(self, status: ValueStatus, x: Variable, value: int) -> tuple[Style, Role]:
        """The style of a cell, with what this step has to do with it."""
        marks, is_left = self.marks, value in self.state.domains[x.index]
        if is_violating(self.state, x.index, value):
            return Style(Role.FAILURE), Role.ON_STRONG
        style, ink = self._style(status, x)
        tried = marks.tried(x.index).get(value)
        if tried and marks.points_to_the_culprit(tried, x.index):
            return CULPRIT._replace(fill=style.fill), ink
        if tried and value in marks.restored.get(x.index, ()):
            # It is back in the domain, but gets no second try.
            return CELL_STYLES[ValueStatus.RESTORED].box._replace(fill=style.fill), ink
        if marks.tested.get(x.index) == value or (is_left and x.index == marks.saved):
            return style._replace(stroke=Role.INK, line=2), ink
        return style, ink

    def _draw_bar(self, x: Variable, top: float) -> None:
        state, layout, domain = self.state, self.layout, self.state.domains[x.index]
        right = self.figure.width - MARGIN
        room = right - layout.left_of(x)
        if scale := layout.scale(x):
            self._draw_stretches(x, top, scale)
            room = right - scale.end - 3
        label = first_fitting(domain_forms(state.names, x.index, domain), room, layout.size)
        colour, middle = Role.INK if domain else Role.FAILURE, top + layout.height / 2
        self._labels.text(right, middle, label, layout.size, colour, "end", domain.size < 2, room)

    def _draw_stretches(self, x: Variable, top: float, scale: Scale) -> None:
        state, height = self.state, self.layout.height
        layers: list[tuple[ValueStatus, Domain]] = []
        for status, values in self._layers(x):
            # Each keeps only what no later one covers, but the domain is drawn whole.
            layers = [(s, v if s in _IN_THE_DOMAIN else v.minus(values)) for s, v in layers]
            layers.append((status, values))
        tries = [
            (value_status(state, x.index, value), Domain.between(value, value))
            for value in self.marks.tried(x.index)
        ]
        place = len(layers) - (x.index in self.marks.restored)
        for status, values in (*layers[:place], *tries, *layers[place:]):
            style, _ = self._style(status, x)
            if status == ValueStatus.PRESENT:
                style = style._replace(stroke=Role.CHOICE)
            if status == ValueStatus.FIXED and is_violating(state, x.index, values.min):
                style = Style(Role.FAILURE)
            for low, high in _thinned(values, scale):
                self.used.add(status)
                width = max(4 if status == ValueStatus.FIXED else 1.5, scale(high + 1) - scale(low))
                box = Box(scale(low), top + height * 0.22, width, height * 0.56)
                self.figure.rect(box, style, 2)
                self.figure.spots.append(value_spot(state, box, x.index, low))

    def _style(self, status: ValueStatus, x: Variable) -> tuple[Style, Role]:
        if status == ValueStatus.FIXED and x.index == self.marks.latest_culprit:
            return Style(Role.BOUND), Role.ON_STRONG
        if status == ValueStatus.FIXED and x.index in self.state.frozen:
            return FROZEN, Role.ON_SERIES
        if status == ValueStatus.FIXED and self.state.is_solution:
            return Style(Role.SOLUTION), Role.ON_STRONG
        if status == ValueStatus.FIXED and self.state.failure:
            return Style(Role.MUTED), Role.ON_STRONG
        return CELL_STYLES[status]


def _slash_style(status: ValueStatus, ink: Role) -> Style:
    if status is ValueStatus.FAILED and ink != Role.ON_STRONG:
        return Style(stroke=Role.FAILURE, line=1.2, opacity=0.7)
    return Style(stroke=ink, opacity=0.45)


def _thinned(values: Domain, scale: Scale) -> list[tuple[int, int]]:
    """Past a few hundred ranges, gaps too thin to see are closed."""
    if len(values.ranges) < 200:
        return list(values.ranges)
    ranges = [values.ranges[0]]
    for low, high in values.ranges[1:]:
        last_low, last_high = ranges[-1]
        if scale(low) - scale(last_high) < 2:
            ranges[-1] = last_low, high
        else:
            ranges.append((low, high))
    return ranges
