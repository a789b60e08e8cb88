"""Each constraint with its source line and its work so far, under the queue as it stands."""

from functools import partial
from itertools import accumulate
from pathlib import PurePath

from cpviz.figures.common.excerpt import NOTE_HEIGHT, excerpt
from cpviz.figures.common.fitting import (
    first_fitting,
    propagator_forms,
    widest,
)
from cpviz.figures.common.sizes import bounded
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.statements import Constraint
from cpviz.replay.names import Names
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.state.tally import Tally
from cpviz.words import shorten

_QUEUE, _ROW, _SIZE, _MARGIN, _COLUMN, _LINE_COLUMN = 28, 20, 12.5, 10, 58, 32
# Short of room, columns are left out in this order. One always stays.
_DISPENSABLE = ("line", "checks", "calls", "prunings")
_WIDEST_IN_QUEUE = 240


def room(replay: Replay) -> Room:
    rows, names = len(replay.model.constraints), replay.derived(_longest_name) + 2 * _MARGIN + 4
    top = _QUEUE + _ROW + 6
    return bounded(
        Size(max(290, names + 2 * _COLUMN), top + min(rows, 4) * _ROW + NOTE_HEIGHT),
        Size(names + 4 * _COLUMN + _LINE_COLUMN, top + min(rows, 16) * _ROW + NOTE_HEIGHT),
    )


def _longest_name(replay: Replay) -> float:
    return widest(
        ["constraint", *map(replay.names.titles.constraint, replay.model.constraints)], _SIZE
    )


def _columns(replay: Replay, width: float) -> dict[str, float]:
    """The width of each column of numbers that has room beside the names."""
    stats = replay.trace.summary.stats
    totals = {"calls": stats.propagations, "prunings": stats.propagations, "checks": stats.checks}
    # A method that never does some kind of work has no column for it.
    columns: dict[str, float] = {"line": _LINE_COLUMN}
    each = max(_COLUMN, text.width(f"{max(totals.values()):,}", _SIZE) + 8)
    columns |= {name: each for name in Tally._fields if name not in totals or totals[name]}
    room = width - 2 * _MARGIN - min(replay.derived(_longest_name), max(width * 0.6, 300))
    for name in _DISPENSABLE:
        if sum(columns.values()) > room:
            columns.pop(name, None)
    return columns


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    trace, marks = state.trace, marks_of(state)
    constraints = trace.header.model.constraints
    has_queue = trace.header.propagation == "full"
    top = _QUEUE + _ROW if has_queue else _ROW
    at_work = [] if marks.constraint is None else [marks.constraint]
    part = excerpt(view_options, len(constraints), _ROW, top + 4, at_work)
    figure = Figure(
        view_options.width or 640, view_options.height or top + len(part.numbers) * _ROW + 6
    )
    if has_queue:
        _draw_queue(figure, state)
    tallies = state.replay.tallies.until(state.position)._asdict()
    columns = _columns(state.replay, figure.width)
    if not any(constraints[index].place.line for index in part.numbers):
        columns.pop("line", None)
    left = figure.width - _MARGIN - sum(columns.values())
    rights = {
        name: left + end for name, end in zip(columns, accumulate(columns.values()), strict=True)
    }
    figure.text(_MARGIN, top - _ROW / 2, "constraint", 12, Role.MUTED)
    for title, right in rights.items():
        figure.text(right, top - _ROW / 2, title, 12, Role.MUTED, "end")
    figure.line([(_MARGIN, top), (figure.width - _MARGIN, top)], Style(stroke=Role.RULE))
    for line, index in enumerate(part.numbers):
        constraint = constraints[index]
        box = Box(4, top + 2 + line * _ROW, figure.width - 8, _ROW)
        if index == marks.constraint:
            figure.rect(box, Style(Role.FAILURE_SOFT if marks.has_failed else Role.CHANGED_SOFT), 4)
        elif view_options.lights_constraint(state, index):
            figure.rect(box, Style(Role.LIT), 4)
        middle = box.centre[1]
        figure.text(_MARGIN, middle, state.names.cause(index), _SIZE, room=left - _MARGIN)
        for name, right in rights.items():
            if name == "line":
                words, ink = str(constraint.place.line or ""), Role.MUTED
            else:
                number = int(tallies[name][index])
                words, ink = f"{number:,}", Role.INK if number else Role.EDGE
            figure.text(right, middle, words, _SIZE, ink, "end")
        figure.spots.append(
            Spot(box, Subject("constraint", index), partial(describe, state.names, constraint))
        )
    part.draw(figure, top + 2, _ROW)
    return figure


def describe(names: Names, constraint: Constraint) -> str:
    file, line, code = constraint.place
    source = f"\n{PurePath(file).name}, line {line}: {code}" if line else ""
    return shorten(names.titles.formula(str(constraint.condition)), 200) + source


def _draw_queue(figure: Figure, state: ReplayState) -> None:
    queue, middle, x = state.queue, _QUEUE / 2, _MARGIN + 50.0
    figure.text(_MARGIN, middle, "Queue", _SIZE, bold=True)
    if not queue:
        figure.text(x, middle, "empty", _SIZE, Role.MUTED)
    for place, number in enumerate(queue):
        forms, end = propagator_forms(state.names, number), figure.width - 46
        name = first_fitting(forms, min(_WIDEST_IN_QUEUE, end - x - 12))
        box = Box(x, middle - 10, text.width(name, 12) + 12, 20)
        if box.right > end:
            rest = f"+{len(queue) - place:,}" if place else f"{len(queue):,} waiting"
            figure.text(x, middle, rest, 12, Role.MUTED)
            break
        figure.rect(box, Style(Role.CHOICE_SOFT), 10)
        figure.text(x + 6, middle, name, 12)
        cause = state.trace.header.propagators[number].cause
        subject = Subject("constraint", cause) if cause >= 0 else None
        figure.spots.append(Spot(box, subject, partial(str, forms[0])))
        x = box.right + 4
