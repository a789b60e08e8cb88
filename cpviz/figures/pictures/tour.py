"""A round trip on a map: the legs that are fixed, and the leg that would close a path too soon."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.geometry import bowed, fitting
from cpviz.figures.core.legend import Legend, stroke
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.hints.pictures import Tour
from cpviz.replay.presenters.local_search.moves import move_at, pheromones
from cpviz.replay.propagation.inside import Inside, Term
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.method_info import Trait
from cpviz.trace.records.events import Branch, Note
from cpviz.trace.records.notes import Subtour

_OPEN = Style(stroke=Role.RULE)
_FIXED, _NEW = Style(stroke=Role.INK, line=2), Style(stroke=Role.CHOICE, line=2.6)
_FORBIDDEN = Style(stroke=Role.FAILURE, line=2, dashed=True)
_PHEROMONE = Style(stroke=Role.BOUND, line=7, opacity=0.35)
# With more legs still possible than this, only those of a lit place are drawn.
_MOST_OPEN = 250
_NAME_SIZE, _WIDEST_NAME = 12, 110


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    tour = state.replay.model.picture(Tour) or Tour((), ())
    figure = Figure(view_options.width or 560, view_options.height or 440)
    successors = [Term(index, 1, 0) for index in tour.variables]
    _draw_tour(
        figure, Box(0, 0, figure.width, figure.height), state, view_options, successors, tour.points
    )
    return figure


def draw_inside(figure: Figure, area: Box, inside: Inside, view_options: ViewOptions) -> None:
    """On the model's map if it has one, and else on a ring."""
    tour, count = inside.state.replay.model.picture(Tour), len(inside.terms)
    points = [
        (math.sin(2 * math.pi * i / count), math.cos(2 * math.pi * i / count)) for i in range(count)
    ]
    if tour and list(tour.variables) == [term.variable for term in inside.terms]:
        points = list(tour.points)
    if count:
        _draw_tour(figure, area, inside.state, view_options, inside.terms, points)


def _draw_tour(
    figure: Figure,
    area: Box,
    state: ReplayState,
    view_options: ViewOptions,
    successors: list[Term],
    points: Sequence[Point],
) -> None:
    keys = [
        stroke("possible", _OPEN),
        stroke("fixed", _FIXED),
        stroke("at this node", _NEW),
        stroke("would close a subtour", _FORBIDDEN),
    ]
    move = move_at(state)
    if move:
        keys = [stroke("leg", _FIXED), stroke("new in this move", _NEW)]
    if state.trace.header.has_trait(Trait.LAYS_PHEROMONE):
        keys.append(stroke("pheromone", _PHEROMONE))
    legend, count = Legend(keys, figure.width), len(points)
    area = area._replace(height=max(1, area.height - legend.height))
    radius = min(11.0, max(2.5, math.sqrt(area.width * area.height / count) / 7))
    names = _place_names(state, successors)
    inner = area.inset(radius + 5)
    if names:
        inner = inner.inset(min(_NAME_SIZE + 4, inner.height / 4, inner.width / 4))
    places = list(map(fitting(points, inner), points))
    lit, domains = view_options.lit_variables(state), state.domains
    is_sparse = sum(term.domain(domains).size for term in successors) <= _MOST_OPEN

    def leg(start: int, end: int, style: Style, bow: float = 0) -> None:
        if 0 <= end < count and len(curve := bowed(places[start], places[end], bow, radius)) > 1:
            figure.arrow(curve if bow else [curve[0], curve[-1]], style, min(9, radius + 2))

    _draw_pheromones(figure, state, successors, places)
    for i, term in enumerate(successors):
        is_lit = len(lit) == 1 and term.variable in lit
        if term.domain(domains).size > 1 and (is_sparse or is_lit):
            ends = [places[j] for j in range(count) if term.has(domains, j)]
            style = Style(stroke=Role.MUTED) if is_lit else _OPEN
            figure.segments(*places[i], [x for x, _ in ends], [y for _, y in ends], style)
    for i, term in enumerate(successors):
        if term.domain(domains).size == 1:
            style = _NEW if _is_new(state, successors, i) else _FIXED
            leg(
                i,
                term.range(domains)[0],
                Style(stroke=Role.SOLUTION, line=2.6) if state.is_solution else style,
            )
    for end, start in _forbidden(state, successors):
        # Bowed, since it may be the way back along a leg that is fixed.
        leg(end, start, _FORBIDDEN, bow=0.25 * math.dist(places[end], places[start]) + radius)
    for i, (term, place) in enumerate(zip(successors, places, strict=True)):
        fill, ink = (
            (Role.CHOICE_SOFT, Role.INK) if term.domain(domains) else (Role.FAILURE, Role.ON_STRONG)
        )
        if move and term.variable in move.in_conflict:
            fill = Role.FAILURE_SOFT
        figure.marks(
            CIRCLE, *place, radius, Style(fill, Role.INK if term.variable in lit else Role.CHOICE)
        )
        if radius > 6:
            figure.text(*place, str(i), radius * 1.1, ink, "middle")
        if term.variable >= 0:
            left = state.names.domain(term.variable, domains[term.variable])
            tip = f"{term.text(state.names)}: {left}"
            if names:
                tip = f"{names[i]}, {tip}"
            figure.spots.append(
                Spot(
                    Box(*place, 0, 0).inset(-radius - 2),
                    Subject("variable", term.variable),
                    partial(str, tip),
                )
            )
    _draw_names(figure, area, names, places, radius)
    legend.draw(figure)


def _place_names(state: ReplayState, successors: list[Term]) -> list[str]:
    """The labels of the successors' values, if every place has one."""
    labels: dict[int, str] = {}
    for term in successors:
        if term == Term(term.variable, 1, 0) and term.variable >= 0:
            labels.update(state.trace.header.variables[term.variable].labels)
            if len(labels) >= len(successors):
                break
    places = range(len(successors))
    return [labels[i] for i in places] if all(i in labels for i in places) else []


def _draw_names(
    figure: Figure, area: Box, names: list[str], places: list[Point], radius: float
) -> None:
    """Above or below each place, away from the middle. One with no room is left to the tooltip."""
    if not names:
        return
    taken = [Box(x - radius, y - radius, 2 * radius, 2 * radius) for x, y in places]
    for name, (x, y) in zip(names, places, strict=True):
        width = min(text.width(name, _NAME_SIZE), _WIDEST_NAME, area.width)
        left = min(max(x - width / 2, area.x), area.x + area.width - width)
        outwards = (radius + 2 + _NAME_SIZE / 2) * (1 if y > area.centre[1] else -1)
        for middle in (y + outwards, y - outwards):
            box = Box(left, middle - _NAME_SIZE / 2, width, _NAME_SIZE)
            if not any(map(box.meets, taken)):
                figure.text(left, middle, name, _NAME_SIZE, room=width)
                taken.append(box)
                break


def _is_new(state: ReplayState, successors: list[Term], place: int) -> bool:
    """A leg that a local search has only turned around is not."""
    changed, term = state.before_node, successors[place]
    end = term.range(state.domains)[0]
    if move_at(state) and state.node and 0 <= end < len(successors):
        return term.variable in changed and place not in changed.get(successors[end].variable, ())
    return term.variable in changed


def _draw_pheromones(
    figure: Figure, state: ReplayState, successors: list[Term], places: list[Point]
) -> None:
    """The more a leg has above those that no ant takes, the wider."""
    starts = {term.variable: place for term, place in zip(successors, places, strict=True)}
    ground, levels = pheromones(state)
    for (variable, end), level in levels.items():
        if variable in starts and 0 <= end < len(places) and level > ground + 0.02:
            width = round(1 + 11 * (level - ground), 1)
            figure.line([starts[variable], places[end]], _PHEROMONE._replace(line=width))


def _forbidden(state: ReplayState, successors: list[Term]) -> Iterator[tuple[int, int]]:
    """Those of this step. A step that ends a node stands for all of the node."""
    notes = state.notes
    if isinstance(state.event, Branch):
        notes = list(state.trace.events.within(state.node_start, state.levels[-1].last_event, Note))
    for note in notes:
        match note.rule:
            case Subtour(variable, end, start) if end < len(successors):
                if successors[end].variable == variable:
                    yield end, start
