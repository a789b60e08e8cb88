"""Picks the propagator to look into, and the drawing for its kind."""

from collections.abc import Callable

from cpviz.figures import tour
from cpviz.figures.figure import Figure
from cpviz.figures.inside import automaton, clause, rows, sums, value_graph
from cpviz.figures.look import Look
from cpviz.figures.shapes import Box
from cpviz.figures.theme import Role
from cpviz.replay.inside import Inside, with_an_inside
from cpviz.replay.moment import Moment
from cpviz.replay.replay import Replay

_TITLE = 26
_DRAWINGS: dict[str, Callable[[Figure, Box, Inside, Look], None]] = {
    "all_different": value_graph.draw,
    "sum": sums.draw,
    "table": rows.draw,
    "regular": automaton.draw,
    "clause": clause.draw,
    "circuit": tour.draw_inside,
}


def applies(replay: Replay) -> bool:
    return bool(with_an_inside(replay.trace.header))


def draw(moment: Moment, look: Look) -> Figure:
    inside = Inside.at(
        moment, look.lit.number if look.lit and look.lit.kind == "constraint" else None
    )
    figure, is_running = Figure(look.width or 720, look.height or 400), inside.call is not None
    state = "at work" if is_running else "at rest"
    figure.text(
        10,
        _TITLE / 2,
        moment.names.propagator(inside.number),
        13,
        bold=True,
        room=figure.width - 80,
    )
    figure.text(
        figure.width - 10,
        _TITLE / 2,
        state,
        12,
        Role.CHANGED if is_running else Role.MUTED,
        "end",
        is_running,
    )
    if drawing := _DRAWINGS.get(inside.facts["kind"]):
        drawing(figure, Box(10, _TITLE, figure.width - 20, figure.height - _TITLE), inside, look)
    else:
        figure.say("A newer cpviz can draw this propagator.")
    return figure
