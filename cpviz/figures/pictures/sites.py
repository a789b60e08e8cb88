"""Facilities at their sites, with the traffic between them: the heavier, the wider."""

import math
from functools import partial

from cpviz.figures.common.values import NARROWED_KEY, is_violating, step_outline
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.geometry import fitting
from cpviz.figures.core.legend import Legend, stroke, swatch
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.hints.pictures import Sites
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.method_info import Trait

_FREE = Style(Role.PAPER, Role.EDGE, dashed=True)
_PLACED = Style(Role.CHOICE)
_FROZEN = Style(Role.TEAL, Role.INK, dashed=True)
_FLOW = Style(stroke=Role.CHANGED, line=4, opacity=0.6)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    model, domains = state.replay.model, state.domains
    sites = model.picture(Sites) or Sites((), (), ())
    figure = Figure(view_options.width or 560, view_options.height or 400)
    move = move_at(state)
    moved = swatch("moved", _PLACED._replace(stroke=Role.CHANGED, line=3))
    keys = [
        swatch("free site", _FREE),
        swatch("placed", _PLACED),
        moved if move else NARROWED_KEY,
        stroke("traffic", _FLOW),
    ]
    if state.trace.header.has_trait(Trait.FREEZES_VARIABLES):
        keys.append(swatch("frozen", _FROZEN))
    legend = Legend(keys, figure.width)
    area = legend.room_above(figure)
    widest = max((text.width(model.variables[x].name, 12) for x in sites.variables), default=0)
    width = min(widest + 12, math.sqrt(area.width * area.height / len(sites.points)) * 0.8)
    fit = fitting(sites.points, Box(width / 2 + 6, 18, area.width - width - 12, area.height - 36))
    places = [fit(point) for point in sites.points]
    site_of = {
        number: domains[x].min
        for number, x in enumerate(sites.variables)
        if domains[x].size == 1 and 0 <= domains[x].min < len(places)
    }
    heaviest = max((flow for *_, flow in sites.flows), default=1)
    for a, b, flow in sites.flows:
        if a in site_of and b in site_of:
            figure.line(
                [places[site_of[a]], places[site_of[b]]],
                _FLOW._replace(line=0.7 + 7 * flow / heaviest),
            )
    facilities = {site: sites.variables[number] for number, site in site_of.items()}
    lit = view_options.lit_variables(state)
    for site, (x, y) in enumerate(places):
        box = Box(x - width / 2, y - 11, width, 22)
        facility = facilities.get(site)
        if facility is None:
            is_offered = len(lit) == 1 and any(site in domains[variable] for variable in lit)
            figure.rect(box, _FREE._replace(fill=Role.CHOICE_SOFT) if is_offered else _FREE, 5)
            figure.text(x, y, str(site), 12, Role.MUTED, "middle")
            continue
        style, ink = (
            (_FROZEN, Role.ON_SERIES) if facility in state.frozen else (_PLACED, Role.ON_STRONG)
        )
        if is_violating(state, facility, site):
            style = Style(Role.FAILURE)
        elif style is _PLACED and state.is_solution:
            style = Style(Role.SOLUTION)
        if move and move.is_a_single_step and facility in state.before_node:
            style = style._replace(stroke=Role.CHANGED, line=3.5)
        elif not move and (outline := step_outline(state, facility)):
            style = style._replace(stroke=outline, line=3)
        figure.rect(box, style, 5)
        name = model.variables[facility].name
        figure.text(x, y, name, 12, ink, "middle", room=width - 2)
        figure.spots.append(
            Spot(box, Subject("variable", facility), partial(str, f"{name} = {site}"))
        )
    legend.draw(figure)
    return figure
