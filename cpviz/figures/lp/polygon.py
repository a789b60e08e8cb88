"""A linear program in two variables: its polygon, the cuts that lead to this node, its optimum."""

from collections.abc import Iterable
from itertools import product

from cpviz.figures.core.axes import Scale, draw_axes
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Legend, stroke, swatch
from cpviz.figures.core.shapes import CIRCLE, DIAMOND, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.analysis import linear
from cpviz.model.domain import Domain
from cpviz.replay.presenters.lp.relaxation import relaxed
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes

# a·x + b·y + c ≤ 0
HalfPlane = tuple[float, float, float]
_MOST_POINTS = 900
_WHOLE, _OWN = Style(Role.SHADE, Role.EDGE, 1.3), Style(Role.CHOICE_SOFT, Role.CHOICE, 2)
_CUT, _LEVEL = (
    Style(stroke=Role.FAILURE, line=1.8),
    Style(stroke=Role.CHANGED, line=1.6, dashed=True),
)
_KEYS = [
    swatch("root", _WHOLE),
    swatch("this node", _OWN),
    stroke("cut", _CUT),
    stroke("its objective", _LEVEL),
]


def applies(replay: Replay) -> bool:
    return len(replay.model.variables) == 2


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure, model = (
        Figure(view_options.width or 520, view_options.height or 440),
        state.replay.model,
    )
    legend, planes = Legend(_KEYS, figure.width), _half_planes(linear.rows(model))
    declared = _corners([x.domain for x in model.variables])
    whole = _clipped(declared, planes)
    (left, *_, right), (low, *_, high) = (
        sorted(side) for side in zip(*whole or declared, strict=True)
    )
    x = Scale(left - 0.6, right + 0.6, 44, figure.width - 14)
    y = Scale(low - 0.6, high + 0.6, figure.height - legend.height - 22, 22)
    frame = [(x.low, y.low), (x.high, y.low), (x.high, y.high), (x.low, y.high)]

    def placed(points: Iterable[Point]) -> list[Point]:
        return [(x(a), y(b)) for a, b in points]

    draw_axes(figure, x, y, model.variables[0].name)
    figure.text(10, 11, model.variables[1].name, 12, Role.MUTED)
    for corners, style in ((whole, _WHOLE), (_clipped(_corners(state.domains), planes), _OWN)):
        if corners:
            figure.polygon(placed(corners), style)
    for change in (c for level in state.levels for c in level.changes):
        if change.cause == codes.BY_DECISION and change.position <= state.position:
            edge = change.after.max if change.after.max < change.before.max else change.after.min
            cut = (1, 0, -edge) if change.variable == 0 else (0, 1, -edge)
            figure.line(placed(_line(frame, cut)), _CUT)
    sides = [
        v.domain.at_least(int(s.low)).at_most(int(s.high))
        for v, s in zip(model.variables, (x, y), strict=True)
    ]
    lattice = product(sides[0], sides[1]) if sides[0].size * sides[1].size <= _MOST_POINTS else ()
    if inside := placed(p for p in lattice if all(_height(plane, p) <= 0 for plane in planes)):
        figure.marks(CIRCLE, [a for a, _ in inside], [b for _, b in inside], 2.6, Style(Role.MUTED))
    if optimum := relaxed(state):
        (a, b, _), point = (
            _half_planes([linear.objective_row(model)])[0],
            (optimum.values[0], optimum.values[1]),
        )
        figure.line(placed(_line(frame, (a, b, -_height((a, b, 0), point)))), _LEVEL)
        outline, role = (DIAMOND, Role.SOLUTION) if state.is_solution else (CIRCLE, Role.CHANGED)
        figure.marks(outline, *placed([point])[0], 7, Style(role, Role.PAPER, 1.5))
    legend.draw(figure)
    return figure


def _corners(domains: list[Domain]) -> list[Point]:
    x, y = domains
    return [(x.min, y.min), (x.max, y.min), (x.max, y.max), (x.min, y.max)]


def _half_planes(rows: Iterable[linear.LinearRow]) -> list[HalfPlane]:
    return [
        (sign * row.weights.get(0, 0), sign * row.weights.get(1, 0), sign * row.constant)
        for row in rows
        for sign in (1, -1)[: 1 + row.is_equality]
    ]


def _height(plane: HalfPlane, point: Point) -> float:
    return plane[0] * point[0] + plane[1] * point[1] + plane[2]


def _clipped(corners: list[Point], planes: Iterable[HalfPlane]) -> list[Point]:
    """Sutherland and Hodgman's way: what is left of a convex polygon inside the half planes."""
    for plane in planes:
        kept: list[Point] = []
        for p, q in zip(corners, corners[1:] + corners[:1], strict=True):
            hp, hq = (0 if abs(h) < 1e-7 else h for h in (_height(plane, p), _height(plane, q)))
            kept += [p] * (hp <= 0)
            if hp * hq < 0:
                kept.append(
                    (p[0] + (q[0] - p[0]) * hp / (hp - hq), p[1] + (q[1] - p[1]) * hp / (hp - hq))
                )
        corners = kept
    return corners


def _line(frame: list[Point], plane: HalfPlane) -> list[Point]:
    a, b, c = plane
    return _clipped(frame, [plane, (-a, -b, -c)])[:2] if a or b else []
