"""A map: each variable is a region, filled with its colour or showing the colours left."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from cpviz.figures.common.step_marks import marks_of, shows_tries
from cpviz.figures.common.values import (
    CULPRIT,
    TRIED,
    ValueStatus,
    clash_note,
    is_violating,
    value_spot,
    value_status,
)
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.geometry import fitting
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import Map
from cpviz.replay.state.replay import Replay, ReplayState

_NAMED = {
    role.value: role
    for role in (
        *(Role.RED, Role.GREEN, Role.BLUE, Role.YELLOW, Role.ORANGE),
        *(Role.PINK, Role.VIOLET, Role.TEAL, Role.BROWN),
    )
}
_MAX_SWATCHES = 8
_TRIES_HEIGHT = 22
_LEAST_HEIGHT_FOR_NOTES = 220


def room(replay: Replay) -> Room:
    return Room(Size(300, 210), Size(520, 400))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    model = state.trace.header.model
    picture = model.picture(Map) or Map((), ())
    figure = Figure(view_options.width or 620, view_options.height or 430)
    regions = [model.variables[index] for index in picture.variables]
    foot = _TRIES_HEIGHT if shows_tries(state.trace) else 0
    area = Box(0, 0, figure.width, figure.height - foot).inset(10)
    fit = fitting([*chain(*picture.outlines)], area)
    outlines = [list(map(fit, outline)) for outline in picture.outlines]
    for x, outline in zip(regions, outlines, strict=True):
        domain = state.domains[x.index]
        fill = _colour(x, domain.min) if state.is_assigned(x.index) else Role.SHADE
        style = Style(fill if domain else Role.FAILURE_SOFT, Role.MUTED, 1.2)
        if _awaits_its_last_colour(state, x):
            style = style._replace(fill=_colour(x, domain.min), opacity=0.35)
        figure.polygon(outline, style)
    lit, marks = view_options.lit_variables(state), marks_of(state)
    for x, outline in zip(regions, outlines, strict=True):
        domain = state.domains[x.index]
        is_stuck = not domain or x.index == marks.dead_end
        is_in_conflict = domain.size == 1 and is_violating(state, x.index, domain.min)
        if is_stuck or is_in_conflict or (marks.is_violated and x.index in marks.tested):
            figure.polygon(outline, Style(stroke=Role.FAILURE, line=4))
        elif x.index in marks.culprits:
            figure.polygon(
                outline, CULPRIT._replace(line=4 if x.index == marks.latest_culprit else 2)
            )
        elif x.index in lit or x.index in marks.tested:
            figure.polygon(outline, Style(stroke=Role.INK, line=3))
    for x, outline in zip(regions, outlines, strict=True):
        _draw_label(figure, state, x, outline)
        if foot and x.index == marks.in_turn and not state.is_solution:
            _draw_tries(figure, state, x, Box(0, figure.height - foot - 2, figure.width, foot))
    return figure


def _awaits_its_last_colour(state: ReplayState, x: Variable) -> bool:
    """Forward checking can leave a region one colour, which the search has yet to try."""
    domain = state.domains[x.index]
    is_waiting = domain.size == 1 and not state.is_assigned(x.index)
    return is_waiting and value_status(state, x.index, domain.min) not in TRIED


def _colour(x: Variable, value: int) -> Role:
    return _NAMED.get(x.label(value).lower(), series(value))


def _centroid(outline: Sequence[Point]) -> Point:
    points = np.array(outline)
    following = np.roll(points, -1, axis=0)
    areas = points[:, 0] * following[:, 1] - following[:, 0] * points[:, 1]
    if abs(areas.sum()) < 1e-9:
        return outline[0]
    x, y = ((points + following) * areas[:, None]).sum(0) / (3 * areas.sum())
    return float(x), float(y)


def _draw_swatch(
    figure: Figure, state: ReplayState, x: Variable, value: int, place: Point, radius: float
) -> None:
    """A colour with its initial, struck out if it has been tried."""
    (cx, cy), initial = place, state.names.value(x.index, value)[:1].upper()
    figure.marks(CIRCLE, cx, cy, radius, Style(_colour(x, value)))
    figure.text(cx, cy, initial, radius * 1.25, Role.ON_SERIES, "middle")
    if value_status(state, x.index, value) in TRIED:
        ends = [(cx - radius, cy + radius), (cx + radius, cy - radius)]
        figure.line(ends, Style(stroke=Role.INK, line=2))


def _draw_tries(figure: Figure, state: ReplayState, x: Variable, strip: Box) -> None:
    """For the region whose turn it is: each colour that it has tried, and what it clashed with."""
    marks, size, y = marks_of(state), 13, strip.centre[1]
    tries = sorted(marks.tried(x.index).values(), key=lambda tried: tried.value)[:_MAX_SWATCHES]
    if not tries:
        return
    heading = text.fit(f"{x.name} tried", strip.width / 3, size, True)
    figure.text(strip.x + 8, y, heading, size, bold=True)
    left = strip.x + 16 + text.width(heading, size, True)
    pitch = min((strip.right - left) / len(tries), 170)
    notes = [clash_note(state.names, tried, pitch - 24, size) for tried in tries]
    has_room = all(text.width(f"against {note}", size, True) <= pitch - 24 for note, _ in notes)
    for place, (tried, (note, fitting_size)) in enumerate(zip(tries, notes, strict=True)):
        cell = Box(left + place * pitch, strip.y, pitch, strip.height)
        _draw_swatch(figure, state, x, tried.value, (cell.x + 8, y), 8)
        if note and has_room:
            note = f"against {note}"
        is_latest = marks.points_to_the_culprit(tried, x.index)
        ink = Role.BOUND if is_latest else Role.INK
        figure.text(cell.x + 20, y, note, fitting_size, ink, bold=is_latest)
        figure.spots.append(value_spot(state, cell, x.index, tried.value))


def _draw_label(figure: Figure, state: ReplayState, x: Variable, outline: Sequence[Point]) -> None:
    cx, cy = _centroid(outline)
    domain = state.domains[x.index]
    room = float(np.ptp([px for px, _ in outline])) * 0.9
    size = min(15.0, max(11.0, figure.height / 24))
    ink = Role.ON_SERIES if state.is_assigned(x.index) else Role.INK
    figure.text(cx, cy - size * 0.7, x.name, size, ink, "middle", True, room)
    area = Box(cx - room / 2, cy - 2 * size, room, 4 * size)
    figure.spots.append(Spot(area, Subject("variable", x.index)))
    y, radius = cy + size * 0.75, size * 0.62
    if state.is_assigned(x.index) or x.domain.size > _MAX_SWATCHES:
        figure.text(cx, y, state.names.domain(x.index, domain), size - 1, ink, "middle", room=room)
        return
    if _awaits_its_last_colour(state, x) and figure.height >= _LEAST_HEIGHT_FOR_NOTES:
        figure.text(cx, y + radius + 7, "not chosen", 10, Role.MUTED, "middle", room=room)
    for place, value in enumerate(x.domain):
        at = cx + (place - (x.domain.size - 1) / 2) * radius * 2.4
        status = value_status(state, x.index, value)
        if status == ValueStatus.RESTORED:
            figure.marks(CIRCLE, at, y, radius + 2.5, Style(Role.TEAL, Role.CHOICE, 1.5))
        if value in domain:
            _draw_swatch(figure, state, x, value, (at, y), radius)
        else:
            gone = Style(
                stroke=Role.EDGE if status == ValueStatus.EARLIER else Role.CHANGED, line=1.5
            )
            fill = Role.CHANGED_SOFT if status == ValueStatus.STEP else None
            figure.marks(CIRCLE, at, y, radius - 1, gone._replace(fill=fill))
            reach = radius * 0.65
            figure.line([(at - reach, y + reach), (at + reach, y - reach)], gone)
        box = Box.around(at, y, radius)
        figure.spots.append(value_spot(state, box, x.index, value))
