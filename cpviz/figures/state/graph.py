"""The constraint graph. A constraint on two variables is an edge, and any other a square."""

from functools import lru_cache, partial

import numpy as np

from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.common.values import step_outline, variable_spot
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import SQUARE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.state.constraints import describe
from cpviz.model.model import Model
from cpviz.replay.state.replay import Replay, ReplayState

MAX_VERTICES, MAX_EDGES = 200, 2500


def is_drawable(model: Model) -> bool:
    scopes = [len(constraint.condition.variables) for constraint in model.constraints]
    vertices = len(model.variables) + sum(size != 2 for size in scopes)
    return bool(scopes) and vertices <= MAX_VERTICES and sum(scopes) <= 2 * MAX_EDGES


def room(replay: Replay) -> Room:
    return Room(Size(280, 170), Size(480, 380))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    model = state.trace.header.model
    figure = Figure(view_options.width or 620, view_options.height or 480)
    size = 12.5 if len(model.variables) <= 14 else 10.0
    widest = min(90.0, max((text.width(x.name, size) for x in model.variables), default=0))
    cx, cy = figure.width / 2, figure.height / 2
    reach_x, reach_y = cx - (widest / 2 + 18), cy - 18
    places = {
        subject: (cx + x * reach_x, cy + y * reach_y) for subject, (x, y) in _layout(model).items()
    }
    by_prominence = sorted(
        model.constraints, key=lambda c: _style(state, view_options, c.index).line
    )
    for constraint in by_prominence:
        subject = Subject("constraint", constraint.index)
        style = _style(state, view_options, constraint.index)
        ends = [places[Subject("variable", x.index)] for x in constraint.condition.variables]
        if subject in places:
            middle = places[subject]
            figure.segments(*middle, [x for x, _ in ends], [y for _, y in ends], style)
            figure.marks(SQUARE, *middle, 7, style._replace(fill=Role.SHADE))
        else:
            (x0, y0), (x1, y1) = ends
            middle = (x0 + x1) / 2, (y0 + y1) / 2
            figure.line(ends, style)
        figure.spots.append(Spot(Box.around(*middle, 8), subject, partial(describe, constraint)))
    _draw_variables(figure, state, view_options, places, size)
    return figure


def heat(constraints: list[int], variables: list[int]) -> dict[Subject, float]:
    """Each number as its share of the greatest of its kind."""
    hottest, busiest = max([1, *constraints]), max([1, *variables])
    return {Subject("constraint", i): n / hottest for i, n in enumerate(constraints)} | {
        Subject("variable", i): n / busiest for i, n in enumerate(variables)
    }


def _style(state: ReplayState, view_options: ViewOptions, constraint: int) -> Style:
    if view_options.heat is not None and not view_options.lights_constraint(state, constraint):
        if share := view_options.heat.get(Subject("constraint", constraint), 0):
            return Style(stroke=Role.FAILURE, line=1 + 5 * share, opacity=0.2 + 0.8 * share)
        return Style(stroke=Role.RULE)
    marks = marks_of(state)
    if constraint == marks.constraint:
        return Style(stroke=Role.FAILURE if marks.has_failed else Role.CHANGED, line=3)
    if view_options.lights_constraint(state, constraint):
        return Style(stroke=Role.INK, line=2)
    return Style(stroke=Role.EDGE)


def _draw_variables(
    figure: Figure,
    state: ReplayState,
    view_options: ViewOptions,
    places: dict[Subject, Point],
    size: float,
) -> None:
    """A variable whose name would cover another's is a dot."""
    taken: list[Box] = []
    lit = view_options.lit_variables(state)
    for x in state.trace.header.model.variables:
        subject = Subject("variable", x.index)
        domain = state.domains[x.index]
        px, py = places[subject]
        width = min(90.0, text.width(x.name, size)) + 12
        box = Box(px - width / 2, py - size * 0.85, width, size * 1.7)
        is_named = not any(map(box.overlaps, taken))
        if is_named:
            taken.append(box)
        else:
            box = Box.around(px, py, 4)
        ink = Role.INK
        if view_options.heat is None:
            fill = {0: Role.FAILURE, 1: Role.CHOICE}.get(domain.size, Role.CHOICE_SOFT)
            edge = step_outline(state, x.index)
            figure.rect(box, Style(fill, Role.INK if x.index in lit else edge, 2), box.height / 2)
            if domain.size <= 1:
                ink = Role.ON_STRONG
        else:
            backing = Style(Role.PAPER, Role.INK if x.index in lit else Role.RULE, 2)
            glow = Style(Role.FAILURE, opacity=0.6 * view_options.heat.get(subject, 0))
            figure.rect(box, backing, box.height / 2)
            figure.rect(box, glow, box.height / 2)
        if is_named:
            figure.text(px, py, x.name, size, ink, "middle", room=width - 12)
        figure.spots.append(variable_spot(state, box, x.index))


def _layout(model: Model) -> dict[Subject, Point]:
    scopes = (tuple(x.index for x in c.condition.variables) for c in model.constraints)
    return _placed(len(model.variables), tuple(scopes))


@lru_cache(4)
def _placed(variables: int, scopes: tuple[tuple[int, ...], ...]) -> dict[Subject, Point]:
    """Positions from -1 to 1, which all runs of a model share. A dense graph is a circle."""
    # Imported here, because it takes longer to load than all of the rest.
    import networkx

    graph = networkx.Graph()
    graph.add_nodes_from(Subject("variable", index) for index in range(variables))
    for constraint, indices in enumerate(scopes):
        scope = [Subject("variable", index) for index in indices]
        if len(scope) == 2:
            graph.add_edge(*scope)
        else:
            square = Subject("constraint", constraint)
            graph.add_node(square)
            graph.add_edges_from((square, variable) for variable in scope)
    places = networkx.circular_layout(graph)
    if networkx.density(graph) < 0.5 and networkx.is_connected(graph):
        places = networkx.spring_layout(graph, pos=places, iterations=200, seed=1)
    points = np.array(list(places.values()))
    points -= (points.min(0) + points.max(0)) / 2
    points /= np.maximum(np.abs(points).max(0), 1e-3)
    return dict(zip(places, map(tuple, points.tolist()), strict=True))
