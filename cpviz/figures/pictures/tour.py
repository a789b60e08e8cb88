"""A round trip on a map: the legs that are fixed, and the leg that would close a path too soon."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from cpviz.figures.common.values import step_outline
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.geometry import between, bowed, fitting
from cpviz.figures.core.legend import Key, Legend, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.pictures.labels import draw_number, number_key, outline_keys
from cpviz.model.expressions import Expression, Sum
from cpviz.model.hints.pictures import Tour
from cpviz.replay.meaning.search import NodeBranches
from cpviz.replay.presenters import step_of
from cpviz.replay.presenters.local_search.moves import move_at, pheromones
from cpviz.replay.propagation.inside import Inside, Term
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.method_info import Trait
from cpviz.trace.records.events import Note
from cpviz.trace.records.notes import Rule, Subtour

_OPEN = Style(stroke=Role.RULE)
_FIXED = Style(stroke=Role.INK, line=2)
_NEW = Style(stroke=Role.CHOICE, line=2.6)
_SOLVED = Style(stroke=Role.SOLUTION, line=2.6)
_FORBIDDEN = Style(stroke=Role.FAILURE, line=2, dashed=True)
_PHEROMONE = Style(stroke=Role.BOUND, line=7, opacity=0.35)
# With more legs still possible than this, only those of a lit place are drawn.
_MOST_OPEN = 250
_NAME_SIZE, _WIDEST_NAME = 12, 110


def room(replay: Replay) -> Room:
    return Room(Size(280, 170), Size(480, 380))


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
    """`successors` has a term for each of the `points`: the number of the next one."""
    legend = Legend(_keys(state, successors), figure.width)
    area = area._replace(height=max(1, area.height - legend.height))
    radius = min(11.0, max(2.5, math.sqrt(area.width * area.height / len(points)) / 7))
    names = _place_names(state, successors)
    inner = area.inset(radius + 5)
    if names:
        inner = inner.inset(min(_NAME_SIZE + 4, inner.height / 4, inner.width / 4))
    places = list(map(fitting(points, inner), points))
    drawing = _TourDrawing(figure, state, successors, places, radius)
    lit = view_options.lit_variables(state)
    _draw_pheromones(figure, state, successors, places)
    drawing.draw_possible_legs(lit)
    drawing.draw_fixed_legs()
    drawing.draw_forbidden_legs()
    drawing.draw_places(names, lit)
    taken = [Box.around(x, y, radius) for x, y in places]
    _draw_names(figure, area, names, places, radius, taken)
    drawing.draw_costs(taken)
    legend.draw(figure)


def _leg_costs(replay: Replay) -> dict[int, Expression]:
    """By variable: the term of the objective that depends on it alone, such as a leg's length.

    The distance on the map need not be what the model counts.
    """
    objective = replay.model.objective
    total = Sum.of(objective.expression if objective else 0)
    costs: dict[int, Expression] = {}
    for weight, term in zip(total.weights, total.terms, strict=True):
        if len(term.variables) != 1:
            return {}
        (x,) = term.variables
        costs[x.index] = costs.get(x.index, 0) + weight * term
    return costs


def _keys(state: ReplayState, successors: list[Term]) -> list[Key]:
    variables = [term.variable for term in successors if term.variable >= 0]
    if move := move_at(state):
        keys = [stroke("leg", _FIXED), stroke("new in this move", _NEW)]
        if any(x in move.in_conflict for x in variables):
            keys.append(swatch("in a conflict", Style(Role.FAILURE_SOFT, Role.CHOICE)))
    elif state.is_solution:
        keys = [stroke("leg of the solution", _SOLVED), *outline_keys(state, variables)]
    else:
        keys = [stroke("possible", _OPEN), stroke("fixed", _FIXED), stroke("at this node", _NEW)]
        if any(_forbidden(state, successors)):
            keys.append(stroke("closes a subtour", _FORBIDDEN))
        keys += outline_keys(state, variables)
        if not all(state.domains[x] for x in variables):
            keys.append(swatch("no leg left", Style(Role.FAILURE)))
    if not state.replay.derived(_leg_costs).keys().isdisjoint(variables):
        keys.append(number_key(f"what a leg adds to {state.names.objective}"))
    if state.trace.header.has_trait(Trait.LAYS_PHEROMONE):
        keys.append(stroke("pheromone", _PHEROMONE))
    return keys


@dataclass
class _TourDrawing:
    figure: Figure
    state: ReplayState
    successors: list[Term]
    places: list[Point]
    radius: float

    def draw_possible_legs(self, lit: set[int]) -> None:
        domains = self.state.domains
        are_few = sum(term.domain(domains).size for term in self.successors) <= _MOST_OPEN
        for term, start in zip(self.successors, self.places, strict=True):
            is_lit = lit == {term.variable}
            if term.domain(domains).size > 1 and (are_few or is_lit):
                ends = [end for j, end in enumerate(self.places) if term.has(domains, j)]
                style = Style(stroke=Role.MUTED) if is_lit else _OPEN
                self.figure.segments(*start, [x for x, _ in ends], [y for _, y in ends], style)

    def draw_fixed_legs(self) -> None:
        state = self.state
        for start, term in enumerate(self.successors):
            if term.domain(state.domains).size == 1:
                style = _NEW if _is_new(state, self.successors, start) else _FIXED
                end, _ = term.range(state.domains)
                self._draw_leg(start, end, _SOLVED if state.is_solution else style)

    def draw_costs(self, taken: list[Box]) -> None:
        """On each fixed leg: what it adds to the objective."""
        if self.radius <= 6:
            return
        legs, domains = [], self.state.domains
        for start, term in zip(self.places, self.successors, strict=True):
            if term.domain(domains).size == 1:
                end, _ = term.range(domains)
                cost = self._cost(term.variable, term.domain(domains).min)
                if cost is not None and 0 <= end < len(self.places):
                    legs.append(
                        (cost, [between(start, self.places[end], n / 30) for n in range(31)])
                    )
        for cost, leg in legs:
            others = [point for _, other in legs if other is not leg for point in other]
            draw_number(self.figure, cost, _beside(leg[0], leg[-1]), others, taken)

    def _cost(self, variable: int, value: int) -> int | None:
        cost = self.state.replay.derived(_leg_costs).get(variable)
        return None if cost is None else int(cost.value({variable: value}))

    def draw_forbidden_legs(self) -> None:
        for last, first in _forbidden(self.state, self.successors):
            # Bowed, since it may be the way back along a leg that is fixed.
            bow = 0.25 * math.dist(self.places[last], self.places[first]) + self.radius
            self._draw_leg(last, first, _FORBIDDEN, bow)

    def draw_places(self, names: list[str], lit: set[int]) -> None:
        figure, state, radius, move = self.figure, self.state, self.radius, move_at(self.state)
        for i, (term, place) in enumerate(zip(self.successors, self.places, strict=True)):
            fill, ink = Role.CHOICE_SOFT, Role.INK
            if not term.domain(state.domains):
                fill, ink = Role.FAILURE, Role.ON_STRONG
            if move and term.variable in move.in_conflict:
                fill = Role.FAILURE_SOFT
            edge = Role.INK if term.variable in lit else Role.CHOICE
            outline = None if move or term.variable < 0 else step_outline(state, term.variable)
            style = Style(fill, outline, min(3, radius / 2)) if outline else Style(fill, edge)
            figure.marks(CIRCLE, *place, radius, style)
            if radius > 6:
                figure.text(*place, str(i), radius * 1.1, ink, "middle")
            if term.variable >= 0:
                domain = state.names.domain(term.variable, state.domains[term.variable])
                tip = f"{term.text(state.names)}: {domain}"
                if names:
                    tip = f"{names[i]}, {tip}"
                box, subject = Box.around(*place, radius + 2), Subject("variable", term.variable)
                figure.spots.append(Spot(box, subject, partial(str, tip)))

    def _draw_leg(self, start: int, end: int, style: Style, bow: float = 0) -> None:
        if not 0 <= end < len(self.places):
            return
        curve = bowed(self.places[start], self.places[end], bow, self.radius)
        if len(curve) > 1:
            self.figure.arrow(
                curve if bow else [curve[0], curve[-1]], style, min(9, self.radius + 2)
            )


def _beside(start: Point, end: Point) -> list[Point]:
    """Places for a leg's number: to either side of it, since a short leg has no room on it."""
    (x0, y0), (x1, y1) = start, end
    reach = 10 / max(1, math.dist(start, end))
    dx, dy = (y1 - y0) * reach, (x0 - x1) * reach
    middles = (between(start, end, share) for share in (0.5, 0.35, 0.65, 0.2, 0.8))
    return [(x + side * dx, y + side * dy) for x, y in middles for side in (1, -1)]


def _place_names(state: ReplayState, successors: list[Term]) -> list[str]:
    """The labels of the successors' values, if every place has one."""
    labels: dict[int, str] = {}
    for term in successors:
        if term.is_plain and term.variable >= 0:
            labels.update(state.trace.header.variables[term.variable].labels)
            if len(labels) >= len(successors):
                break
    places = range(len(successors))
    return [labels[i] for i in places] if all(i in labels for i in places) else []


def _draw_names(
    figure: Figure,
    area: Box,
    names: list[str],
    places: list[Point],
    radius: float,
    taken: list[Box],
) -> None:
    """Above or below each place, away from the middle. One with no room is left to the tooltip."""
    if not names:
        return
    for name, (x, y) in zip(names, places, strict=True):
        width = min(text.width(name, _NAME_SIZE), _WIDEST_NAME, area.width)
        left = min(max(x - width / 2, area.x), area.x + area.width - width)
        outwards = (radius + 2 + _NAME_SIZE / 2) * (1 if y > area.centre[1] else -1)
        for middle in (y + outwards, y - outwards):
            box = Box(left, middle - _NAME_SIZE / 2, width, _NAME_SIZE)
            if not any(map(box.overlaps, taken)):
                figure.text(left, middle, name, _NAME_SIZE, room=width)
                taken.append(box)
                break


def _is_new(state: ReplayState, successors: list[Term], place: int) -> bool:
    """Whether this node has fixed the leg from `place`. One that is only reversed is not new."""
    changed, term = state.before_node, successors[place]
    end, _ = term.range(state.domains)
    if move_at(state) and state.node and 0 <= end < len(successors):
        return term.variable in changed and place not in changed.get(successors[end].variable, ())
    return term.variable in changed


def _draw_pheromones(
    figure: Figure, state: ReplayState, successors: list[Term], places: list[Point]
) -> None:
    """The more a leg has above the usual level, the wider its line."""
    starts = {term.variable: place for term, place in zip(successors, places, strict=True)}
    usual, levels = pheromones(state)
    for (variable, end), level in levels.items():
        if variable in starts and 0 <= end < len(places) and level > usual + 0.02:
            width = round(1 + 11 * (level - usual), 1)
            figure.line([starts[variable], places[end]], _PHEROMONE._replace(line=width))


def _forbidden(state: ReplayState, successors: list[Term]) -> Iterator[tuple[int, int]]:
    """The legs that this step has ruled out, or this whole node if the step ends it."""
    rules: Iterable[Rule | None] = step_of(state).rules
    if isinstance(step_of(state), NodeBranches):
        notes = state.trace.events.within(state.node_start, state.levels[-1].last_event, Note)
        rules = (note.rule for note in notes)
    for rule in rules:
        match rule:
            case Subtour(variable, end, start) if end < len(successors):
                if successors[end].variable == variable:
                    yield end, start
