"""The constraint graph. A constraint on two variables is an edge, and any other a square."""

import math
from functools import partial

from cpviz.figures.common.picture_keys import OUTLINE_KEYS, outline_key
from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.common.placing import clamp, picture_room
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.common.values import step_outline, variable_spot
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import Key, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import SQUARE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.state.constraints import describe
from cpviz.figures.state.graph_plan import GraphPlan, graph_of, plan_of
from cpviz.model.model import Model
from cpviz.replay.state.replay import Replay, ReplayState

MAX_VERTICES, MAX_EDGES = 200, 2500
_PLAIN = Style(stroke=Role.EDGE)
_FILLS = {0: Role.FAILURE, 1: Role.CHOICE}
_FILL_KEYS = {
    Role.CHOICE_SOFT: swatch("open", Style(Role.CHOICE_SOFT)),
    Role.CHOICE: swatch("fixed", Style(Role.CHOICE)),
    Role.FAILURE: swatch("no value left", Style(Role.FAILURE)),
}
_SQUARE_KEY = Key(
    "constraint", lambda f, x, y: f.marks(SQUARE, x, y, 6, _PLAIN._replace(fill=Role.SHADE))
)
_AT_WORK_KEY = stroke("this step's constraint", Style(stroke=Role.CHANGED, line=2.5))
_FAILS_KEY = stroke("constraint that fails", Style(stroke=Role.FAILURE, line=2.5))
_HEAT_KEY = swatch("the redder, the more effort", Style(Role.FAILURE, opacity=0.6))
_KEYS = [_SQUARE_KEY, *_FILL_KEYS.values(), *OUTLINE_KEYS, _AT_WORK_KEY, _FAILS_KEY]


def is_drawable(model: Model) -> bool:
    scopes = [len(constraint.condition.variables) for constraint in model.constraints]
    vertices = len(model.variables) + sum(size != 2 for size in scopes)
    return bool(scopes) and vertices <= MAX_VERTICES and sum(scopes) <= 2 * MAX_EDGES


def room(replay: Replay) -> Room:
    side = math.sqrt(len(replay.model.variables))
    return picture_room(Size(70 * side, 50 * side), Size(max(400, 120 * side), max(300, 90 * side)))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 620, view_options.height or 480)
    has_heat = view_options.heat is not None
    legend = PictureLegend(figure, [], [_SQUARE_KEY, _HEAT_KEY] if has_heat else _KEYS, aspect=1.6)
    legend.use(_HEAT_KEY)
    count = len(state.replay.model.variables)
    # The fewer the names, the larger they can be without covering each other.
    size = clamp(
        round(min(figure.width, figure.height) / math.sqrt(count + 4) / 6), text.SMALLEST, 18
    )
    plan = plan_of(state.replay.derived(graph_of), legend.area, size)
    _draw_constraints(figure, state, view_options, plan, legend)
    _draw_variables(figure, state, view_options, plan, legend)
    legend.draw()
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
    if view_options.lit and view_options.lights_constraint(state, constraint):
        return Style(stroke=Role.INK, line=2)
    return _PLAIN


def _draw_constraints(
    figure: Figure,
    state: ReplayState,
    view_options: ViewOptions,
    plan: GraphPlan,
    legend: PictureLegend,
) -> None:
    by_style: dict[Style, list[int]] = {}
    for constraint in state.replay.model.constraints:
        number = constraint.index
        by_style.setdefault(_style(state, view_options, number), []).append(number)
        box, subject = Box.around(*plan.middles[number], 8), Subject("constraint", number)
        figure.spots.append(Spot(box, subject, partial(describe, state.names, constraint)))
    for style in sorted(by_style, key=lambda style: style.line):
        figure.strokes([line for number in by_style[style] for line in plan.lines[number]], style)
        if squares := [
            plan.middles[number] for number in by_style[style] if number in plan.squares
        ]:
            xs, ys = zip(*squares, strict=True)
            figure.marks(SQUARE, xs, ys, plan.size / 2, style._replace(fill=Role.SHADE))
            legend.use(_SQUARE_KEY)
    if marks_of(state).constraint is not None:
        legend.use(_FAILS_KEY if marks_of(state).has_failed else _AT_WORK_KEY)


def _draw_variables(
    figure: Figure,
    state: ReplayState,
    view_options: ViewOptions,
    plan: GraphPlan,
    legend: PictureLegend,
) -> None:
    """A variable whose name would cover another's is a dot. Those of this step are named first."""
    lit, everyone = view_options.lit_variables(state), range(len(plan.names))
    outlines = {x: step_outline(state, x) for x in everyone}
    named: set[int] = set()
    for x in sorted(everyone, key=lambda x: (x not in lit, outlines[x] is None)):
        if plan.names[x] and named.isdisjoint(plan.overlapping[x]):
            named.add(x)
    for x in sorted(everyone, key=named.__contains__):
        box = plan.boxes[x] if x in named else Box.around(*plan.boxes[x].centre, 4)
        ink, outline = Role.INK, outlines[x]
        if view_options.heat is None:
            fill = _FILLS.get(state.domains[x].size, Role.CHOICE_SOFT)
            figure.rect(box, Style(fill, Role.INK if x in lit else outline, 2), box.height / 2)
            legend.use(_FILL_KEYS[fill], *([outline_key(state, outline)] if outline else []))
            if fill != Role.CHOICE_SOFT:
                ink = Role.ON_STRONG
        else:
            backing = Style(Role.PAPER, Role.INK if x in lit else Role.RULE, 2)
            share = view_options.heat.get(Subject("variable", x), 0)
            figure.rect(box, backing, box.height / 2)
            figure.rect(box, Style(Role.FAILURE, opacity=0.6 * share), box.height / 2)
        if x in named:
            figure.text(*box.centre, plan.names[x], plan.size, ink, "middle")
        figure.spots.append(variable_spot(state, box, x))
