"""Facilities at their sites, with the traffic between them: the heavier, the wider."""

import math
from dataclasses import dataclass
from functools import partial
from itertools import chain

from cpviz.figures.common.picture_keys import OUTLINE_KEYS, outline_key
from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.common.placing import (
    Labels,
    LineLabel,
    fitting_or_nothing,
    picture_room,
    short_forms,
    text_size,
)
from cpviz.figures.common.values import is_violating, step_outline
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import Key, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.pictures.site_plan import SitePlan, plan_of
from cpviz.model.hints.pictures import Sites
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import Replay, ReplayState

_FREE = Style(Role.PAPER, Role.EDGE, dashed=True)
_PLACED, _SOLVED, _AT_FAULT = Style(Role.CHOICE), Style(Role.SOLUTION), Style(Role.FAILURE)
_FROZEN = Style(Role.TEAL, Role.INK, dashed=True)
_FLOW = Style(stroke=Role.CHANGED, line=4, opacity=0.6)
# With more lines than this, their numbers would hide them.
_MOST_NUMBERS = 40
_FREE_KEY, _FLOW_KEY = swatch("free site", _FREE), stroke("traffic", _FLOW)
_FROZEN_KEY = swatch("frozen", _FROZEN)
_CLASH_KEY = swatch("on the same site", _AT_FAULT)
_FAULT_KEY = swatch("breaks a constraint", _AT_FAULT)


def room(replay: Replay) -> Room:
    points = _sites(replay).points
    columns, rows = (len(set(axis)) for axis in zip(*points, strict=True))
    if columns * rows != len(points):
        columns = rows = math.ceil(math.sqrt(len(points)))
    across = replay.derived(_widest_label) * text.SMALLEST + 22
    least = Size(columns * across, 28 + rows * 48)
    return picture_room(least, Size(max(440, least.width * 1.6), max(300, 48 + rows * 105)))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    sites = _sites(state.replay)
    figure = Figure(view_options.width or 560, view_options.height or 400)
    site_of = _sites_of(state, sites)
    tenants: dict[int, list[int]] = {}
    for x, site in site_of.items():
        tenants.setdefault(site, []).append(x)
    placed_key = swatch("placed, and its site", _SOLVED if state.is_solution else _PLACED)
    occasional = [_FROZEN_KEY, *OUTLINE_KEYS, _CLASH_KEY, _FAULT_KEY]
    legend = PictureLegend(figure, [_FREE_KEY, placed_key, _FLOW_KEY], occasional)
    plan = plan_of(
        sites.points, state.replay.derived(_widest_label), legend.area, text_size(figure)
    )
    stacks = [plan.stack(site, len(tenants.get(site, [0]))) for site in range(len(sites.points))]
    if _draw_traffic(Labels(figure, legend.area, chain(*stacks)), sites, site_of, plan):
        legend.use(_FLOW_KEY)

    lit = view_options.lit_variables(state)
    drawing = _FacilityDrawing(figure, state, legend, placed_key, plan.size)
    for site, stack in enumerate(stacks):
        if site in tenants:
            drawing.draw_site(site, tenants[site], stack)
        else:
            is_offered = len(lit) == 1 and any(site in state.domains[x] for x in lit)
            style = _FREE._replace(fill=Role.CHOICE_SOFT) if is_offered else _FREE
            drawing.draw_box(stack[0], style, [str(site)], Role.MUTED)
            legend.use(_FREE_KEY)
    legend.draw()
    return figure


def _sites(replay: Replay) -> Sites:
    return replay.model.picture(Sites) or Sites((), (), ())


def _widest_label(replay: Replay) -> float:
    """As a share of the font size."""
    sites = _sites(replay)
    labels = (f"{replay.names.variable(x)} {len(sites.points) - 1}" for x in sites.variables)
    return max((text.width(label, 1) for label in labels), default=0)


def _sites_of(state: ReplayState, sites: Sites) -> dict[int, int]:
    """By variable. One that has just lost its only site is still shown there."""
    found = {}
    for x in sites.variables:
        domain = state.domains[x] or state.before_step.get(x)
        if domain and domain.size == 1 and 0 <= domain.min < len(sites.points):
            found[x] = domain.min
    return found


def _draw_traffic(labels: Labels, sites: Sites, site_of: dict[int, int], plan: SitePlan) -> bool:
    """Tells whether there is any."""
    heaviest, numbers = max((flow for *_, flow in sites.flows), default=1), []
    for a, b, flow in sites.flows:
        one, other = (site_of.get(sites.variables[number]) for number in (a, b))
        if one is not None and other is not None and one != other:
            route = plan.route(one, other)
            width = 0.7 + plan.size / 2 * flow / heaviest
            labels.figure.line(route.corners, _FLOW._replace(line=width))
            numbers.append(LineLabel(str(flow), route.label_places, route.points))
    if len(numbers) <= _MOST_NUMBERS:
        labels.write_on_lines(numbers, max(text.SMALLEST, plan.size - 2), padding=0)
    return bool(numbers)


@dataclass
class _FacilityDrawing:
    figure: Figure
    state: ReplayState
    legend: PictureLegend
    placed_key: Key
    size: float

    def draw_site(self, site: int, tenants: list[int], stack: list[Box]) -> None:
        """With too few boxes for its tenants, the last stands for all the rest."""
        # A model may allow two on one site, so that is marked only if it has emptied a domain.
        is_clashing = len(tenants) > 1 and not all(self.state.domains[x] for x in tenants)
        for level, (x, box) in enumerate(zip(tenants, stack, strict=False)):
            name, here = self.state.names.variable(x), [x]
            forms = short_forms(name)
            wordings = [*(f"{form} {site}" for form in forms), *forms]
            if level == len(stack) - 1 and len(tenants) > len(stack):
                here = tenants[level:]
                wordings = [f"{len(here)} more" if level else f"{len(here)} at site {site}"]
            style = self._style(here, site, is_clashing)
            ink = Role.ON_SERIES if style.fill == _FROZEN.fill else Role.ON_STRONG
            self.draw_box(box, style, wordings, ink)
            tip = partial(self.state.names.assignments, dict.fromkeys(here, site))
            self.figure.spots.append(Spot(box, Subject("variable", x), tip))

    def draw_box(self, box: Box, style: Style, wordings: list[str], ink: Role) -> None:
        self.figure.rect(box, style, min(5, box.height / 3))
        if box.height > self.size:
            words = fitting_or_nothing(wordings, box.width - 2, self.size)
            self.figure.text(*box.centre, words, self.size, ink, "middle")

    def _style(self, facilities: list[int], site: int, is_clashing: bool) -> Style:
        state, move = self.state, move_at(self.state)
        style, key = _SOLVED if state.is_solution else _PLACED, self.placed_key
        if is_clashing:
            style, key = _AT_FAULT, _CLASH_KEY
        elif any(not state.domains[x] or is_violating(state, x, site) for x in facilities):
            style, key = _AT_FAULT, _FAULT_KEY
        elif all(x in state.frozen for x in facilities):
            style, key = _FROZEN, _FROZEN_KEY
        self.legend.use(key)
        for x in facilities:
            has_moved = move and move.is_a_single_step and x in state.before_node
            outline = (Role.CHANGED if has_moved else None) if move else step_outline(state, x)
            if outline:
                self.legend.use(outline_key(state, outline))
                return style._replace(stroke=outline, line=3)
        return style
