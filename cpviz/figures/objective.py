"""The best value found, and the bound that it sets, node by node."""

from functools import partial

import numpy as np

from cpviz.figures import text
from cpviz.figures.axes import Scale
from cpviz.figures.figure import Figure, Spot
from cpviz.figures.legend import Legend, stroke
from cpviz.figures.look import Look
from cpviz.figures.shapes import DIAMOND, Box, Point, Style
from cpviz.figures.theme import Role
from cpviz.replay.moment import Moment
from cpviz.trace import events as ev

_BEST = Style(stroke=Role.SOLUTION, line=2.4)
_BOUND = Style(stroke=Role.BOUND, line=1.5, dashed=True)
_NOW = Style(stroke=Role.CHANGED, line=2)


def draw(moment: Moment, look: Look) -> Figure:
    figure = Figure(look.width or 620, look.height or 340)
    landmarks, name = moment.trace.landmarks, moment.names.objective
    found, bounds = landmarks.solutions(), landmarks.rows(ev.BOUND)
    if not len(found):
        centre = figure.width / 2, figure.height / 2
        figure.text(*centre, f"No solution, so no {name} to plot.", 13, Role.MUTED, "middle")
        return figure
    keys = [stroke(f"best {name}", _BEST), stroke("bound", _BOUND), stroke("here", _NOW)]
    legend = Legend(keys, figure.width)
    values = [*landmarks.b[found].tolist(), *landmarks.a[bounds].tolist()]
    low, high = min(values), max(values)
    slack = max(0.5, (high - low) * 0.08)
    left = 18 + max(text.width(str(value), 12) for value in (low, high))
    x = Scale(1, len(moment.trace.events), left, figure.width - 16).zoomed(look.span)
    y = Scale(low - slack, high + slack, figure.height - legend.height - 20, 8)
    _draw_axes(figure, x, y)

    for rows, column, style in ((bounds, landmarks.a, _BOUND), (found, landmarks.b, _BEST)):
        steps = list(zip((landmarks.event[rows] + 1).tolist(), column[rows].tolist(), strict=True))
        figure.line(_staircase(steps, x.high, x, y), style._replace(opacity=0.25))
        figure.line(_staircase(steps, moment.position + 1, x, y), style)
    for row in found[np.linspace(0, len(found) - 1, min(len(found), 400)).astype(int)].tolist():
        event, value = int(landmarks.event[row]), int(landmarks.b[row])
        if x.low <= event + 1 <= x.high:
            at = x(event + 1), y(value)
            opacity = 1 if event <= moment.position else 0.3
            figure.marks(DIAMOND, *at, 5, Style(Role.SOLUTION, opacity=opacity))
            tip = partial(str, f"Solution {landmarks.a[row]}: {name} {value}")
            figure.spots.append(Spot(Box(*at, 0, 0).inset(-8), None, tip, partial(int, event)))
    if x.low <= moment.position + 1 <= x.high:
        figure.line([(x(moment.position + 1), y.start), (x(moment.position + 1), y.end)], _NOW)
    legend.draw(figure)
    return figure


def _staircase(steps: list[tuple[int, int]], until: float, x: Scale, y: Scale) -> list[Point]:
    steps = [step for step in steps if step[0] <= min(until, x.high)]
    ends = [*(event for event, _ in steps[1:]), until]
    return [
        (x.clamped(event), y(value))
        for (begin, value), end in zip(steps, ends, strict=False)
        for event in (begin, end)
        if end >= x.low
    ]


def _draw_axes(figure: Figure, x: Scale, y: Scale) -> None:
    for tick in y.ticks(24):
        figure.line([(x.start, y(tick)), (x.end, y(tick))], Style(stroke=Role.RULE))
        figure.text(x.start - 7, y(tick), str(tick), 12, Role.MUTED, "end")
    figure.line([(x.start, y.start), (x.end, y.start)], Style(stroke=Role.EDGE))
    figure.text(x.end, y.start + 12, "step", 12, Role.MUTED, "end")
    for tick in x.ticks(text.width(f"{int(x.high):,}", 12) + 30):
        if x(tick) + text.width(f"{tick:,}", 12) / 2 < x.end - 30:
            figure.text(x(tick), y.start + 12, f"{tick:,}", 12, Role.MUTED, "middle")
