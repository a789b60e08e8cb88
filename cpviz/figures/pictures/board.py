"""A chessboard: each variable is a row, and its value the column of a queen."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise

from cpviz.figures.common.picture_keys import clash_wordings
from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.common.placing import (
    Labels,
    clamp,
    fitting_or_nothing,
    picture_room,
    short_forms,
    stride,
    text_box,
    text_size,
)
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.common.values import CULPRIT, ValueStatus, is_violating, value_spot, value_status
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.geometry import between
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.pictures import board_marks
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import Board
from cpviz.replay.meaning.backtracking import TriedValue
from cpviz.replay.meaning.failures import Wipeout
from cpviz.replay.meaning.propagation import CallFails
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import Replay, ReplayState

# With more squares than this to a side, only the queens are drawn.
_MAX_DETAILED = 40
_LARGEST_SQUARE, _ROOM_FOR_CROSS_AND_NOTE = 130, 26


def room(replay: Replay) -> Room:
    queens = _queens(replay)
    names = max(text.width(x.name, text.SMALLEST, True) for x in queens)

    def size(side: float, foot: float) -> Size:
        return Size(names + 24 + side * len(_columns(queens)), 22 + foot + side * len(queens))

    return picture_room(size(20, 28), size(50, 68))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    queens = _queens(state.replay)
    figure = Figure(view_options.width or 480, view_options.height or 490)
    board = _BoardDrawing(figure, state, queens)
    board.draw_squares()
    lit = view_options.lit_variables(state)
    board.draw_headings(lit)
    for row, x in enumerate(queens):
        board.draw_row(row, x, x.index in lit)
    board.draw_check()
    board.draw_attacks()
    board.draw_culprits()
    board.draw_move()
    board.draw_queens()
    for row, x in enumerate(queens):
        board.draw_tries(row, x)
    board.legend.draw()
    return figure


def _queens(replay: Replay) -> list[Variable]:
    board = replay.model.picture(Board) or Board(())
    return [replay.model.variables[index] for index in board.variables]


def _columns(queens: list[Variable]) -> range:
    return range(min(x.domain.min for x in queens), max(x.domain.max for x in queens) + 1)


def _runs_through(line: tuple[float, ...], box: Box) -> bool:
    x0, y0, x1, y1 = line
    steps = math.ceil(math.hypot(x1 - x0, y1 - y0) / 4) + 1
    return any(box.contains(*between((x0, y0), (x1, y1), n / steps)) for n in range(steps + 1))


class _BoardDrawing:
    def __init__(self, figure: Figure, state: ReplayState, queens: list[Variable]) -> None:
        self.figure, self.state, self.queens = figure, state, queens
        self.marks, self.columns = marks_of(state), _columns(queens)
        rows, columns = len(queens), self.columns.stop - self.columns.start
        self.legend = PictureLegend(figure, [], board_marks.KEYS, aspect=(columns + 0.6) / rows)
        area = self.legend.area
        rough_side = min(area.width / columns, area.height / rows)
        self.size = clamp(round(rough_side / 4), text_size(figure), 18)
        head = self.size + 6
        widest = max(text.width(x.name, self.size, True) for x in queens)
        self.name_width = min(widest, figure.width / 3)
        margin = self.name_width + 10
        across, down = (area.width - margin - 6) / columns, (area.height - head - 4) / rows
        self.side = max(1e-9, min(across, down, _LARGEST_SQUARE))
        width, height = self.side * columns, self.side * rows
        left = max(margin, (area.width - width) / 2)
        self.box = Box(left, head + (area.height - head - 4 - height) / 2, width, height)
        self.is_detailed = max(columns, rows) <= _MAX_DETAILED
        # Those that cross the board, as x1, y1, x2, y2.
        self.lines: list[tuple[float, ...]] = []

    def square(self, row: int, value: int) -> Box:
        x = self.box.x + (value - self.columns.start) * self.side
        return Box(x, self.box.y + row * self.side, self.side, self.side)

    def draw_squares(self) -> None:
        self.figure.rect(self.box, Style(stroke=Role.EDGE))
        if not self.is_detailed:
            return
        dark = Style(Role.RULE, opacity=0.7)
        for column, value in enumerate(self.columns):
            for row in range((column + 1) % 2, len(self.queens), 2):
                self.figure.rect(self.square(row, value), dark)

    def _is_stuck(self, x: Variable) -> bool:
        return not self.state.domains[x.index] or x.index == self.marks.dead_end

    def draw_headings(self, lit: set[int]) -> None:
        """Short of room: those of the rows that this step is about, and of every so many."""
        marks, size = self.marks, clamp(self.side * 0.8, text.SMALLEST, self.size)
        labels = Labels(self.figure, self.legend.area)
        label = self.queens[0].label
        widest = max(text.width(label(v), size) for v in (self.columns[0], self.columns[-1]))
        for value in self.columns[:: stride(self.side, widest + 3)]:
            at = self.square(0, value).centre[0], self.box.y - size / 2 - 3
            labels.write(at, label(value), size, Role.MUTED)
        about = {marks.in_turn, *marks.culprits, *marks.tested, *lit}
        rows = [row for row, x in enumerate(self.queens) if x.index in about or self._is_stuck(x)]
        for row in dict.fromkeys([*rows, *range(0, len(self.queens), stride(self.side, size))]):
            x = self.queens[row]
            ink = Role.BOUND if x.index in marks.culprits else Role.MUTED
            is_bold = x.index in lit or self._is_stuck(x) or x.index == marks.latest_culprit
            name = fitting_or_nothing(short_forms(x.name), self.name_width, size, True)
            at = self.box.x - 6, self.box.y + (row + 0.5) * self.side
            labels.write(at, name, size, Role.FAILURE if self._is_stuck(x) else ink, "end", is_bold)

    def draw_row(self, row: int, x: Variable, is_lit: bool) -> None:
        strip = Box(self.box.x, self.box.y + row * self.side, self.box.width, self.side)
        self.figure.spots.append(Spot(strip, Subject("variable", x.index)))
        if self.is_detailed:
            self._draw_values(row, x)
        if self._is_stuck(x):
            self.figure.rect(strip, Style(stroke=Role.FAILURE, line=2.5), 2)
            self.legend.use(board_marks.STUCK_KEY)
        elif is_lit:
            self.figure.rect(strip, Style(stroke=Role.INK, line=2.5), 2)

    def _draw_values(self, row: int, x: Variable) -> None:
        """Crosses out those that are removed. Beside a queen, that would add nothing."""
        figure, is_assigned = self.figure, self.state.is_assigned(x.index)
        is_in_turn = x.index == self.marks.in_turn and not self.state.is_solution
        crosses: dict[Style, list[tuple[float, ...]]] = {}
        is_settled = is_assigned and not is_in_turn and x.index not in self.marks.restored
        for value in x.domain:
            square = self.square(row, value)
            figure.spots.append(value_spot(self.state, square, x.index, value))
            if is_settled:
                continue
            status = value_status(self.state, x.index, value)
            if status == ValueStatus.FAILED and is_in_turn:
                figure.rect(square.inset(1), Style(Role.FAILURE_SOFT), 2)
                self.legend.use(board_marks.FAILED_KEY)
            elif status == ValueStatus.RESTORED:
                figure.rect(square.inset(1), board_marks.RESTORED, 2)
                self.legend.use(board_marks.RESTORED_KEY)
            elif status in board_marks.REMOVED and not is_assigned:
                fill, ink = board_marks.REMOVED[status]
                if fill:
                    figure.rect(square.inset(1), fill, 2)
                crosses.setdefault(ink, []).extend(
                    board_marks.cross(square.inset(self.side * 0.36))
                )
                self.legend.use(board_marks.REMOVED_KEYS[status])
        for ink, strokes in crosses.items():
            figure.strokes(strokes, ink)

    def _has_left(self, x: Variable, value: int) -> bool:
        """Whether its queen has been tried on this square, and is no longer there."""
        is_there = self.state.is_assigned(x.index) and value in self.state.domains[x.index]
        return not is_there and value in self.marks.tried(x.index)

    def draw_tries(self, row: int, x: Variable) -> None:
        """Crosses out each square that its queen has left, over the queen that attacks it."""
        state, marks = self.state, self.marks
        if not self.is_detailed or state.is_solution:
            return
        crosses, is_in_turn = [], x.index == marks.in_turn
        for value, tried in marks.tried(x.index).items():
            if not self._has_left(x, value):
                continue
            cx, cy = self.square(row, value).centre
            has_both = self.side >= _ROOM_FOR_CROSS_AND_NOTE
            if self._draw_note(x, tried, (cx, cy + self.side * 0.2 if has_both else cy)):
                if not has_both:
                    continue
                cy -= self.side * 0.22
            crosses += board_marks.cross(Box.around(cx, cy, self.side * 0.12))
            self.legend.use(board_marks.TRIED_NOW_KEY if is_in_turn else board_marks.TRIED_KEY)
        ink = Role.FAILURE if is_in_turn else Role.MUTED
        self.figure.strokes(crosses, Style(stroke=ink, line=1.5))

    def _draw_note(self, x: Variable, tried: TriedValue, at: Point) -> bool:
        """Names the queens that attack a tried square, if there is room."""
        wordings, room = clash_wordings(self.state.names, tried), self.side - 3
        note = fitting_or_nothing(wordings, room, text.SMALLEST, True)
        if not note:
            return False
        size = clamp(room / text.width(note, 1, True), text.SMALLEST, min(self.size, room * 0.4))
        is_latest = self.marks.points_to_the_culprit(tried, x.index)
        ink = Role.INK if x.index == self.marks.in_turn else Role.MUTED
        box = text_box(at, note, size, bold=is_latest)
        if any(_runs_through(line, box.inset(-2)) for line in self.lines):
            self.figure.rect(box, Style(Role.PAPER), 3)
        self.figure.text(*at, note, size, Role.BOUND if is_latest else ink, "middle", is_latest)
        self.legend.use(board_marks.NOTE_KEY)
        return True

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
                    short_by = self.side * 0.6 / max(math.dist(queen, square.centre), self.side)
                    end = between(square.centre, queen, short_by)
                    self.figure.line([queen, end], CULPRIT)
                    self.lines.append((*queen, *end))
                    self.legend.use(board_marks.RULED_OUT_KEY)
                    self.figure.rect(square.inset(1.5), CULPRIT, 2)
            ring = CULPRIT._replace(fill=Role.PAPER, line=2.5 if is_latest else 1)
            self.figure.marks(CIRCLE, *queen, self.side * 0.44, ring)
            self.legend.use(board_marks.CULPRIT_KEY)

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
            self.lines += [(*start, *end) for start, end in pairwise(ends)]
            self.legend.use(board_marks.HOLDS_KEY if holds else board_marks.FAILS_KEY)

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
        self._draw_attack_lines(attacks)

    def _draw_attack_lines(self, attacks: Sequence[tuple[float, ...]]) -> None:
        if attacks:
            self.figure.strokes(attacks, board_marks.ATTACK)
            self.lines += attacks
            self.legend.use(board_marks.ATTACK_KEY)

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
                self.figure.arrow([old.centre, end], board_marks.MOVED, min(9, self.side / 3))
                self.legend.use(board_marks.MOVE_KEY)
        attacks = []
        for _, variables in move.conflicts:
            if len(variables) == 2 and all(x in rows for x in variables):
                one, other = (self.square(rows[x], state.domains[x].min) for x in variables)
                attacks.append((*one.centre, *other.centre))
        self._draw_attack_lines(attacks)

    def draw_queens(self) -> None:
        state, centres = self.state, dict[Style, list[Point]]()
        for row, x in enumerate(self.queens):
            domain = state.domains[x.index]
            if domain.size != 1 or self._has_left(x, domain.min):
                continue
            colour = Role.CHOICE if x.index in state.before_node else Role.INK
            if is_violating(state, x.index, domain.min):
                colour = Role.FAILURE
            elif x.index == self.marks.latest_culprit:
                colour = Role.BOUND
            style = Style(Role.SOLUTION if state.is_solution else colour)
            if not state.is_assigned(x.index):
                style = Style(stroke=colour, line=1.2)
                self.legend.use(board_marks.FORCED_KEY)
            elif style.fill == Role.CHOICE:
                self.legend.use(board_marks.PLACED_KEY)
            centres.setdefault(style, []).append(self.square(row, domain.min).centre)
        for style, points in centres.items():
            xs, ys = zip(*points, strict=True)
            self.figure.marks(board_marks.CROWN, xs, ys, max(1.5, self.side * 0.32), style)
