"""Picks the propagator to look into, and the drawing for its kind."""

from collections.abc import Callable

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.inside import automaton, clause, rows, sums, value_graph
from cpviz.figures.pictures import tour
from cpviz.replay.propagation.inside import Inside, with_an_inside
from cpviz.replay.state.replay import Replay, ReplayState

_TITLE = 26
_DRAWINGS: dict[str, Callable[[Figure, Box, Inside, ViewOptions], None]] = {
    "all_different": value_graph.draw,
    "sum": sums.draw,
    "table": rows.draw,
    "regular": automaton.draw,
    "clause": clause.draw,
    "circuit": tour.draw_inside,
}


def applies(replay: Replay) -> bool:
    return bool(with_an_inside(replay.trace.header))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    inside = Inside.at(
        state,
        view_options.lit.number
        if view_options.lit and view_options.lit.kind == "constraint"
        else None,
    )
    figure, is_running = (
        Figure(view_options.width or 720, view_options.height or 400),
        inside.call is not None,
    )
    standing = "at work" if is_running else "at rest"
    figure.text(
        10,
        _TITLE / 2,
        state.names.propagator(inside.number),
        13,
        bold=True,
        room=figure.width - 80,
    )
    figure.text(
        figure.width - 10,
        _TITLE / 2,
        standing,
        12,
        Role.CHANGED if is_running else Role.MUTED,
        "end",
        is_running,
    )
    if drawing := _DRAWINGS.get(inside.facts["kind"]):
        drawing(
            figure, Box(10, _TITLE, figure.width - 20, figure.height - _TITLE), inside, view_options
        )
    else:
        figure.say("A newer cpviz can draw this propagator.")
    return figure
