"""A map: each variable is a region, filled with its colour or showing the colours left."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np

from cpviz.figures.common.picture_keys import clash_wordings
from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.common.placing import clamp, fitting_or_nothing, picture_room, text_size
from cpviz.figures.common.step_marks import marks_of, shows_tries
from cpviz.figures.common.values import (
    CULPRIT,
    TRIED,
    ValueStatus,
    is_violating,
    value_spot,
    value_status,
    variable_spot,
)
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.pictures.map_plan import Region, place_regions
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
# A swatch's radius, and the distance from one to the next, as shares of the font size.
_RADIUS, _PITCH = 0.62, 1.36
_RESTORED, _PALE = Style(Role.TEAL, Role.CHOICE, 1.5), 0.35
_GONE = {
    ValueStatus.EARLIER: Style(None, Role.EDGE, 1.5),
    ValueStatus.NODE: Style(None, Role.CHANGED, 1.5),
    ValueStatus.STEP: Style(Role.CHANGED_SOFT, Role.CHANGED, 1.5),
}
_TRIED = Style(stroke=Role.INK, line=1.3)


def _draw_disc(figure: Figure, at: Point, radius: float, style: Style, slash: Style | None) -> None:
    (x, y), reach = at, radius * (0.7 if style.stroke else 0.95)
    figure.marks(CIRCLE, x, y, radius, style)
    if slash:
        figure.line([(x - reach, y + reach), (x + reach, y - reach)], slash)


def _disc_key(name: str, style: Style, slash: Style | None = None) -> Key:
    return Key(name, lambda figure, x, y: _draw_disc(figure, (x, y), 6, style, slash))


_GONE_KEYS = {
    status: _disc_key(name, _GONE[status], _GONE[status])
    for status, name in (
        (ValueStatus.EARLIER, "removed earlier"),
        (ValueStatus.NODE, "removed at this node"),
        (ValueStatus.STEP, "removed now"),
    )
}
_LEFT_KEY = _disc_key("colour left", Style(Role.GREEN))
_TRIED_KEY = _disc_key("tried", Style(Role.GREEN), _TRIED)
_RESTORED_KEY = _disc_key("restored", _RESTORED)
_PALE_KEY = swatch("last colour, not chosen", Style(Role.GREEN, Role.MUTED, opacity=_PALE))
_TESTED_KEY = swatch("being checked", Style(None, Role.INK, 2))
_CLASH_KEY = swatch("clash", Style(None, Role.FAILURE, 2))
_STUCK_KEY = swatch("dead end", Style(None, Role.FAILURE, 2))
_CULPRIT_KEY = swatch("culprit", CULPRIT._replace(line=2))
_KEYS = [
    *(_LEFT_KEY, _TRIED_KEY, _PALE_KEY, *_GONE_KEYS.values(), _RESTORED_KEY),
    *(_TESTED_KEY, _CLASH_KEY, _STUCK_KEY, _CULPRIT_KEY),
]


def room(replay: Replay) -> Room:
    picture, aspect = _map(replay), replay.derived(_aspect)
    regions = [replay.model.variables[index] for index in picture.variables]
    # As if each region were a square that holds the widest label.
    widest = max(max(text.width(x.name, 1, True), _colours_width(x)) for x in regions)
    side = max(56, widest * text.SMALLEST + 10)
    width, height = (side * math.sqrt(len(regions) * ratio) for ratio in (aspect, 1 / aspect))
    return picture_room(Size(width + 8, height + 56), Size(width * 2, height * 1.9 + 80))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    model, picture = state.replay.model, _map(state.replay)
    figure = Figure(view_options.width or 620, view_options.height or 480)
    regions = [model.variables[index] for index in picture.variables]
    legend = PictureLegend(figure, [], _KEYS, state.replay.derived(_aspect))
    area, size = legend.area, text_size(figure)
    strip = Box(0, area.bottom - size - 8, area.width, size + 8)
    has_strip = shows_tries(state.trace)
    if has_strip:
        area = area._replace(height=max(1, strip.y))
    labels = tuple((x.name, _colours_width(x)) for x in regions)
    shapes = place_regions(picture.outlines, labels, area, size)
    drawing = _MapDrawing(figure, state, legend, size)
    for x, shape in zip(regions, shapes, strict=True):
        drawing.fill(x, shape.outline)
    lit = view_options.lit_variables(state)
    for x, shape in zip(regions, shapes, strict=True):
        drawing.outline(x, shape.outline, x.index in lit)
    for x, shape in zip(regions, shapes, strict=True):
        drawing.label(x, shape)
        if has_strip and x.index == marks_of(state).in_turn and not state.is_solution:
            drawing.list_tries(x, strip)
    legend.draw()
    return figure


def _map(replay: Replay) -> Map:
    return replay.model.picture(Map) or Map((), ())


def _aspect(replay: Replay) -> float:
    width, height = np.ptp([*chain(*_map(replay).outlines)], axis=0).tolist()
    return clamp(width / max(height, 1e-9), 0.2, 5)


def _colours_width(x: Variable) -> float:
    """As a share of the font size."""
    return x.domain.size * _PITCH if x.domain.size <= _MAX_SWATCHES else 4


def _colour(x: Variable, value: int) -> Role:
    return _NAMED.get(x.label(value).lower(), series(value))


class _MapDrawing:
    def __init__(
        self, figure: Figure, state: ReplayState, legend: PictureLegend, size: float
    ) -> None:
        self.figure, self.state, self.legend, self.size = figure, state, legend, size
        self.marks = marks_of(state)

    def _awaits_its_last_colour(self, x: Variable) -> bool:
        """Forward checking can leave a region one colour, which the search has yet to try."""
        state, domain = self.state, self.state.domains[x.index]
        is_waiting = domain.size == 1 and not state.is_assigned(x.index)
        return is_waiting and value_status(state, x.index, domain.min) not in TRIED

    def fill(self, x: Variable, outline: Sequence[Point]) -> None:
        domain = self.state.domains[x.index]
        fill = _colour(x, domain.min) if self.state.is_assigned(x.index) else Role.SHADE
        style = Style(fill if domain else Role.FAILURE_SOFT, Role.MUTED)
        if self._awaits_its_last_colour(x):
            style = style._replace(fill=_colour(x, domain.min), opacity=_PALE)
            self.legend.use(_PALE_KEY)
        self.figure.polygon(outline, style)

    def outline(self, x: Variable, outline: Sequence[Point], is_lit: bool) -> None:
        marks, domain, heavy = self.marks, self.state.domains[x.index], self.size / 4
        is_stuck = not domain or x.index == marks.dead_end
        is_in_conflict = domain.size == 1 and is_violating(self.state, x.index, domain.min)
        if is_stuck or is_in_conflict or (marks.is_violated and x.index in marks.tested):
            self.figure.polygon(outline, Style(stroke=Role.FAILURE, line=heavy))
            self.legend.use(_STUCK_KEY if is_stuck else _CLASH_KEY)
        elif x.index in marks.culprits:
            line = heavy if x.index == marks.latest_culprit else heavy / 2
            self.figure.polygon(outline, CULPRIT._replace(line=line))
            self.legend.use(_CULPRIT_KEY)
        elif is_lit or x.index in marks.tested:
            self.figure.polygon(outline, Style(stroke=Role.INK, line=heavy * 0.75))
            if x.index in marks.tested:
                self.legend.use(_TESTED_KEY)

    def label(self, x: Variable, region: Region) -> None:
        figure, state, size, box = self.figure, self.state, self.size, region.box
        figure.spots.append(variable_spot(state, box, x.index))
        if not region.lines:
            return
        has_note = region.lines == 3 and self._awaits_its_last_colour(x)
        lines = 3 if has_note else min(region.lines, 2)
        cx, leading = box.centre[0], size * 1.2
        y = box.centre[1] - (lines - 1) * leading / 2
        ink = Role.ON_SERIES if state.is_assigned(x.index) else Role.INK
        figure.text(cx, y, region.name, size, ink, "middle", True)
        if lines == 1:
            return
        if state.is_assigned(x.index) or x.domain.size > _MAX_SWATCHES:
            domain = state.domains[x.index]
            wordings = [state.names.domain(x.index, domain)]
            if domain.size != 1:
                wordings.append(f"{domain.size} left")
            figure.text(
                cx, y + leading, fitting_or_nothing(wordings, box.width, size), size, ink, "middle"
            )
            return
        for place, value in enumerate(x.domain):
            at = cx + (place - (x.domain.size - 1) / 2) * size * _PITCH, y + leading
            self._draw_value(x, value, at)
        if has_note:
            small = max(text.SMALLEST, size - 3)
            figure.text(cx, y + 2 * leading, "not chosen", small, Role.MUTED, "middle")

    def _draw_value(self, x: Variable, value: int, at: Point) -> None:
        state, radius = self.state, self.size * _RADIUS
        status = value_status(state, x.index, value)
        if status == ValueStatus.RESTORED:
            self.figure.marks(CIRCLE, *at, radius + 1.5, _RESTORED)
            self.legend.use(_RESTORED_KEY)
        if value in state.domains[x.index] or status in TRIED:
            self._draw_swatch(x, value, at)
        else:
            status = status if status in _GONE else ValueStatus.NODE
            _draw_disc(self.figure, at, radius - 1, _GONE[status], _GONE[status])
            self.legend.use(_GONE_KEYS[status])
        self.figure.spots.append(value_spot(state, Box.around(*at, radius), x.index, value))

    def _draw_swatch(self, x: Variable, value: int, at: Point) -> None:
        """A colour with its initial, struck out if it has been tried."""
        is_tried = value_status(self.state, x.index, value) in TRIED
        slash = _TRIED if is_tried else None
        _draw_disc(self.figure, at, self.size * _RADIUS, Style(_colour(x, value)), slash)
        label = self.state.names.value(x.index, value)
        # The first digit of a number would be another number.
        initial = label if label.lstrip("-").isdigit() else label[:1].upper()
        size = max(text.SMALLEST, self.size * 0.85)
        words = fitting_or_nothing([initial], self.size * _PITCH - 2, size)
        self.figure.text(*at, words, size, Role.ON_SERIES, "middle")
        self.legend.use(_TRIED_KEY if is_tried else _LEFT_KEY)

    def list_tries(self, x: Variable, strip: Box) -> None:
        """For the region whose turn it is: each colour tried, and what it clashed with."""
        marks, size, y = self.marks, self.size, strip.centre[1]
        tries = sorted(marks.tried(x.index).values(), key=lambda tried: tried.value)[:_MAX_SWATCHES]
        if not tries:
            return
        clashes = [clash_wordings(self.state.names, tried) or ["", ""] for tried in tries]
        are_latest = [marks.points_to_the_culprit(tried, x.index) for tried in tries]
        are_urgent = are_latest if any(are_latest) else [tried is tries[-1] for tried in tries]
        latest = [wordings[1] for wordings in clashes]
        heading = f"{x.name} tried"
        # From the fullest to the briefest.
        versions = [
            (heading, [everyone and f"against {everyone}" for everyone, *_ in clashes]),
            (heading, [everyone for everyone, *_ in clashes]),
            (heading, latest),
            ("Tried", latest),
            ("Tried", [n if urgent else "" for n, urgent in zip(latest, are_urgent, strict=True)]),
            ("Tried", [""] * len(tries)),
        ]
        for heading, notes in versions:
            left = 12 + text.width(heading, size, True)
            widths = [size * _PITCH + 7 + text.width(note, size, True) for note in notes]
            if left + sum(widths) <= strip.width:
                break
        else:
            return
        self.figure.text(6, y, heading, size, bold=True)
        for tried, note, width, is_latest in zip(tries, notes, widths, are_latest, strict=True):
            self._draw_swatch(x, tried.value, (left + size * _RADIUS + 0.5, y))
            ink = Role.BOUND if is_latest else Role.INK
            self.figure.text(left + size * _PITCH + 2, y, note, size, ink, bold=is_latest)
            cell = Box(left, strip.y, width, strip.height)
            self.figure.spots.append(value_spot(self.state, cell, x.index, tried.value))
            left += width
