"""Picks the propagator to look into, and the drawing for its kind."""

import math
from collections.abc import Callable

from cpviz.figures.common.fitting import first_fitting, propagator_forms
from cpviz.figures.common.sizes import bounded
from cpviz.figures.common.step_marks import StepMarks, marks_of
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.inside import automaton, clause, scope, sums, table, value_graph
from cpviz.figures.pictures import tour
from cpviz.replay.propagation.inside import Inside, running_propagator, with_an_inside
from cpviz.replay.state.replay import Replay, ReplayState

_TITLE, _TITLE_LINE, _MARGIN = 26, 14, 10
# Of each kind of propagator, about so many are looked at for the room that they need.
_MOST_MEASURED = 50
_DRAWINGS: dict[str, Callable[[Figure, Box, Inside, ViewOptions], None]] = {
    "all_different": value_graph.draw,
    "sum": sums.draw,
    "table": table.draw,
    "regular": automaton.draw,
    "clause": clause.draw,
    "circuit": tour.draw_inside,
}
# What the picture of one propagator needs under the title. A clause fits anywhere.
_ROOMS: dict[str, Callable[[Replay, int], Room]] = {
    "all_different": value_graph.room,
    "sum": sums.room,
    "table": table.room,
    "regular": automaton.room,
    "circuit": lambda replay, number: Room(Size(300, 220), Size(440, 340)),
}


def applies(replay: Replay) -> bool:
    return bool(with_an_inside(replay.trace.header))


def room(replay: Replay) -> Room:
    """Enough for the largest of the pictures."""
    header = replay.trace.header
    least, wanted = Size(300, 170), Size(440, 260)
    by_kind: dict[str, list[int]] = {}
    for number in with_an_inside(header):
        by_kind.setdefault((header.propagators[number].inside or {})["kind"], []).append(number)
    for kind, numbers in by_kind.items():
        if kind not in _ROOMS:
            continue
        for number in numbers[:: 1 + len(numbers) // _MOST_MEASURED]:
            own = _ROOMS[kind](replay, number)
            least = Size(*map(max, least, _with_margins(own.least)))
            wanted = Size(*map(max, wanted, _with_margins(own.wanted)))
    return bounded(least, wanted)


def _with_margins(area: Size) -> Size:
    return Size(math.ceil(area.width) + 2 * _MARGIN, math.ceil(area.height) + _TITLE)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    lit = view_options.lit
    pointed_at = lit.number if lit and lit.kind == "constraint" else None
    inside, marks = Inside.at(state, pointed_at), marks_of(state)
    figure = Figure(view_options.width or 720, view_options.height or 400)
    running = running_propagator(state)

    # The picture of some other constraint would contradict the caption.
    if pointed_at is not None:
        is_another = state.trace.header.propagators[inside.number].cause != pointed_at
    else:
        is_another = inside.call is None and (running is not None or marks.has_failed)
    if is_another:
        constraint = marks.constraint if pointed_at is None else pointed_at
        if constraint is None:
            figure.show_message("No propagator with a picture has a part in this step.")
        else:
            name = state.names.cause(constraint)
            area = _draw_title(figure, [name], constraint == marks.constraint, marks)
            scope.draw(figure, area, state, constraint, view_options)
    elif pointed_at is None and table.sums_up_a_solution(inside):
        figure.text(_MARGIN, _TITLE / 2, "The solution's row in each table", 13, bold=True)
        table.draw_solution(figure, _area_under(figure, _TITLE), state, view_options)
    else:
        forms = propagator_forms(state.names, inside.number)
        area = _draw_title(figure, forms, inside.call is not None, marks)
        if drawing := _DRAWINGS.get(inside.facts["kind"]):
            drawing(figure, area, inside, view_options)
        else:
            figure.show_message("A newer cpviz can draw this propagator.")
    return figure


def _draw_title(figure: Figure, forms: list[str], is_running: bool, marks: StepMarks) -> Box:
    """Gives the room that is left. A name that is too long for one line gets two."""
    words, ink = "not running", Role.MUTED
    if is_running:
        words, ink = ("fails", Role.FAILURE) if marks.has_failed else ("running", Role.CHANGED)
    room = figure.width - 2 * _MARGIN - text.width("not running", 12) - 8
    name = first_fitting(forms, room, text.SMALLEST, True)
    size = 13 if text.width(name, 13, True) <= room else text.SMALLEST
    first, *rest = text.wrap(name, room, size, True) or [""]
    figure.text(_MARGIN, _TITLE / 2, first, size, bold=True, room=room)
    figure.text(figure.width - _MARGIN, _TITLE / 2, words, 12, ink, "end", bold=is_running)
    if not rest:
        return _area_under(figure, _TITLE)
    room = figure.width - 2 * _MARGIN
    figure.text(_MARGIN, _TITLE / 2 + _TITLE_LINE, " ".join(rest), size, bold=True, room=room)
    return _area_under(figure, _TITLE + _TITLE_LINE - 2)


def _area_under(figure: Figure, top: float) -> Box:
    return Box(_MARGIN, top, figure.width - 2 * _MARGIN, figure.height - top)
