"""Picks the propagator to look into, and the drawing for its kind."""

from collections.abc import Callable

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.inside import automaton, clause, sums, table, value_graph
from cpviz.figures.pictures import tour
from cpviz.replay.propagation.inside import Inside, with_an_inside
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


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    lit = view_options.lit
    inside = Inside.at(state, lit.number if lit and lit.kind == "constraint" else None)
    figure = Figure(view_options.width or 720, view_options.height or 400)
    name = state.names.propagator(inside.number)
    figure.text(10, _TITLE / 2, name, 13, bold=True, room=figure.width - 80)
    if inside.call is None:
        figure.text(figure.width - 10, _TITLE / 2, "at rest", 12, Role.MUTED, "end")
    else:
        figure.text(figure.width - 10, _TITLE / 2, "at work", 12, Role.CHANGED, "end", bold=True)
    area = Box(10, _TITLE, figure.width - 20, figure.height - _TITLE)
    if drawing := _DRAWINGS.get(inside.facts["kind"]):
        drawing(figure, area, inside, view_options)
    else:
        figure.show_message("A newer cpviz can draw this propagator.")
    return figure
