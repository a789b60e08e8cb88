"""A round trip on a map: the legs that are fixed, and the leg that would close a path too soon."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from cpviz.figures.common.picture_keys import OUTLINE_KEYS, outline_key
from cpviz.figures.common.picture_legend import PictureLegend, written
from cpviz.figures.common.placing import Labels, LineLabel, clamp, picture_room, text_size
from cpviz.figures.common.values import step_outline
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.geometry import between, bowed, fitting
from cpviz.figures.core.legend import Key, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Expression, Sum
from cpviz.model.hints.pictures import Tour
from cpviz.replay.meaning.search import NodeBranches
from cpviz.replay.presenters import step_of
from cpviz.replay.presenters.local_search.moves import move_at, pheromones
from cpviz.replay.propagation.inside import Inside, Term
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.events import Note
from cpviz.trace.records.notes import Rule, Subtour

_OPEN = Style(stroke=Role.RULE)
_LIT = Style(stroke=Role.MUTED)
_FIXED = Style(stroke=Role.INK, line=2)
_NEW = Style(stroke=Role.CHOICE, line=2.6)
_SOLVED = Style(stroke=Role.SOLUTION, line=2.6)
_FORBIDDEN = Style(stroke=Role.FAILURE, line=2, dashed=True)
_PHEROMONE = Style(stroke=Role.BOUND, line=7, opacity=0.35)
# With more legs still possible than this, only those of a lit place are drawn.
_MOST_OPEN = 250
# With more legs fixed than this, their numbers would hide them.
_MOST_NUMBERS = 40
_OPEN_KEY = stroke("possible", _OPEN)
_FORBIDDEN_KEY = stroke("closes a subtour", _FORBIDDEN)
_SOLVED_KEY = stroke("leg of the solution", _SOLVED)
_PHEROMONE_KEY = stroke("pheromone", _PHEROMONE)
_CONFLICT_KEY = swatch("in a conflict", Style(Role.FAILURE_SOFT, Role.CHOICE))
_STUCK_KEY = swatch("no leg left", Style(Role.FAILURE))


def room(replay: Replay) -> Room:
    places = len((replay.model.picture(Tour) or Tour((), ())).points)
    side = math.sqrt(places)
    return picture_room(Size(132 + 55 * side, 55 * side), Size(160 * side, 130 * side))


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
    fixed, new = ("leg", "new in this move") if move_at(state) else ("fixed", "at this node")
    leg_keys = {_FIXED: stroke(fixed, _FIXED), _NEW: stroke(new, _NEW), _SOLVED: _SOLVED_KEY}
    cost_key = written(f"what a leg adds to {state.names.objective}", "12")
    keys = [_OPEN_KEY, *leg_keys.values(), cost_key, _PHEROMONE_KEY, *OUTLINE_KEYS]
    keys += [_CONFLICT_KEY, _FORBIDDEN_KEY, _STUCK_KEY]
    across, down = (max(axis) - min(axis) for axis in zip(*points, strict=True))
    legend = PictureLegend(figure, [], keys, clamp(across / max(down, 1e-9), 0.5, 3), area.y)
    area, size = legend.area, text_size(figure)
    radius = clamp(math.sqrt(area.width * area.height / len(points)) / 5.5, 2.5, size * 0.9)
    names = _place_names(state, successors)
    inner = area.inset(radius + 5)
    if names:
        inner = inner.inset(min(size + 2, inner.height / 4, inner.width / 4))
    places = list(map(fitting(points, inner), points))
    drawing = _TourDrawing(figure, state, legend, successors, places, radius)
    lit = view_options.lit_variables(state)
    if _draw_pheromones(figure, state, successors, places):
        legend.use(_PHEROMONE_KEY)
    drawing.draw_possible_legs(lit)
    drawing.draw_fixed_legs(leg_keys)
    drawing.draw_forbidden_legs()
    drawing.draw_places(names, lit)
    labels = Labels(figure, area, (Box.around(x, y, radius * 0.9) for x, y in places))
    _draw_names(labels, names, places, radius, size)
    if drawing.draw_costs(labels, max(text.SMALLEST, size - 2)):
        legend.use(cost_key)
    legend.draw()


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


@dataclass
class _TourDrawing:
    figure: Figure
    state: ReplayState
    legend: PictureLegend
    successors: list[Term]
    places: list[Point]
    radius: float

    def draw_possible_legs(self, lit: set[int]) -> None:
        domains = [term.domain(self.state.domains) for term in self.successors]
        are_few = sum(domain.size for domain in domains) <= _MOST_OPEN
        legs: dict[Style, list[tuple[float, ...]]] = {_OPEN: [], _LIT: []}
        for term, domain, start in zip(self.successors, domains, self.places, strict=True):
            is_lit = lit == {term.variable}
            if domain.size > 1 and (are_few or is_lit):
                ends = (p for j, p in enumerate(self.places) if term.has(self.state.domains, j))
                legs[_LIT if is_lit else _OPEN] += [(*start, *end) for end in ends]
                self.legend.use(_OPEN_KEY)
        for style, strokes in legs.items():
            self.figure.strokes(strokes, style)

    def draw_fixed_legs(self, keys: dict[Style, Key]) -> None:
        state = self.state
        for start, term in enumerate(self.successors):
            if term.domain(state.domains).size == 1:
                style = _NEW if _is_new(state, self.successors, start) else _FIXED
                style = _SOLVED if state.is_solution else style
                end, _ = term.range(state.domains)
                self._draw_leg(start, end, style)
                self.legend.use(keys[style])

    def draw_costs(self, labels: Labels, size: float) -> bool:
        """On each fixed leg: what it adds to the objective. Tells whether any is written."""
        if len(self.places) > _MOST_NUMBERS or self.radius <= 6:
            return False
        legs, domains = [], self.state.domains
        for start, term in zip(self.places, self.successors, strict=True):
            if term.domain(domains).size == 1:
                end, _ = term.range(domains)
                cost = self._cost(term.variable, term.domain(domains).min)
                if cost is not None and 0 <= end < len(self.places):
                    points = [between(start, self.places[end], n / 12) for n in range(13)]
                    legs.append(LineLabel(str(cost), _beside(start, points[-1], size), points))
        return any(labels.write_on_lines(legs, size, padding=0))

    def _cost(self, variable: int, value: int) -> int | None:
        cost = self.state.replay.derived(_leg_costs).get(variable)
        return None if cost is None else int(cost.value({variable: value}))

    def draw_forbidden_legs(self) -> None:
        for last, first in _forbidden(self.state, self.successors):
            # Bowed, since it may be the way back along a leg that is fixed.
            bow = 0.25 * math.dist(self.places[last], self.places[first]) + self.radius
            self._draw_leg(last, first, _FORBIDDEN, bow)
            self.legend.use(_FORBIDDEN_KEY)

    def draw_places(self, names: list[str], lit: set[int]) -> None:
        figure, state, radius = self.figure, self.state, self.radius
        styles = [self._style(term, lit) for term in self.successors]
        for style, place in zip(styles, self.places, strict=True):
            figure.marks(CIRCLE, *place, radius, style)
        size = max(text.SMALLEST, radius * 1.1)
        has_numbers = radius > 6 and text.width(str(len(styles) - 1), size) <= 2 * radius - 1
        for i, (term, place) in enumerate(zip(self.successors, self.places, strict=True)):
            if has_numbers and self._is_clear(i):
                ink = Role.ON_STRONG if styles[i].fill == Role.FAILURE else Role.INK
                figure.text(*place, str(i), size, ink, "middle")
            if term.variable >= 0:
                tip = partial(_tip, state, term, names[i] if names else "")
                box, subject = Box.around(*place, radius + 2), Subject("variable", term.variable)
                figure.spots.append(Spot(box, subject, tip))

    def _is_clear(self, place: int) -> bool:
        """Whether no circle that is drawn later lies over its middle."""
        at = self.places[place]
        return all(math.dist(at, other) > 1.7 * self.radius for other in self.places[place + 1 :])

    def _style(self, term: Term, lit: set[int]) -> Style:
        state, move, fill = self.state, move_at(self.state), Role.CHOICE_SOFT
        if not term.domain(state.domains):
            fill = Role.FAILURE
            self.legend.use(_STUCK_KEY)
        if move and term.variable in move.in_conflict:
            fill = Role.FAILURE_SOFT
            self.legend.use(_CONFLICT_KEY)
        if not move and term.variable >= 0 and (outline := step_outline(state, term.variable)):
            self.legend.use(outline_key(state, outline))
            return Style(fill, outline, min(3, self.radius / 3.5))
        return Style(fill, Role.INK if term.variable in lit else Role.CHOICE)

    def _draw_leg(self, start: int, end: int, style: Style, bow: float = 0) -> None:
        if not 0 <= end < len(self.places):
            return
        tail, tip, curve = self.places[start], self.places[end], []
        if bow:
            curve = bowed(tail, tip, bow, self.radius)
        elif (length := math.dist(tail, tip)) > 2 * self.radius:
            curve = [
                between(tail, tip, self.radius / length),
                between(tip, tail, self.radius / length),
            ]
        if len(curve) > 1:
            self.figure.arrow(curve, style, min(self.radius * 0.5 + 4, self.radius + 2))


def _tip(state: ReplayState, term: Term, name: str) -> str:
    domain = state.names.domain(term.variable, state.domains[term.variable])
    words = f"{term.text(state.names)}: {domain}"
    return f"{name}, {words}" if name else words


def _beside(start: Point, end: Point, size: float) -> list[Point]:
    """Places for a leg's number: to either side of it, since a short leg has no room on it."""
    (x0, y0), (x1, y1) = start, end
    reach = size / max(1, math.dist(start, end))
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
    labels: Labels, names: list[str], places: list[Point], radius: float, size: float
) -> None:
    """Above or below each place, away from the middle. One with no room is left to the tooltip."""
    area = labels.area
    for name, (x, y) in zip(names, places, strict=False):
        half = text.width(name, size) / 2 + 2
        middle = clamp(x, area.x + half, area.right - half)
        outwards = (radius + 2 + size / 2) * (1 if y > area.centre[1] else -1)
        if not labels.write((middle, y + outwards), name, size, is_over_lines=True):
            labels.write((middle, y - outwards), name, size, is_over_lines=True)


def _is_new(state: ReplayState, successors: list[Term], place: int) -> bool:
    """Whether this node has fixed the leg from `place`. One that is only reversed is not new."""
    changed, term = state.before_node, successors[place]
    end, _ = term.range(state.domains)
    if move_at(state) and state.node and 0 <= end < len(successors):
        return term.variable in changed and place not in changed.get(successors[end].variable, ())
    return term.variable in changed


def _draw_pheromones(
    figure: Figure, state: ReplayState, successors: list[Term], places: list[Point]
) -> bool:
    """The more a leg has above the usual level, the wider its line. Tells whether any has."""
    is_drawn = False
    starts = {term.variable: place for term, place in zip(successors, places, strict=True)}
    usual, levels = pheromones(state)
    for (variable, end), level in levels.items():
        if variable in starts and 0 <= end < len(places) and level > usual + 0.02:
            width = round(1 + 11 * (level - usual), 1)
            figure.line([starts[variable], places[end]], _PHEROMONE._replace(line=width))
            is_drawn = True
    return is_drawn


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
