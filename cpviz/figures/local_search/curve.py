"""The cost at each move: the best so far, local minima, plateaus and restarts."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from cpviz.figures.core.axes import Scale, draw_axes
from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.legend import Key, Legend, stroke
from cpviz.figures.core.shapes import CIRCLE, DIAMOND, TRIANGLE, Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.presenters.local_search.moves import CostHistory, move_at
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.columns import Ints
from cpviz.trace.forest import Floats
from cpviz.trace.header import Header
from cpviz.trace.method_info import Trait

_COST = Style(stroke=Role.CHOICE, line=2)
_BEST = Style(stroke=Role.SOLUTION, line=2, dashed=True)
_PLATEAU = Style(stroke=Role.ORANGE, line=7)
_RESTART = Style(stroke=Role.MUTED, dashed=True)
_MINIMUM, _SOLUTION = Style(Role.FAILURE), Style(Role.SOLUTION, Role.PAPER)
_LEFT, _RIGHT, _TITLE, _AXIS = 62, 22, 30, 24


class _Plot(NamedTuple):
    title: str
    values: Ints
    # The least so far, or the best that a solution has had. Not a number before there is one.
    best: Floats


def scale(course: CostHistory, width: float, span: tuple[float, float]) -> Scale:
    return Scale(0, max(1, len(course) - 1), _LEFT, width - _RIGHT).zoomed(span)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure, course = (
        Figure(view_options.width or 760, view_options.height or 420),
        CostHistory.of(state.trace),
    )
    if not len(course):
        figure.say("No move was made.")
        return figure
    goal = state.replay.model.objective
    plots = _plots(course, goal.name if goal else "", bool(goal and goal.maximize))
    legend = Legend(_keys(course, state), figure.width)
    x, room = scale(course, figure.width, view_options.span), figure.height - legend.height
    top = 0.0
    for plot, share in zip(plots, [1] if len(plots) == 1 else [0.66, 0.34], strict=True):
        chart = _Chart(figure, course, plot, x, Box(0, top, figure.width, room * share))
        chart.draw(state, view_options, has_marks=not top)
        top += room * share
    legend.draw(figure)
    return figure


def _keys(course: CostHistory, state: ReplayState) -> list[Key]:
    def mark(name: str, outline: Sequence[Point], style: Style) -> Key:
        return Key(name, lambda figure, x, y: figure.marks(outline, x, y, 5, style))

    keys = {
        stroke("cost", _COST): True,
        stroke("best so far", _BEST): True,
        mark("solution", DIAMOND, _SOLUTION): state.trace.summary.stats.solutions,
        mark("local minimum", TRIANGLE, _MINIMUM): len(course.minima),
        stroke("plateau", _PLATEAU): len(course.level_moves),
        stroke(_restart_name(state.trace.header), _RESTART): len(course.restarts),
    }
    return [key for key, is_drawn in keys.items() if is_drawn]


def _restart_name(header: Header) -> str:
    if header.has_trait(Trait.LAYS_PHEROMONE):
        return "new round"
    return "reheating" if header.has_trait(Trait.REHEATS) else "restart"


@lru_cache(2)
def _plots(course: CostHistory, objective: str, is_maximised: bool) -> list[_Plot]:
    plots = []
    if objective:
        of_solutions = np.where(course.violation == 0, course.objective, np.nan)
        best = (np.fmax if is_maximised else np.fmin).accumulate(of_solutions)
        plots.append(_Plot(objective, course.objective, best))
    if not objective or course.violation.any():
        least = np.minimum.accumulate(course.violation).astype(float)
        plots.append(_Plot("violation", course.violation, least))
    return plots


class _Chart:
    def __init__(
        self, figure: Figure, course: CostHistory, plot: _Plot, x: Scale, area: Box
    ) -> None:
        self.figure, self.course, self.plot, self.x, self.area = figure, course, plot, x, area
        self.first = max(0, int(np.ceil(x.low)))
        self.stop = min(len(course), int(x.high) + 1)
        shown = plot.values[max(0, min(self.first, len(course)) - 1) : self.stop + 1]
        low, high = int(shown.min()) * (plot.title != "violation"), int(shown.max())
        slack = max(0.5, (high - low) * 0.07)
        self.y = Scale(low - slack, high + slack, area.bottom - _AXIS, area.y + _TITLE)

    def draw(self, state: ReplayState, view_options: ViewOptions, has_marks: bool) -> None:
        figure, course, plot = self.figure, self.course, self.plot
        figure.text(14, self.area.y + 16, plot.title, 14, bold=True, room=figure.width - 28)
        draw_axes(figure, self.x, self.y, "move")
        made = course.made_by(state.position)
        if view_options.spoilers:
            self._line(plot.values, max(0, made - 1), self.stop, _COST._replace(opacity=0.22))
        across = self._across(self._among(course.restarts, made, 6))
        figure.segments(across, self.y.start, across, self.y.end, _RESTART)
        level = self._among(course.level_moves, made, 1) if has_marks else np.zeros(0, int)
        height = self._up(plot.values[level])
        start = np.maximum(self._across(level - 1), self.x.start)
        figure.segments(start - 0.5, height, self._across(level) + 0.5, height, _PLATEAU)
        self._line(plot.values, 0, made, _COST)
        self._best(made)
        if has_marks:
            self._marks(state, made)
        if self.first <= (now := min(state.node, made - 1)) < self.stop:
            at = self.x(now), self.y(int(plot.values[now]))
            figure.line([(at[0], self.y.start), (at[0], self.y.end)], Style(stroke=Role.CHANGED))
            figure.marks(CIRCLE, *at, 6, Style(None, Role.CHANGED, 3))

    def _marks(self, state: ReplayState, made: int) -> None:
        figure, values, landmarks = self.figure, self.plot.values, state.trace.landmarks
        # A minimum is known only once the next move has been weighed.
        current = move_at(state)
        known = made if current and current.stuck and not current.is_made else made - 1
        minima = self._among(self.course.minima, known, 9)
        figure.marks(TRIANGLE, self._across(minima), self._up(values[minima]) + 10, 4.5, _MINIMUM)
        events = landmarks.event[landmarks.solutions(state.position)]
        found = self._among(np.searchsorted(self.course.event, events) - 1, made, 7)
        figure.marks(DIAMOND, self._across(found), self._up(values[found]), 5.5, _SOLUTION)
        for move in found.tolist():
            box = Box(self.x(move), self.y(int(values[move])), 0, 0).inset(-8)
            tip = partial(str, f"A solution, at move {move:,}")
            figure.spots.append(Spot(box, None, tip, partial(int, self.course.event[move] + 1)))

    def _line(self, values: Ints, first: int, stop: int, style: Style) -> None:
        """With several moves to a pixel, each pixel gets the least and greatest of its own."""
        first, stop = max(first, self.first), min(stop, self.stop)
        each = max(1, int((self.x.high - self.x.low) / (self.x.end - self.x.start) * 2))
        if stop - first < 2:
            return
        moves, heights = np.arange(first, stop, each), values[first:stop]
        if each > 1:
            ends = [f.reduceat(heights, moves - first) for f in (np.maximum, np.minimum)]
            moves, heights = np.repeat(moves, 2), np.column_stack(ends).ravel()
        across, up = self._across(moves), self._up(heights)
        if len(moves) < 200:
            self.figure.line(list(zip(across.tolist(), up.tolist(), strict=True)), style)
        else:
            # A long line with a wide pen is slow to paint.
            self.figure.segments(across[:-1], up[:-1], across[1:], up[1:], style._replace(line=1))

    def _best(self, made: int) -> None:
        stop = min(made, self.stop)
        moves = (
            np.unique(np.linspace(self.first, stop - 1, 800).astype(int))
            if stop > self.first
            else np.zeros(0, int)
        )
        moves = moves[~np.isnan(self.plot.best[moves])]
        if len(moves):
            best = self.plot.best[moves]
            turns = np.flatnonzero(np.diff(best, prepend=np.inf))
            across = np.repeat(self._across(np.append(moves[turns], moves[-1])), 2)[1:-1]
            up = np.repeat(np.clip(self._up(best[turns]), self.y.end, self.y.start), 2)
            self.figure.line(list(zip(across.tolist(), up.tolist(), strict=True)), _BEST)

    def _among(self, moves: Ints, stop: int, pitch: float) -> Ints:
        """Those in sight and before `stop`, with at most one in every `pitch` pixels."""
        low, high = np.searchsorted(moves, [self.first, min(stop, self.stop)])
        moves = moves[low:high]
        thinned: Ints = moves[np.diff(self._across(moves) // pitch, prepend=-1) > 0]
        return thinned

    def _across(self, moves: Ints) -> Floats:
        return self.x.of_all(moves)

    def _up(self, values: Ints | Floats) -> Floats:
        return self.y.of_all(values)
