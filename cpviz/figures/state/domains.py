"""The domain table: a row for each variable, with a cell for each value or else a bar."""

from cpviz.figures.common.sizes import bounded
from cpviz.figures.common.status_bar import draw_status_bar
from cpviz.figures.common.step_marks import marks_of, shows_tries
from cpviz.figures.common.values import (
    CELL_STYLES,
    CULPRIT,
    TRIED,
    ValueStatus,
    clash_note,
    is_violating,
    value_spot,
    value_status,
    variable_spot,
)
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, Legend, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.domain import Domain
from cpviz.model.expressions import Variable
from cpviz.replay.meaning.failures import Wipeout
from cpviz.replay.meaning.propagation import CallFails
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes
from cpviz.trace.method_info import Trait

_STATUS_BAR, _MARGIN = 30, 10
_LOWEST_ROW, _HIGHEST_ROW = 19, 34

_FROZEN = Style(Role.TEAL, Role.INK, 1.2, dashed=True)
_REMOVED = (ValueStatus.STEP, ValueStatus.NODE, ValueStatus.EARLIER)
# A cell gets at most this much room for the variable that its value clashes with.
_WIDEST_NOTE = 90.0


def room(replay: Replay) -> Room:
    rows = len(replay.model.own_variables)
    return bounded(Size(290, 150), Size(400, 80 + 26 * min(rows, 16)))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    variables = _listed(state, view_options)
    width = view_options.width or 520
    legend = Legend(_keys(state), width)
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


def _keys(state: ReplayState) -> list[Key]:
    """All that this run can show, so that the legend stays still while stepping."""
    header = state.trace.header
    names = {
        ValueStatus.PRESENT: "possible",
        ValueStatus.FIXED: "fixed",
        ValueStatus.STEP: "removed now",
    }
    is_plain = header.propagation == "none" and not header.is_preprocessed
    freezes = header.has_trait(Trait.FREEZES_VARIABLES)
    if freezes or not (is_plain and shows_tries(state.trace)):
        names |= {ValueStatus.NODE: "at this node", ValueStatus.EARLIER: "earlier"}
    if header.has_tree and header.has_details:
        names[ValueStatus.RESTORED] = "restored"
    if shows_tries(state.trace):
        names[ValueStatus.UNTRIED] = "not tried"
        names[ValueStatus.SEARCHED] = "searched"
        names[ValueStatus.FAILED] = "failed, against the variable named" if is_plain else "failed"
    styles = {name: CELL_STYLES[status].box for status, name in names.items()}
    keys = [swatch(name, s._replace(stroke=s.stroke or Role.RULE)) for name, s in styles.items()]
    return [*keys, swatch("frozen", _FROZEN)] if freezes else keys


def _listed(state: ReplayState, view_options: ViewOptions) -> list[Variable]:
    """Helpers stay hidden, but for the objective and one whose emptying fails this node."""
    header = state.trace.header
    own = header.model.own_variables
    step = marks_of(state).step
    # Any other reason is told without the helper, so its row would be a riddle.
    is_named = not isinstance(step, NodeFails | CallFails) or isinstance(step.reason, Wipeout)
    helpers = [
        x
        for x in header.variables[len(own) :]
        if view_options.helpers
        or x.index == header.objective_helper
        or (is_named and not state.domains[x.index])
    ]
    wanted = view_options.name_filter.casefold()
    return [x for x in (*own, *helpers) if wanted in _title(state, x).casefold()]


def _title(state: ReplayState, x: Variable) -> str:
    """The start of a task also has the name by which the chart and the caption know it."""
    name, task = state.names.row(x.index), state.names.task(x.index)
    return name if task in name else f"{name} ({task})"


def _focus(state: ReplayState, variables: list[Variable]) -> int | None:
    """The row to scroll to: the variable that has failed, or else the one last changed."""
    marks = marks_of(state)
    changed = [*marks.removed, *reversed(marks.restored)]
    if not marks.step.changes:
        changed = [change.variable for change in state.node_changes[:1]]
    index = changed[-1] if changed else None
    if (named := max(marks.dead_end, marks.saved)) != codes.NONE:
        index = named
    if state.failure and state.failure.variable >= 0:
        index = state.failure.variable
    return next((row for row, x in enumerate(variables) if x.index == index), None)


class _DomainTable:
    def __init__(
        self, figure: Figure, state: ReplayState, shown: list[Variable], height: float
    ) -> None:
        self.figure, self.state, self.height = figure, state, height
        self.marks = marks_of(state)
        self.size = min(15.0, max(12.0, height * 0.52))
        names = max((text.width(_title(state, x), self.size, True) for x in shown), default=0)
        self.left = _MARGIN + min(names, figure.width * 0.36) + 10
        self.room = figure.width - self.left - _MARGIN
        has_clashes = shows_tries(state.trace) and state.trace.header.propagation == "none"
        self.note_room = min(names, _WIDEST_NOTE) if has_clashes else 0
        # Rows line up value under value wherever that fits.
        narrow = [x for x in shown if self._cell_width([x], x.domain)]
        self.columns = Domain.of(value for x in narrow for value in x.domain)
        self.cell = self._cell_width(narrow, self.columns)

    def draw_row(self, x: Variable, top: float, is_lit: bool) -> None:
        figure, domain = self.figure, self.state.domains[x.index]
        row = Box(4, top, figure.width - 8, self.height)
        marks = self.marks
        is_dead_end = x.index == marks.dead_end
        if not domain:
            figure.rect(row.inset(0.5), Style(Role.FAILURE_SOFT, Role.FAILURE, 1.2), 4)
        elif is_dead_end or x.index == marks.latest_culprit:
            figure.rect(row, Style(None, Role.FAILURE if is_dead_end else Role.BOUND, 1.2), 4)
        elif x.index == marks.saved:
            figure.rect(row, Style(Role.CHANGED_SOFT), 4)
        elif is_lit:
            figure.rect(row, Style(Role.LIT), 4)
        is_helper = x.index >= len(self.state.trace.header.model.own_variables)
        colour = Role.MUTED if is_helper else Role.INK
        if not domain or is_dead_end:
            colour = Role.FAILURE
        elif x.index in marks.culprits:
            colour = Role.BOUND
        is_changed = x.index in marks.removed or x.index in marks.restored
        bold = not domain or is_changed or x.index in (marks.dead_end, marks.latest_culprit)
        room = self.left - _MARGIN - 6
        figure.text(
            _MARGIN, row.centre[1], _title(self.state, x), self.size, colour, bold=bold, room=room
        )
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
        labels = {self.state.names.value(x.index, v) for x in variables for v in x.domain}
        label = max(text.width(words, self.size, True) for words in labels)
        cell = min(self.room / columns.size, max(label + 16 + self.note_room, self.height * 1.45))
        return cell if cell >= label + 6 else 0

    def _draw_cells(self, x: Variable, top: float, columns: Domain, width: float) -> None:
        figure, state = self.figure, self.state
        labels = Figure(0, 0)
        slashes: dict[Style, list[tuple[float, ...]]] = {}
        for column, value in enumerate(columns):
            if value not in x.domain:
                continue
            box = Box(self.left + column * width, top, width, self.height).inset(1.5)
            status = value_status(state, x.index, value)
            style, ink = self._marked_style(status, x, value)
            figure.rect(box, style, 4)
            figure.spots.append(value_spot(state, box, x.index, value))
            label = state.names.value(x.index, value)
            if status in TRIED:
                box = self._draw_clash(labels, box, x.index, value, ink)
            labels.text(*box.centre, label, self.size, ink, "middle", status == ValueStatus.FIXED)
            if status in TRIED or status in _REMOVED:
                slash = box.x + 3, box.bottom - 3, box.right - 3, box.y + 3
                pen = Style(stroke=ink, opacity=0.5)
                if status == ValueStatus.FAILED:
                    pen = Style(stroke=ink if ink == Role.ON_STRONG else Role.FAILURE, line=1.2)
                slashes.setdefault(pen, []).append(slash)
        # Shapes of one kind together are quicker to paint.
        figure.shapes += labels.shapes
        for pen, ends in slashes.items():
            figure.strokes(ends, pen)

    def _draw_clash(self, labels: Figure, box: Box, variable: int, value: int, ink: Role) -> Box:
        """Writes what a tried value clashes with in its cell. Gives what is left for the value."""
        names, tried = self.state.names, self.marks.tried(variable)[value]
        own = text.width(names.value(variable, value), self.size) + 10
        note, size = clash_note(names, tried, box.width - own - 3, self.size - 1)
        if not note:
            return box
        is_latest = self.marks.points_to_the_culprit(tried, variable)
        middle = (box.x + own + box.right - 3) / 2, box.centre[1]
        labels.text(*middle, note, size, Role.BOUND if is_latest else ink, "middle", is_latest)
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
        figure, state, domain = self.figure, self.state, self.state.domains[x.index]
        widest = text.width(f"{x.domain.min}..{x.domain.max}", self.size, True)
        label_room = min(max(widest, 64), self.room * 0.45)
        right = self.left + self.room
        scale = Scale(x.domain.min, x.domain.max + 1, self.left, right - label_room - 8)
        before_node, nothing = state.before_node.get(x.index) or domain, Domain.of(())
        removed = self.marks.removed.get(x.index, nothing)
        restored = self.marks.restored.get(x.index, nothing)
        tried = Domain.of(self.marks.tried(x.index))
        layers = [
            (ValueStatus.EARLIER, x.domain.minus(before_node)),
            (ValueStatus.NODE, before_node.minus(domain).minus(removed)),
            (ValueStatus.UNTRIED, self.marks.set_aside.get(x.index, nothing).minus(removed)),
            (ValueStatus.STEP, removed),
            (ValueStatus.FIXED if domain.size == 1 else ValueStatus.PRESENT, domain),
            *((value_status(state, x.index, value), tried.only(value)) for value in tried),
            (ValueStatus.RESTORED, restored),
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
        if status == ValueStatus.FIXED and x.index == self.marks.latest_culprit:
            return Style(Role.BOUND), Role.ON_STRONG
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
