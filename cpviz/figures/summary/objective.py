"""The best value found, and the bound that it sets, node by node."""

from functools import partial

import numpy as np

from cpviz.figures.common.incumbent import bound_text, incumbent_text
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale, draw_axes
from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.legend import Legend, stroke
from cpviz.figures.core.shapes import DIAMOND, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.presenters import presenter_of
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records.events import NewBound, Proved, SolutionFound

_BEST = Style(stroke=Role.SOLUTION, line=2.4)
_BOUND = Style(stroke=Role.BOUND, line=1.5, dashed=True)
_PROVED = Style(stroke=Role.CHOICE, line=1.8)
_NOW = Style(stroke=Role.CHANGED, line=2)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 620, view_options.height or 340)
    landmarks, name = state.trace.landmarks, state.names.objective
    until = None if view_options.spoilers else state.position
    found, bounds = landmarks.solutions(until), landmarks.rows(NewBound, until)
    if not len(found) and not len(landmarks.rows(Proved, until)):
        centre = figure.width / 2, figure.height / 2
        figure.text(
            *centre,
            f"No solution{'' if view_options.spoilers else ' yet'}, so no {name} to plot.",
            13,
            Role.MUTED,
            "middle",
        )
        return figure
    bound_title = presenter_of(state.trace).bound_title
    keys = [stroke(f"best {name}", _BEST), stroke(bound_title, _BOUND), stroke("here", _NOW)]
    proved = landmarks.rows(Proved, until)
    if len(proved):
        keys.append(stroke("none better than", _PROVED))
    if view_options.spoilers:
        keys.append(stroke("still to come", _BEST._replace(opacity=0.25)))
    legend = Legend(keys, figure.width)
    lines = (
        (proved, landmarks.column(Proved, "limit"), _PROVED),
        (bounds, landmarks.column(NewBound, "bound"), _BOUND),
        (found, landmarks.column(SolutionFound, "objective"), _BEST),
    )
    values = [value for rows, column, _ in lines for value in column[rows].tolist()]
    low, high = min(values), max(values)
    slack = max(0.5, (high - low) * 0.08)
    left = 18 + max(text.width(str(value), 12) for value in (low, high))
    x = Scale(1, len(state.trace.events), left, figure.width - 16).zoomed(view_options.span)
    y = Scale(low - slack, high + slack, figure.height - legend.height - 20, 28)
    standing = ". ".join(filter(None, (incumbent_text(state), bound_text(state))))
    figure.text(10, 13, standing, 13, bold=True, room=figure.width - 20)
    draw_axes(figure, x, y, "step")

    for rows, column, style in lines:
        steps = list(zip((landmarks.event[rows] + 1).tolist(), column[rows].tolist(), strict=True))
        figure.line(_staircase(steps, x.high, x, y), style._replace(opacity=0.25))
        figure.line(_staircase(steps, state.position + 1, x, y), style)
    for row in found[np.linspace(0, len(found) - 1, min(len(found), 400)).astype(int)].tolist():
        solution = landmarks.read(SolutionFound, row)
        event, value = solution.position, solution.objective
        if x.low <= event + 1 <= x.high:
            at = x(event + 1), y(value)
            opacity = 1 if event <= state.position else 0.3
            figure.marks(DIAMOND, *at, 5, Style(Role.SOLUTION, opacity=opacity))
            tip = partial(str, f"Solution {solution.number}: {name} {value}")
            figure.spots.append(Spot(Box.around(*at, 8), None, tip, partial(int, event)))
    if x.low <= state.position + 1 <= x.high:
        figure.line([(x(state.position + 1), y.start), (x(state.position + 1), y.end)], _NOW)
    legend.draw(figure)
    return figure


def _staircase(steps: list[tuple[int, int]], until: float, x: Scale, y: Scale) -> list[Point]:
    """Each value holds from its event up to the next one's, and the last up to `until`."""
    steps = [(event, value) for event, value in steps if event <= min(until, x.high)]
    ends = [*(event for event, _ in steps[1:]), until]
    return [
        (x.clamped(event), y(value))
        for (begin, value), end in zip(steps, ends, strict=False)
        for event in (begin, end)
        if end >= x.low
    ]
