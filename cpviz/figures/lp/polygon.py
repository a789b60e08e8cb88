"""A linear program in two variables: its polygon, the cuts that lead to this node, its optimum."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale, draw_axes
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.geometry import between
from cpviz.figures.core.legend import Key, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import CIRCLE, DIAMOND, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.lp.shown import node_domains, shown_step
from cpviz.model.analysis import linear
from cpviz.model.domain import Domain
from cpviz.model.model import Model
from cpviz.replay.meaning.relaxation import NodeBounded, NodeStaysOpen
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes

_MOST_POINTS = 900
_WHOLE = Style(Role.SHADE, Role.EDGE, 1.3)
_OWN = Style(Role.CHOICE_SOFT, Role.CHOICE, 2)
_CUT = Style(stroke=Role.FAILURE, line=1.8)
_LEVEL = Style(stroke=Role.CHANGED, line=1.6, dashed=True)
_INCUMBENT = Style(stroke=Role.SOLUTION, line=2, dashed=True)
_STRIP = Style(Role.ORANGE, opacity=0.3)
_POINT, _OPTIMUM = Style(Role.MUTED), Style(Role.CHANGED, Role.PAPER, 1.5)
_SOLUTION = _OPTIMUM._replace(fill=Role.SOLUTION)
_WHOLE_KEY, _OWN_KEY = swatch("root", _WHOLE), swatch("this node", _OWN)
_CUT_KEY, _STRIP_KEY = stroke("decision", _CUT), swatch("to be cut out", _STRIP)
_INCUMBENT_KEY = stroke("incumbent", _INCUMBENT)
_POINT_KEY = Key("integer point", lambda f, x, y: f.marks(CIRCLE, x, y, 2.6, _POINT))
_OPTIMUM_KEY = Key("LP optimum", lambda f, x, y: f.marks(CIRCLE, x, y, 6, _OPTIMUM))
_SOLUTION_KEY = Key("solution", lambda f, x, y: f.marks(DIAMOND, x, y, 6, _SOLUTION))


class HalfPlane(NamedTuple):
    """The points with `a·x + b·y + c ≤ 0`."""

    a: float
    b: float
    c: float

    def excess(self, point: Point) -> float:
        """More than 0 outside, and 0 on the border."""
        x, y = point
        return self.a * x + self.b * y + self.c

    def opposite(self) -> "HalfPlane":
        return HalfPlane(-self.a, -self.b, -self.c)


def applies(replay: Replay) -> bool:
    return len(replay.model.variables) == 2


def room(replay: Replay) -> Room:
    return Room(Size(280, 170), Size(480, 400))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 520, view_options.height or 440)
    model = state.replay.model
    step = shown_step(state)
    level_key = stroke(f"same {state.names.objective}", _LEVEL)
    usual = [_POINT_KEY, _WHOLE_KEY, _OWN_KEY, _CUT_KEY, *([level_key] if model.objective else [])]
    occasional = [_OPTIMUM_KEY, _SOLUTION_KEY, _STRIP_KEY, _INCUMBENT_KEY]
    legend = PictureLegend(figure, usual, occasional, aspect=1.2)
    planes = _half_planes(linear.rows(model))
    declared = _corners([x.domain for x in model.variables])
    whole = _clipped(declared, planes)
    xs, ys = zip(*(whole or declared), strict=True)
    left = max(text.width(str(round(end)), text.SMALLEST) for end in (min(ys) - 1, max(ys) + 1))
    x = Scale(min(xs) - 0.6, max(xs) + 0.6, left + 14, legend.area.right - 10)
    y = Scale(min(ys) - 0.6, max(ys) + 0.6, legend.area.bottom - 22, 26)
    frame = [(x.low, y.low), (x.high, y.low), (x.high, y.high), (x.low, y.high)]

    def placed(points: Iterable[Point]) -> list[Point]:
        return [(x(a), y(b)) for a, b in points]

    draw_axes(figure, x, y, model.variables[0].name)
    figure.text(10, 11, model.variables[1].name, 12, Role.MUTED)
    own = _clipped(_corners(node_domains(state)), planes)
    for corners, style, key in ((whole, _WHOLE, _WHOLE_KEY), (own, _OWN, _OWN_KEY)):
        if corners:
            figure.polygon(placed(corners), style)
            legend.use(key)
    if isinstance(step, NodeStaysOpen) and step.cut is not None:
        beyond = _at_most(step.variable, step.cut).opposite()
        strip = _clipped(frame, [beyond, _at_most(step.variable, step.cut + 1)])
        figure.polygon(placed(strip), _STRIP)
        legend.use(_STRIP_KEY)
    for change in (c for level in state.levels for c in level.changes):
        if change.cause == codes.BY_DECISION and change.position <= state.position:
            edge = change.after.max if change.after.max < change.before.max else change.after.min
            figure.line(placed(_line(frame, _at_most(change.variable, edge))), _CUT)
            legend.use(_CUT_KEY)
    sides = [
        v.domain.at_least(int(s.low)).at_most(int(s.high))
        for v, s in zip(model.variables, (x, y), strict=True)
    ]
    lattice = product(sides[0], sides[1]) if sides[0].size * sides[1].size <= _MOST_POINTS else ()
    if inside := placed(p for p in lattice if all(plane.excess(p) <= 0 for plane in planes)):
        figure.marks(CIRCLE, [a for a, _ in inside], [b for _, b in inside], 2.6, _POINT)
        legend.use(_POINT_KEY)
    if isinstance(step, NodeBounded) and (ends := _line(frame, _level(model, step.incumbent))):
        figure.line(placed(ends), _INCUMBENT)
        legend.use(_INCUMBENT_KEY)
    if step and (optimum := step.optimum):
        objective = _half_plane(linear.objective_row(model))._replace(c=0)
        point = optimum.values[0], optimum.values[1]
        level = objective._replace(c=-objective.excess(point))
        figure.line(placed(_line(frame, level)), _LEVEL)
        outline, style = (DIAMOND, _SOLUTION) if state.is_solution else (CIRCLE, _OPTIMUM)
        figure.marks(outline, *placed([point])[0], 7, style)
        legend.use(level_key, _SOLUTION_KEY if state.is_solution else _OPTIMUM_KEY)
    legend.draw()
    return figure


def _at_most(variable: int, value: int) -> HalfPlane:
    return HalfPlane(1, 0, -value) if variable == 0 else HalfPlane(0, 1, -value)


def _level(model: Model, objective: int) -> HalfPlane:
    """Its border is where the objective has this value."""
    assert model.objective
    value = model.objective.expression.value
    origin = value([0, 0])
    return HalfPlane(value([1, 0]) - origin, value([0, 1]) - origin, origin - objective)


def _corners(domains: list[Domain]) -> list[Point]:
    x, y = domains
    return [(x.min, y.min), (x.max, y.min), (x.max, y.max), (x.min, y.max)]


def _half_plane(row: linear.LinearRow) -> HalfPlane:
    return HalfPlane(row.weights.get(0, 0), row.weights.get(1, 0), row.constant)


def _half_planes(rows: Iterable[linear.LinearRow]) -> list[HalfPlane]:
    planes = []
    for row in rows:
        planes.append(_half_plane(row))
        if row.is_equality:
            planes.append(_half_plane(row).opposite())
    return planes


def _clipped(corners: list[Point], planes: Iterable[HalfPlane]) -> list[Point]:
    """What is left of a convex polygon inside the half planes, by Sutherland and Hodgman."""
    for plane in planes:
        kept: list[Point] = []
        for p, q in zip(corners, corners[1:] + corners[:1], strict=True):
            at_p, at_q = (0 if abs(e) < 1e-7 else e for e in (plane.excess(p), plane.excess(q)))
            if at_p <= 0:
                kept.append(p)
            if at_p * at_q < 0:
                kept.append(between(p, q, at_p / (at_p - at_q)))
        corners = kept
    return corners


def _line(frame: list[Point], plane: HalfPlane) -> list[Point]:
    """The two ends of the plane's border inside the frame."""
    return _clipped(frame, [plane, plane.opposite()])[:2] if plane.a or plane.b else []
