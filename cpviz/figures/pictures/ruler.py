"""Marks on a ruler, with the distance between each two that are fixed. Equal ones are red."""

import math
from collections import Counter
from itertools import combinations

from cpviz.figures.common.values import (
    CELL_STYLES,
    ValueStatus,
    step_outline,
    value_spot,
    value_status,
)
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import Key, Legend, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import TRIANGLE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.pictures.labels import outline_keys
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import Ruler
from cpviz.replay.state.replay import Replay, ReplayState

_BODY = Box(0, 8, 0, 34)
_PLACES = {
    ValueStatus.PRESENT: Style(Role.CHOICE_SOFT, Role.CHOICE),
    ValueStatus.STEP: CELL_STYLES[ValueStatus.STEP].box,
    ValueStatus.RESTORED: CELL_STYLES[ValueStatus.RESTORED].box,
}


def room(replay: Replay) -> Room:
    return Room(Size(280, 170), Size(480, 320))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    model = state.replay.model
    figure = Figure(view_options.width or 620, view_options.height or 340)
    marks = [model.variables[index] for index in (model.picture(Ruler) or Ruler(())).variables]
    scale = Scale(
        min(x.domain.min for x in marks), max(x.domain.max for x in marks), 20, figure.width - 20
    )
    figure.rect(
        _BODY._replace(x=8, width=figure.width - 16), Style(Role.CHANGED_SOFT, Role.CHANGED), 3
    )
    for tick in scale.ticks(20):
        figure.text(scale(tick), _BODY.y + 11, str(tick), 11, Role.MUTED, "middle")
    ticks = [scale(tick) for tick in scale.ticks(4)]
    figure.segments(ticks, _BODY.bottom - 8, ticks, _BODY.bottom, Style(stroke=Role.MUTED))

    fixed = {x.index: state.domains[x.index].min for x in marks if state.domains[x.index].size == 1}
    spans = sorted(combinations(sorted(fixed.values()), 2), key=_length)
    lengths = Counter(b - a for a, b in spans)
    style = Style(Role.SOLUTION if state.is_solution else Role.CHOICE)
    keys = [
        Key("mark", lambda figure, x, y: figure.marks(TRIANGLE, x, y, 6, style)),
        stroke("distance", Style(stroke=Role.INK, line=1.6)),
        *outline_keys(state, fixed),
    ]
    if max(lengths.values(), default=0) > 1:
        keys.append(stroke("same distance twice", Style(stroke=Role.FAILURE, line=1.6)))
    if waiting := [x for x in marks if x.index not in fixed]:
        keys += _draw_places(figure, state, waiting[0], scale)
    legend = Legend(keys, figure.width)
    top = _BODY.bottom + 26
    pitch = min(
        max(1, legend.room_above(figure).height - top) / max(1, math.comb(len(marks), 2)), 24
    )
    for index, value in fixed.items():
        at, foot = scale(value), top + pitch * (len(spans) - 0.5)
        figure.line([(at, _BODY.bottom), (at, foot)], Style(stroke=Role.RULE))
        figure.marks(
            TRIANGLE,
            at,
            _BODY.bottom + 8,
            7,
            style._replace(stroke=step_outline(state, index), line=2.5),
        )
        figure.spots.append(Spot(Box(at - 8, _BODY.y, 16, 52), Subject("variable", index)))
    for row, (a, b) in enumerate(spans):
        y = top + row * pitch
        ink = Role.FAILURE if lengths[b - a] > 1 else Role.INK
        figure.line([(scale(a), y), (scale(b), y)], Style(stroke=ink, line=1.6))
        if pitch > 8:
            figure.text(scale(a) - 4, y, str(b - a), min(12, pitch), ink, "end")
    legend.draw(figure)
    return figure


def _draw_places(figure: Figure, state: ReplayState, x: Variable, scale: Scale) -> list[Key]:
    """Where the next mark can go, and where this step has ruled it out. Gives the legend's keys."""
    width = min(scale(1) - scale(0) - 1, 11)
    if width < 1:
        return []
    drawn = set()
    for value in x.domain:
        status = value_status(state, x.index, value)
        if status in _PLACES:
            drawn.add(status)
            box = Box(scale(value) - width / 2, _BODY.bottom + 3, width, 11)
            figure.rect(box, _PLACES[status], 2)
            figure.spots.append(value_spot(state, box, x.index, value))
    names = {
        ValueStatus.PRESENT: f"possible for {x.name}",
        ValueStatus.STEP: "removed now",
        ValueStatus.RESTORED: f"possible again for {x.name}",
    }
    return [swatch(name, _PLACES[status]) for status, name in names.items() if status in drawn]


def _length(span: tuple[int, int]) -> int:
    low, high = span
    return high - low
