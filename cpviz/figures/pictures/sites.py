"""Facilities at their sites, with the traffic between them: the heavier, the wider."""

import math
from functools import partial
from itertools import chain

from cpviz.figures.common.values import is_violating, step_outline
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.geometry import between, bowed, fitting
from cpviz.figures.core.legend import Key, Legend, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.pictures.labels import draw_number, outline_keys
from cpviz.model.hints.pictures import Sites
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import Replay, ReplayState

_FREE = Style(Role.PAPER, Role.EDGE, dashed=True)
_PLACED, _SOLVED, _AT_FAULT = Style(Role.CHOICE), Style(Role.SOLUTION), Style(Role.FAILURE)
_FROZEN = Style(Role.TEAL, Role.INK, dashed=True)
_FLOW = Style(stroke=Role.CHANGED, line=4, opacity=0.6)
_HEIGHT = 20
# With more lines than this, their numbers would hide them.
_MOST_NUMBERS = 40
# As shares of the way along a line, the best first.
_NUMBER_PLACES = (0.5, 0.45, 0.55, 0.4, 0.6, 0.35, 0.65, 0.3, 0.7, 0.25, 0.75, 0.2, 0.8)


def room(replay: Replay) -> Room:
    return Room(Size(280, 170), Size(520, 360))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    sites = state.replay.model.picture(Sites) or Sites((), (), ())
    figure = Figure(view_options.width or 560, view_options.height or 400)
    site_of = _sites_of(state, sites)
    tenants: dict[int, list[int]] = {}
    for x, site in site_of.items():
        tenants.setdefault(site, []).append(x)
    # A model may allow two on one site, so that is marked only if it has emptied a domain.
    shared = [here for here in tenants.values() if len(here) > 1]
    clashing = {x for here in shared if not all(state.domains[y] for y in here) for x in here}
    legend = Legend(_keys(state, site_of, clashing), figure.width)
    area = legend.room_above(figure)
    labels = (f"{state.names.variable(x)} {len(sites.points) - 1}" for x in sites.variables)
    widest = max((text.width(label, 12) for label in labels), default=0)
    width = min(widest + 8, math.sqrt(area.width * area.height / len(sites.points)) * 0.9)
    places = _places(sites, Box(width / 2 + 6, 22, area.width - width - 12, area.height - 44))
    boxes = [Box(x - width / 2, y - _HEIGHT / 2, width, _HEIGHT) for x, y in places]

    heaviest = max((flow for *_, flow in sites.flows), default=1)
    routes = []
    for a, b, flow in sites.flows:
        one, other = (site_of.get(sites.variables[number]) for number in (a, b))
        if one is not None and other is not None and one != other:
            routes.append((flow, _route(boxes, one, other)))
            figure.line(routes[-1][1], _FLOW._replace(line=0.7 + 7 * flow / heaviest))
    if len(routes) <= _MOST_NUMBERS:
        stacks = (_stack(box, len(tenants.get(site, [0]))) for site, box in enumerate(boxes))
        _draw_traffic(figure, routes, [*chain(*stacks)])

    lit = view_options.lit_variables(state)
    for site, box in enumerate(boxes):
        if site not in tenants:
            is_offered = len(lit) == 1 and any(site in state.domains[x] for x in lit)
            figure.rect(box, _FREE._replace(fill=Role.CHOICE_SOFT) if is_offered else _FREE, 5)
            figure.text(*box.centre, str(site), 12, Role.MUTED, "middle")
        here = tenants.get(site, [])
        for x, own in zip(here, _stack(box, len(here)), strict=True):
            _draw_facility(figure, state, own, x, site, x in clashing)
    legend.draw(figure)
    return figure


def _sites_of(state: ReplayState, sites: Sites) -> dict[int, int]:
    """By variable. One that has just lost its only site is still shown there."""
    found = {}
    for x in sites.variables:
        domain = state.domains[x] or state.before_step.get(x)
        if domain and domain.size == 1 and 0 <= domain.min < len(sites.points):
            found[x] = domain.min
    return found


def _keys(state: ReplayState, site_of: dict[int, int], clashing: set[int]) -> list[Key]:
    keys = [
        swatch("free site", _FREE),
        swatch("placed, and its site", _SOLVED if state.is_solution else _PLACED),
        stroke("traffic", _FLOW),
    ]
    if state.frozen:
        keys.append(swatch("frozen", _FROZEN))
    if clashing:
        keys.append(swatch("on the same site", _AT_FAULT))
    elif any(_is_at_fault(state, x, site) for x, site in site_of.items()):
        keys.append(swatch("breaks a constraint", _AT_FAULT))
    if move_at(state):
        return [*keys, swatch("moved", _PLACED._replace(stroke=Role.CHANGED, line=3))]
    return keys + outline_keys(state, site_of)


def _places(sites: Sites, box: Box) -> list[Point]:
    """Sites in full rows and columns are spread sideways, to leave room between their names."""
    places = list(map(fitting(sites.points, box), sites.points))
    xs, ys = ({point[axis] for point in sites.points} for axis in (0, 1))
    span = max(places)[0] - min(places)[0]
    if len(xs) * len(ys) != len(places) or span <= 0:
        return places
    middle, stretch = box.centre[0], min(2.5, box.width / span)
    return [(middle + (x - middle) * stretch, y) for x, y in places]


def _route(boxes: list[Box], one: int, other: int) -> list[Point]:
    """It bends aside where a straight line would seem to end at a site on its way."""
    start, end = sorted((boxes[one].centre, boxes[other].centre))
    straight = [between(start, end, step / 60) for step in range(61)]
    on_the_way = (box.inset(3) for site, box in enumerate(boxes) if site not in (one, other))
    if not any(box.contains(*point) for box in on_the_way for point in straight):
        return straight
    is_upright = abs(end[0] - start[0]) < abs(end[1] - start[1])
    bow = boxes[one].width + 14 if is_upright else 2.2 * _HEIGHT
    # Towards the middle, where there is room.
    middle = between(boxes[0].centre, boxes[-1].centre, 0.5)
    curves = [curve for side in (1, -1) if (curve := bowed(start, end, side * bow, 0))]
    return min(
        curves, key=lambda curve: math.dist(curve[len(curve) // 2], middle), default=straight
    )


def _stack(box: Box, count: int) -> list[Box]:
    """The boxes of so many facilities on one site."""
    return [box._replace(y=box.y + (level - (count - 1) / 2) * _HEIGHT) for level in range(count)]


def _draw_traffic(figure: Figure, routes: list[tuple[int, list[Point]]], taken: list[Box]) -> None:
    for flow, route in routes:
        along = [route[round(share * (len(route) - 1))] for share in _NUMBER_PLACES]
        others = [point for _, other in routes if other is not route for point in other]
        draw_number(figure, flow, along, others, taken)


def _is_at_fault(state: ReplayState, x: int, site: int) -> bool:
    return not state.domains[x] or is_violating(state, x, site)


def _draw_facility(
    figure: Figure, state: ReplayState, box: Box, x: int, site: int, is_clashing: bool
) -> None:
    style, ink, move = _PLACED, Role.ON_STRONG, move_at(state)
    if is_clashing or _is_at_fault(state, x, site):
        style = _AT_FAULT
    elif x in state.frozen:
        style, ink = _FROZEN, Role.ON_SERIES
    elif state.is_solution:
        style = _SOLVED
    if move and move.is_a_single_step and x in state.before_node:
        style = style._replace(stroke=Role.CHANGED, line=3.5)
    elif not move and (outline := step_outline(state, x)):
        style = style._replace(stroke=outline, line=3)
    figure.rect(box, style, 5)
    name = state.names.variable(x)
    label = f"{name} {site}" if text.width(f"{name} {site}", 12) <= box.width - 2 else name
    figure.text(*box.centre, label, 12, ink, "middle", room=box.width - 2)
    figure.spots.append(Spot(box, Subject("variable", x), partial(str, f"{name} = {site}")))
