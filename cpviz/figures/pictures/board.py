"""A chessboard: each variable is a row, and its value the column of a queen."""

from cpviz.figures.common.values import ValueStatus, is_violating, value_spot, value_status
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import Board
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import ReplayState

# With more squares than this to a side, only the queens are drawn.
_MAX_DETAILED = 40
_CROWN = (
    *((-0.72, 0.78), (-0.62, 0.34), (-0.98, -0.52), (-0.42, -0.06), (-0.36, -0.8), (0.0, -0.14)),
    *((0.36, -0.8), (0.42, -0.06), (0.98, -0.52), (0.62, 0.34), (0.72, 0.78)),
)
_MOVED = Style(stroke=Role.CHANGED, line=2)
# The fill of the square, and its cross.
_REMOVED = {
    ValueStatus.STEP: (Style(Role.ORANGE), Style(stroke=Role.ON_SERIES, line=2)),
    ValueStatus.NODE: (Style(Role.CHANGED_SOFT), Style(stroke=Role.CHANGED, line=2)),
    ValueStatus.EARLIER: (None, Style(stroke=Role.EDGE, line=1.5)),
}


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    model = state.trace.header.model
    queens = [model.variables[index] for index in (model.picture(Board) or Board(())).variables]
    figure = Figure(view_options.width or 480, view_options.height or 450)
    board = _BoardDrawing(figure, state, queens)
    board.draw_squares()
    lit = view_options.lit_variables(state)
    for row, x in enumerate(queens):
        board.draw_row(row, x, x.index in lit)
    board.draw_check()
    board.draw_move()
    for row, x in enumerate(queens):
        board.draw_queen(row, x)
    return figure


class _BoardDrawing:
    def __init__(self, figure: Figure, state: ReplayState, queens: list[Variable]) -> None:
        self.figure, self.state, self.queens = figure, state, queens
        self.low = min(x.domain.min for x in queens)
        self.columns = max(x.domain.max for x in queens) - self.low + 1
        self.name_width = min(90.0, max(text.width(x.name, 13) for x in queens) + 10)
        across = (figure.width - self.name_width - 20) / self.columns
        self.side = max(1e-9, min(across, (figure.height - 32) / len(queens), 84))
        width = self.side * self.columns
        height = self.side * len(queens)
        left = max(self.name_width + 8, (figure.width - width) / 2)
        self.box = Box(left, 22 + (figure.height - 32 - height) / 2, width, height)
        self.is_detailed = max(self.columns, len(queens)) <= _MAX_DETAILED
        self.size = min(13.0, self.side * 0.8)

    def square(self, row: int, value: int) -> Box:
        x = self.box.x + (value - self.low) * self.side
        return Box(x, self.box.y + row * self.side, self.side, self.side)

    def draw_squares(self) -> None:
        self.figure.rect(self.box, Style(stroke=Role.EDGE))
        if not self.is_detailed:
            return
        for value in range(self.low, self.low + self.columns):
            for row in range((value - self.low + 1) % 2, len(self.queens), 2):
                self.figure.rect(self.square(row, value), Style(Role.RULE, opacity=0.7))
            label = self.queens[0].label(value)
            at = self.square(0, value).centre[0]
            if text.width(label, self.size) < self.side and self.size > 7:
                self.figure.text(at, self.box.y - 10, label, self.size, Role.MUTED, "middle")

    def draw_row(self, row: int, x: Variable, is_lit: bool) -> None:
        figure, domain = self.figure, self.state.domains[x.index]
        strip = Box(self.box.x, self.box.y + row * self.side, self.box.width, self.side)
        figure.spots.append(Spot(strip, Subject("variable", x.index)))
        if self.size > 7:
            colour = Role.MUTED if domain else Role.FAILURE
            at = strip.x - 7, strip.centre[1]
            figure.text(
                *at, x.name, self.size, colour, "end", is_lit or not domain, self.name_width
            )
        if self.is_detailed:
            self._draw_values(row, x)
        if is_lit or not domain:
            figure.rect(strip, Style(stroke=Role.INK if domain else Role.FAILURE, line=2.5), 2)

    def _draw_values(self, row: int, x: Variable) -> None:
        """Crosses out those that are removed. Beside a queen, that would add nothing."""
        figure, is_assigned = self.figure, self.state.is_assigned(x.index)
        crosses: dict[Style, list[tuple[float, ...]]] = {}
        for value in x.domain:
            square = self.square(row, value)
            figure.spots.append(value_spot(self.state, square, x.index, value))
            status = None if is_assigned else value_status(self.state, x.index, value)
            if status in _REMOVED:
                fill, cross = _REMOVED[status]
                if fill:
                    figure.rect(square.inset(1), fill, 2)
                box = square.inset(self.side * 0.36)
                falling, rising = (
                    (box.x, box.y, box.right, box.bottom),
                    (box.x, box.bottom, box.right, box.y),
                )
                crosses.setdefault(cross, []).extend([falling, rising])
        for cross, strokes in crosses.items():
            figure.strokes(strokes, cross)

    def draw_check(self) -> None:
        check, values = self.state.check, self.state.checked_values
        ends: list[Point] = [
            self.square(row, values[x.index]).centre
            for row, x in enumerate(self.queens)
            if x.index in values
        ]
        if check and ends:
            style = Style(stroke=Role.SOLUTION if check.holds else Role.FAILURE, line=3)
            self.figure.line(ends, style._replace(dashed=check.holds))
            ring = style._replace(fill=Role.PAPER, line=2)
            xs, ys = zip(*ends, strict=True)
            self.figure.marks(CIRCLE, xs, ys, self.side * 0.44, ring)

    def draw_move(self) -> None:
        """Where a local search has just moved a queen from, and which attack each other."""
        state, move = self.state, move_at(self.state)
        if move is None:
            return
        rows = {x.index: row for row, x in enumerate(self.queens)}
        for change in state.node_changes:
            if move.is_a_single_step and change.variable in rows:
                old = self.square(rows[change.variable], change.before.min)
                new = self.square(rows[change.variable], change.after.min)
                self.figure.rect(new.inset(1), Style(Role.CHANGED_SOFT, Role.CHANGED, 2), 2)
                end = new.x if old.x < new.x else new.right, new.centre[1]
                self.figure.arrow([old.centre, end], _MOVED, min(9, self.side / 3))
        attacks = []
        for _, variables in move.conflicts:
            if len(variables) == 2 and all(x in rows for x in variables):
                one, other = (self.square(rows[x], state.domains[x].min) for x in variables)
                attacks.append((*one.centre, *other.centre))
        self.figure.strokes(attacks, Style(stroke=Role.FAILURE, line=2, opacity=0.6))

    def draw_queen(self, row: int, x: Variable) -> None:
        state, domain = self.state, self.state.domains[x.index]
        if domain.size == 1:
            colour = Role.CHOICE if x.index in state.before_node else Role.INK
            if is_violating(state, x.index, domain.min):
                colour = Role.FAILURE
            style = Style(Role.SOLUTION if state.is_solution else colour)
            if not state.is_assigned(x.index):
                style = Style(stroke=colour, line=1.2)
            centre = self.square(row, domain.min).centre
            self.figure.marks(_CROWN, *centre, max(1.5, self.side * 0.32), style)
