"""The domain table: a row for each variable, with a cell for each value or else a bar."""

from cpviz.figures.common.status_bar import draw_status_bar
from cpviz.figures.common.values import (
    CELL_STYLES,
    ValueStatus,
    is_violating,
    value_spot,
    value_status,
    variable_spot,
)
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Legend, swatch
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.domain import Domain
from cpviz.model.expressions import Variable
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.method_info import Trait

_STATUS_BAR, _MARGIN = 30, 10
_LOWEST_ROW, _HIGHEST_ROW = 19, 34

_FROZEN = Style(Role.TEAL, Role.INK, 1.2, dashed=True)
_KEYS = [
    swatch("possible", CELL_STYLES[ValueStatus.PRESENT].box),
    swatch("removed now", CELL_STYLES[ValueStatus.STEP].box),
    swatch("at this node", CELL_STYLES[ValueStatus.NODE].box),
    swatch("earlier", Style(Role.SHADE, Role.RULE)),
]


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    variables = _listed(state, view_options)
    width = view_options.width or 520
    freezes = state.trace.header.has_trait(Trait.FREEZES_VARIABLES)
    legend = Legend([*_KEYS, swatch("frozen", _FROZEN)] if freezes else _KEYS, width)
    reserved = _STATUS_BAR + legend.height
    fitting = view_options.row_height(len(variables), reserved, usual=28)
    height = min(max(fitting, _LOWEST_ROW), _HIGHEST_ROW)
    rows = view_options.rows(len(variables), height, reserved, _focus(state, variables))
    figure = Figure(width, view_options.height or reserved + rows.shown * height, rows=rows)
    draw_status_bar(figure, state, Box(_MARGIN, 3, width - 2 * _MARGIN, _STATUS_BAR - 7))
    shown = [variables[row] for row in rows.numbers]
    table = _DomainTable(figure, state, shown, height)
    lit = view_options.lit_variables(state)
    for row, variable in enumerate(shown):
        table.draw_row(variable, _STATUS_BAR + row * height, variable.index in lit)
    legend.draw(figure)
    return figure


def _listed(state: ReplayState, view_options: ViewOptions) -> list[Variable]:
    """Helpers stay hidden, but for the objective and one whose emptying fails this node."""
    header = state.trace.header
    own = header.model.own_variables
    helpers = [
        x
        for x in header.variables[len(own) :]
        if view_options.helpers or x.index == header.objective_helper or not state.domains[x.index]
    ]
    wanted = view_options.name_filter.casefold()
    return [x for x in (*own, *helpers) if wanted in x.name.casefold()]


def _focus(state: ReplayState, variables: list[Variable]) -> int | None:
    """The row to scroll to: the variable that has failed, or else the one last changed."""
    changes = state.step_changes or state.node_changes[:1]
    index = changes[-1].variable if changes else None
    if state.failure and state.failure.variable >= 0:
        index = state.failure.variable
    return next((row for row, x in enumerate(variables) if x.index == index), None)


class _DomainTable:
    def __init__(
        self, figure: Figure, state: ReplayState, shown: list[Variable], height: float
    ) -> None:
        self.figure, self.state, self.height = figure, state, height
        self.size = min(15.0, max(12.0, height * 0.52))
        names = max((text.width(x.name, self.size, True) for x in shown), default=0)
        self.left = _MARGIN + min(names, figure.width * 0.36) + 10
        self.room = figure.width - self.left - _MARGIN
        # Rows line up value under value wherever that fits.
        narrow = [x for x in shown if self._cell_width([x], x.domain)]
        self.columns = Domain.of(value for x in narrow for value in x.domain)
        self.cell = self._cell_width(narrow, self.columns)

    def draw_row(self, x: Variable, top: float, is_lit: bool) -> None:
        figure, domain = self.figure, self.state.domains[x.index]
        row = Box(4, top, figure.width - 8, self.height)
        if not domain:
            figure.rect(row.inset(0.5), Style(Role.FAILURE_SOFT, Role.FAILURE, 1.2), 4)
        elif is_lit:
            figure.rect(row, Style(Role.LIT), 4)
        is_helper = x.index >= len(self.state.trace.header.model.own_variables)
        colour = Role.MUTED if is_helper else Role.INK
        if not domain:
            colour = Role.FAILURE
        bold = not domain or x.index in self.state.before_step
        room = self.left - _MARGIN - 6
        figure.text(_MARGIN, row.centre[1], x.name, self.size, colour, bold=bold, room=room)
        figure.spots.append(variable_spot(self.state, row, x.index))
        own_cell = self._cell_width([x], x.domain)
        if not own_cell:
            self._draw_bar(x, top)
        elif self.cell:
            self._draw_cells(x, top, self.columns, self.cell)
        else:
            self._draw_cells(x, top, x.domain, own_cell)

    def _cell_width(self, variables: list[Variable], columns: Domain) -> float:
        """0 if cells for these columns would be too narrow for their labels."""
        # Start times read better as bars, like those of the chart beside them.
        narrowest = 40 if self.state.replay.schedule.tasks else 18
        if not columns or columns.size * narrowest > self.room:
            return 0
        label = max(text.width(x.label(v), self.size, True) for x in variables for v in x.domain)
        cell = min(self.room / columns.size, max(label + 16, self.height * 1.45))
        return cell if cell >= label + 6 else 0

    def _draw_cells(self, x: Variable, top: float, columns: Domain, width: float) -> None:
        figure = self.figure
        state = self.state
        labels = Figure(0, 0)
        slashes: dict[Role, list[tuple[float, ...]]] = {}
        for column, value in enumerate(columns):
            if value not in x.domain:
                continue
            box = Box(self.left + column * width, top, width, self.height).inset(1.5)
            status = value_status(state, x.index, value)
            style, ink = self._style(status, x)
            if is_violating(state, x.index, value):
                style = Style(Role.FAILURE)
                ink = Role.ON_STRONG
            elif state.checked_values.get(x.index) == value:
                style = style._replace(stroke=Role.INK, line=2)
            figure.rect(box, style, 4)
            labels.text(
                *box.centre, x.label(value), self.size, ink, "middle", status == ValueStatus.FIXED
            )
            if status not in (ValueStatus.PRESENT, ValueStatus.FIXED):
                slash = box.x + 3, box.bottom - 3, box.right - 3, box.y + 3
                slashes.setdefault(ink, []).append(slash)
            figure.spots.append(value_spot(state, box, x.index, value))
        # Shapes of one kind together are quicker to paint.
        figure.shapes += labels.shapes
        for ink, ends in slashes.items():
            figure.strokes(ends, Style(stroke=ink, opacity=0.5))

    def _draw_bar(self, x: Variable, top: float) -> None:
        figure, state, domain = self.figure, self.state, self.state.domains[x.index]
        widest = text.width(f"{x.domain.min}..{x.domain.max}", self.size, True)
        label_room = min(max(widest, 64), self.room * 0.45)
        right = self.left + self.room
        scale = Scale(x.domain.min, x.domain.max + 1, self.left, right - label_room - 8)
        before_node = state.before_node.get(x.index) or domain
        before_step = state.before_step.get(x.index) or domain
        layers = [
            (ValueStatus.EARLIER, x.domain.minus(before_node)),
            (ValueStatus.NODE, before_node.minus(before_step)),
            (ValueStatus.STEP, before_step.minus(domain)),
            (ValueStatus.FIXED if domain.size == 1 else ValueStatus.PRESENT, domain),
        ]
        for status, values in layers:
            style, _ = self._style(status, x)
            if status == ValueStatus.PRESENT:
                style = style._replace(stroke=Role.CHOICE)
            if status == ValueStatus.FIXED and is_violating(state, x.index, domain.min):
                style = Style(Role.FAILURE)
            for low, high in _thinned(values, scale):
                width = max(4 if status == ValueStatus.FIXED else 1.5, scale(high + 1) - scale(low))
                box = Box(scale(low), top + self.height * 0.22, width, self.height * 0.56)
                figure.rect(box, style, 2)
                figure.spots.append(value_spot(state, box, x.index, low))
        label = state.names.domain(x.index, domain)
        if len(domain.ranges) > 1 and text.width(label, self.size) > label_room:
            label = f"{domain.size:,} values"
        colour = Role.INK if domain else Role.FAILURE
        middle = top + self.height / 2
        figure.text(right, middle, label, self.size, colour, "end", domain.size < 2, label_room + 6)

    def _style(self, status: ValueStatus, x: Variable) -> tuple[Style, Role]:
        if status == ValueStatus.FIXED and x.index in self.state.frozen:
            return _FROZEN, Role.ON_SERIES
        if status == ValueStatus.FIXED and self.state.is_solution:
            return Style(Role.SOLUTION), Role.ON_STRONG
        if status == ValueStatus.FIXED and self.state.failure:
            return Style(Role.MUTED), Role.ON_STRONG
        return CELL_STYLES[status]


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
