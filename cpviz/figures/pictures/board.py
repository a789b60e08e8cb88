"""A chessboard: each variable is a row, and its value the column of a queen."""

from itertools import combinations

from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.common.values import (
    CULPRIT,
    ValueStatus,
    clash_note,
    is_violating,
    value_spot,
    value_status,
)
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.geometry import bowed
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import Board
from cpviz.replay.meaning.failures import Wipeout
from cpviz.replay.meaning.propagation import CallFails
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import Replay, ReplayState

# With more squares than this to a side, only the queens are drawn.
_MAX_DETAILED = 40
_CROWN = (
    *((-0.72, 0.78), (-0.62, 0.34), (-0.98, -0.52), (-0.42, -0.06), (-0.36, -0.8), (0.0, -0.14)),
    *((0.36, -0.8), (0.42, -0.06), (0.98, -0.52), (0.62, 0.34), (0.72, 0.78)),
)
_ATTACK = Style(stroke=Role.FAILURE, line=2, opacity=0.6)
_MOVED = Style(stroke=Role.CHANGED, line=2)
# The fill of the square, and its cross.
_REMOVED = {
    ValueStatus.STEP: (Style(Role.ORANGE), Style(stroke=Role.ON_SERIES, line=2)),
    ValueStatus.NODE: (Style(Role.CHANGED_SOFT), Style(stroke=Role.CHANGED, line=2)),
    ValueStatus.EARLIER: (None, Style(stroke=Role.EDGE, line=1.5)),
}


def room(replay: Replay) -> Room:
    count = len((replay.model.picture(Board) or Board(())).variables)
    least, wanted = min(280, 56 + 19 * count), min(700, 80 + 48 * count)
    return Room(Size(280, max(170, least)), Size(max(360, wanted), max(300, wanted)))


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
    board.draw_attacks()
    board.draw_culprits()
    board.draw_move()
    for row, x in enumerate(queens):
        board.draw_queen(row, x)
        board.draw_tries(row, x)
    return figure


def _cross(box: Box) -> list[tuple[float, ...]]:
    return [(box.x, box.y, box.right, box.bottom), (box.x, box.bottom, box.right, box.y)]


class _BoardDrawing:
    def __init__(self, figure: Figure, state: ReplayState, queens: list[Variable]) -> None:
        self.figure, self.state, self.queens = figure, state, queens
        self.marks = marks_of(state)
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
        is_stuck = not domain or x.index == self.marks.dead_end
        if self.size > 7:
            colour = Role.BOUND if x.index in self.marks.culprits else Role.MUTED
            is_bold = is_lit or is_stuck or x.index == self.marks.latest_culprit
            at = strip.x - 7, strip.centre[1]
            colour = Role.FAILURE if is_stuck else colour
            figure.text(*at, x.name, self.size, colour, "end", is_bold, self.name_width)
        if self.is_detailed:
            self._draw_values(row, x)
        if is_lit or is_stuck:
            figure.rect(strip, Style(stroke=Role.FAILURE if is_stuck else Role.INK, line=2.5), 2)

    def _draw_values(self, row: int, x: Variable) -> None:
        """Crosses out those that are removed. Beside a queen, that would add nothing."""
        figure, is_assigned = self.figure, self.state.is_assigned(x.index)
        is_in_turn = x.index == self.marks.in_turn and not self.state.is_solution
        crosses: dict[Style, list[tuple[float, ...]]] = {}
        for value in x.domain:
            square = self.square(row, value)
            figure.spots.append(value_spot(self.state, square, x.index, value))
            status = value_status(self.state, x.index, value)
            if status == ValueStatus.FAILED and is_in_turn:
                figure.rect(square.inset(1), Style(Role.FAILURE_SOFT), 2)
            elif status == ValueStatus.RESTORED:
                figure.rect(square.inset(1), Style(Role.TEAL, opacity=0.6), 2)
            elif status in _REMOVED and not is_assigned:
                fill, cross = _REMOVED[status]
                if fill:
                    figure.rect(square.inset(1), fill, 2)
                crosses.setdefault(cross, []).extend(_cross(square.inset(self.side * 0.36)))
        for cross, strokes in crosses.items():
            figure.strokes(strokes, cross)

    def _has_left(self, x: Variable, value: int) -> bool:
        """Whether its queen has been tried on this square, and is no longer there."""
        is_there = self.state.is_assigned(x.index) and value in self.state.domains[x.index]
        return not is_there and value in self.marks.tried(x.index)

    def draw_tries(self, row: int, x: Variable) -> None:
        """Crosses out each square that its queen has left, over the queen that attacks it."""
        state, marks = self.state, self.marks
        if not self.is_detailed or state.is_solution:
            return
        crosses = []
        for value, tried in marks.tried(x.index).items():
            square = self.square(row, value)
            if not self._has_left(x, value):
                continue
            note, size = clash_note(state.names, tried, self.side - 3, min(15, self.side * 0.38))
            cx, cy = square.centre
            if note:
                is_latest = marks.points_to_the_culprit(tried, x.index)
                ink = Role.INK if x.index == marks.in_turn else Role.MUTED
                ink = Role.BOUND if is_latest else ink
                self.figure.text(cx, cy + self.side * 0.2, note, size, ink, "middle", is_latest)
                cy -= self.side * 0.22
            crosses += _cross(Box.around(cx, cy, self.side * 0.12))
        ink = Role.FAILURE if x.index == marks.in_turn else Role.MUTED
        self.figure.strokes(crosses, Style(stroke=ink, line=1.5))

    def draw_culprits(self) -> None:
        """At a jump: a ring for each culprit, and a line from the latest to what it rules out."""
        marks, rows = self.marks, {x.index: row for row, x in enumerate(self.queens)}
        for culprit in (x for x in marks.culprits if x in rows):
            queen = self.square(rows[culprit], self.state.domains[culprit].min).centre
            is_latest = culprit == marks.latest_culprit
            for value, tried in marks.tried(marks.dead_end).items():
                is_ruled_out = is_latest and marks.points_to_the_culprit(tried, marks.dead_end)
                if is_ruled_out and marks.dead_end in rows:
                    square = self.square(rows[marks.dead_end], value)
                    ray = bowed(queen, square.centre, 0, self.side * 0.5)
                    self.figure.line([queen, *ray[-1:]], CULPRIT)
                    self.figure.rect(square.inset(1.5), CULPRIT, 2)
            ring = CULPRIT._replace(fill=Role.PAPER, line=2.5 if is_latest else 1)
            self.figure.marks(CIRCLE, *queen, self.side * 0.44, ring)

    def draw_check(self) -> None:
        values, holds = self.marks.tested, not self.marks.is_violated
        ends: list[Point] = [
            self.square(row, values[x.index]).centre
            for row, x in enumerate(self.queens)
            if x.index in values
        ]
        if ends:
            style = Style(stroke=Role.SOLUTION if holds else Role.FAILURE, line=3)
            self.figure.line(ends, style._replace(dashed=holds))
            ring = style._replace(fill=Role.PAPER, line=2)
            xs, ys = zip(*ends, strict=True)
            self.figure.marks(CIRCLE, xs, ys, self.side * 0.44, ring)

    def draw_attacks(self) -> None:
        """Where propagation fails: the attack that the caption names, and those between queens.

        It stops at the first empty row, and may by then have placed two queens in one line.
        """
        state, step = self.state, self.marks.step
        if not isinstance(step, NodeFails | CallFails) or step.tested or not self.is_detailed:
            return
        rows = {x.index: row for row, x in enumerate(self.queens)}
        placed = {x: (row, state.domains[x].min) for x, row in rows.items() if state.is_assigned(x)}
        pairs = list(combinations(placed.values(), 2))
        if isinstance(reason := step.reason, Wipeout) and reason.variable in rows:
            attackers = [placed[x] for x in reason.clashes or reason.others if x in placed]
            pairs += [(at, (rows[reason.variable], v)) for at in attackers for v in reason.had]
        attacks = [
            (*self.square(row, column).centre, *self.square(other_row, other_column).centre)
            for (row, column), (other_row, other_column) in pairs
            if abs(column - other_column) in (0, abs(row - other_row))
        ]
        self.figure.strokes(attacks, _ATTACK)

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
        self.figure.strokes(attacks, _ATTACK)

    def draw_queen(self, row: int, x: Variable) -> None:
        state, domain = self.state, self.state.domains[x.index]
        if domain.size == 1 and not self._has_left(x, domain.min):
            colour = Role.CHOICE if x.index in state.before_node else Role.INK
            if is_violating(state, x.index, domain.min):
                colour = Role.FAILURE
            elif x.index == self.marks.latest_culprit:
                colour = Role.BOUND
            style = Style(Role.SOLUTION if state.is_solution else colour)
            if not state.is_assigned(x.index):
                style = Style(stroke=colour, line=1.2)
            centre = self.square(row, domain.min).centre
            self.figure.marks(_CROWN, *centre, max(1.5, self.side * 0.32), style)
