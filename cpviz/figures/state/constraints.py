"""Each constraint with its source line and its work so far, under the queue as it stands."""

from functools import partial
from pathlib import PurePath

from cpviz.figures.common.sizes import bounded
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.statements import Constraint
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.state.tally import Tally
from cpviz.words import shorten

_QUEUE, _ROW, _SIZE, _MARGIN, _COLUMN = 30, 21, 12.5, 10, 58


def room(replay: Replay) -> Room:
    rows = len(replay.model.constraints)
    return bounded(Size(320, 150), Size(520, 70 + 21 * min(rows, 16)))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    trace, marks = state.trace, marks_of(state)
    constraints, stats = trace.header.model.constraints, trace.summary.stats
    has_queue = trace.header.propagation == "full"
    top = _QUEUE + _ROW if has_queue else _ROW
    rows = view_options.rows(len(constraints), _ROW, top + 4, marks.constraint)
    figure = Figure(
        view_options.width or 640, view_options.height or top + rows.shown * _ROW + 6, rows=rows
    )
    if has_queue:
        _draw_queue(figure, state)
    tallies = state.replay.tallies.until(state.position)._asdict()
    totals = {"calls": stats.propagations, "prunings": stats.propagations, "checks": stats.checks}
    # A method that never does some kind of work has no column for it.
    columns = [name for name in Tally._fields if name not in totals or totals[name]]
    rights = [figure.width - _MARGIN - _COLUMN * i for i in reversed(range(len(columns)))]
    line_right = rights[0] - _COLUMN + 8
    figure.text(_MARGIN, top - _ROW / 2, "constraint", 12, Role.MUTED)
    has_lines = any(constraints[index].place.line for index in rows.numbers)
    if has_lines:
        figure.text(line_right, top - _ROW / 2, "line", 12, Role.MUTED, "end")
    name_room = line_right - _MARGIN - (30 if has_lines else 0)
    for title, right in zip(columns, rights, strict=True):
        figure.text(right, top - _ROW / 2, title, 12, Role.MUTED, "end")
    figure.line([(_MARGIN, top), (figure.width - _MARGIN, top)], Style(stroke=Role.RULE))
    for line, index in enumerate(rows.numbers):
        constraint = constraints[index]
        box = Box(4, top + 2 + line * _ROW, figure.width - 8, _ROW)
        if index == marks.constraint:
            figure.rect(box, Style(Role.FAILURE_SOFT if marks.has_failed else Role.CHANGED_SOFT), 4)
        elif view_options.lights_constraint(state, index):
            figure.rect(box, Style(Role.LIT), 4)
        middle = box.centre[1]
        figure.text(_MARGIN, middle, constraint.name, _SIZE, room=name_room)
        figure.text(line_right, middle, str(constraint.place.line or ""), _SIZE, Role.MUTED, "end")
        for name, right in zip(columns, rights, strict=True):
            number = int(tallies[name][index])
            figure.text(
                right, middle, f"{number:,}", _SIZE, Role.INK if number else Role.EDGE, "end"
            )
        figure.spots.append(Spot(box, Subject("constraint", index), partial(describe, constraint)))
    return figure


def describe(constraint: Constraint) -> str:
    file, line, code = constraint.place
    source = f"\n{PurePath(file).name}, line {line}: {code}" if line else ""
    return shorten(str(constraint.condition), 200) + source


def _draw_queue(figure: Figure, state: ReplayState) -> None:
    queue, middle, x = state.queue, _QUEUE / 2, _MARGIN + 50.0
    figure.text(_MARGIN, middle, "Queue", _SIZE, bold=True)
    if not queue:
        figure.text(x, middle, "empty", _SIZE, Role.MUTED)
    for place, number in enumerate(queue):
        name = state.names.propagator(number)
        box = Box(x, middle - 10, min(text.width(name, 12), 150) + 12, 20)
        if box.right > figure.width - 46:
            figure.text(x, middle, f"+{len(queue) - place:,}", 12, Role.MUTED)
            break
        figure.rect(box, Style(Role.CHOICE_SOFT), 10)
        figure.text(x + 6, middle, name, 12, room=box.width - 12)
        cause = state.trace.header.propagators[number].cause
        subject = Subject("constraint", cause) if cause >= 0 else None
        figure.spots.append(Spot(box, subject, partial(str, name)))
        x = box.right + 4
