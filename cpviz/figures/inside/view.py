"""Picks the propagator to look into, and the drawing for its kind."""

from collections.abc import Callable

from cpviz.figures.common.step_marks import StepMarks, marks_of
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.inside import automaton, clause, scope, sums, table, value_graph
from cpviz.figures.pictures import tour
from cpviz.replay.propagation.inside import Inside, running_propagator, with_an_inside
from cpviz.replay.state.replay import Replay, ReplayState

_TITLE = 26
_DRAWINGS: dict[str, Callable[[Figure, Box, Inside, ViewOptions], None]] = {
    "all_different": value_graph.draw,
    "sum": sums.draw,
    "table": table.draw,
    "regular": automaton.draw,
    "clause": clause.draw,
    "circuit": tour.draw_inside,
}


def applies(replay: Replay) -> bool:
    return bool(with_an_inside(replay.trace.header))


def room(replay: Replay) -> Room:
    return Room(Size(300, 170), Size(520, 300))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    lit = view_options.lit
    pointed_at = lit.number if lit and lit.kind == "constraint" else None
    inside, marks = Inside.at(state, pointed_at), marks_of(state)
    figure = Figure(view_options.width or 720, view_options.height or 400)
    area = Box(10, _TITLE, figure.width - 20, figure.height - _TITLE)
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
            _draw_title(
                figure, state.names.cause(constraint), constraint == marks.constraint, marks
            )
            scope.draw(figure, area, state, constraint, view_options)
    elif pointed_at is None and table.sums_up_a_solution(inside):
        figure.text(10, _TITLE / 2, "The solution's row in each table", 13, bold=True)
        table.draw_solution(figure, area, state, view_options)
    else:
        _draw_title(figure, state.names.propagator(inside.number), inside.call is not None, marks)
        if drawing := _DRAWINGS.get(inside.facts["kind"]):
            drawing(figure, area, inside, view_options)
        else:
            figure.show_message("A newer cpviz can draw this propagator.")
    return figure


def _draw_title(figure: Figure, name: str, is_running: bool, marks: StepMarks) -> None:
    words, ink = "not running", Role.MUTED
    if is_running:
        words, ink = ("fails", Role.FAILURE) if marks.has_failed else ("running", Role.CHANGED)
    figure.text(10, _TITLE / 2, name, 13, bold=True, room=figure.width - 90)
    figure.text(figure.width - 10, _TITLE / 2, words, 12, ink, "end", bold=is_running)
