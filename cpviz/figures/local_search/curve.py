"""The cost after each iteration: the best so far, local minima, plateaus and restarts."""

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
from cpviz.replay.meaning.local_search.weighing import PartOfAMove
from cpviz.replay.presenters import step_of
from cpviz.replay.presenters.local_search.moves import CostHistory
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


def scale(history: CostHistory, width: float, span: tuple[float, float]) -> Scale:
    return Scale(0, max(1, len(history) - 1), _LEFT, width - _RIGHT).zoomed(span)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 760, view_options.height or 420)
    history = CostHistory.of(state.trace)
    if not len(history):
        figure.show_message("No move was made.")
        return figure
    goal = state.replay.model.objective
    plots = _plots(history, goal.name if goal else "", bool(goal and goal.maximize))
    legend = Legend(_keys(history, state), figure.width)
    x = scale(history, figure.width, view_options.span)
    room = figure.height - legend.height
    top = 0.0
    for plot, share in zip(plots, [1] if len(plots) == 1 else [0.66, 0.34], strict=True):
        chart = _Chart(figure, history, plot, x, Box(0, top, figure.width, room * share))
        chart.draw(state, view_options, has_marks=plot is plots[0])
        top += room * share
    legend.draw(figure)
    return figure


def _keys(history: CostHistory, state: ReplayState) -> list[Key]:
    def mark(name: str, outline: Sequence[Point], style: Style) -> Key:
        return Key(name, lambda figure, x, y: figure.marks(outline, x, y, 5, style))

    keys = [stroke("current", _COST), stroke("best so far", _BEST)]
    if state.trace.summary.stats.solutions:
        keys.append(mark("solution", DIAMOND, _SOLUTION))
    if len(history.minima):
        keys.append(mark("local minimum found", TRIANGLE, _MINIMUM))
    if len(history.level_moves):
        keys.append(stroke("plateau", _PLATEAU))
    if len(history.restarts):
        keys.append(stroke(_restart_name(state.trace.header), _RESTART))
    return keys


def _restart_name(header: Header) -> str:
    if header.has_trait(Trait.LAYS_PHEROMONE):
        return "new round"
    return "reheating" if header.has_trait(Trait.REHEATS) else "restart"


@lru_cache(2)
def _plots(history: CostHistory, objective: str, is_maximised: bool) -> list[_Plot]:
    plots = []
    if objective:
        of_solutions = np.where(history.violation == 0, history.objective, np.nan)
        best = (np.fmax if is_maximised else np.fmin).accumulate(of_solutions)
        plots.append(_Plot(objective, history.objective, best))
    if not objective or history.violation.any():
        least = np.minimum.accumulate(history.violation).astype(float)
        plots.append(_Plot("violation", history.violation, least))
    return plots


class _Chart:
    """One plot on its own axes. The moves from `first` up to `stop` are in view."""

    def __init__(
        self, figure: Figure, history: CostHistory, plot: _Plot, x: Scale, area: Box
    ) -> None:
        self.figure, self.history, self.plot, self.x, self.area = figure, history, plot, x, area
        self.first = max(0, int(np.ceil(x.low)))
        self.stop = min(len(history), int(x.high) + 1)
        shown = plot.values[max(0, min(self.first, len(history)) - 1) : self.stop + 1]
        low, high = 0 if plot.title == "violation" else int(shown.min()), int(shown.max())
        slack = max(0.5, (high - low) * 0.07)
        self.y = Scale(low - slack, high + slack, area.bottom - _AXIS, area.y + _TITLE)

    def draw(self, state: ReplayState, view_options: ViewOptions, has_marks: bool) -> None:
        figure, history, plot = self.figure, self.history, self.plot
        figure.text(14, self.area.y + 16, plot.title, 14, bold=True, room=figure.width - 28)
        draw_axes(figure, self.x, self.y, "iteration")
        made = history.made_by(state.position)
        if view_options.spoilers:
            self._draw_line(plot.values, max(0, made - 1), self.stop, _COST._replace(opacity=0.22))
        xs = self._x_of(self._thinned(history.restarts, made, 6))
        figure.segments(xs, self.y.start, xs, self.y.end, _RESTART)
        level = self._thinned(history.level_moves, made, 1) if has_marks else np.zeros(0, int)
        height = self._y_of(plot.values[level])
        start = np.maximum(self._x_of(level - 1), self.x.start)
        figure.segments(start - 0.5, height, self._x_of(level) + 0.5, height, _PLATEAU)
        self._draw_line(plot.values, 0, made, _COST)
        self._draw_best(made)
        if has_marks:
            self._draw_marks(state, made)
        now = min(state.node, made - 1)
        if self.first <= now < self.stop:
            x, y = self.x(now), self.y(int(plot.values[now]))
            figure.line([(x, self.y.start), (x, self.y.end)], Style(stroke=Role.CHANGED))
            figure.marks(CIRCLE, x, y, 6, Style(None, Role.CHANGED, 3))

    def _draw_marks(self, state: ReplayState, made: int) -> None:
        figure, values, landmarks = self.figure, self.plot.values, state.trace.landmarks
        # A minimum is known only once the next move has been weighed.
        step, weighed = step_of(state), made - 1
        if isinstance(step, PartOfAMove) and step.weighing and step.weighing.minimum:
            weighed = step.number
        minima = self._thinned(self.history.minima, weighed, 9)
        figure.marks(TRIANGLE, self._x_of(minima), self._y_of(values[minima]) + 10, 4.5, _MINIMUM)
        events = landmarks.event[landmarks.solutions(state.position)]
        found = self._thinned(np.searchsorted(self.history.event, events) - 1, made, 7)
        figure.marks(DIAMOND, self._x_of(found), self._y_of(values[found]), 5.5, _SOLUTION)
        for move in found.tolist():
            box = Box.around(self.x(move), self.y(int(values[move])), 8)
            tip = partial(str, f"A solution, at iteration {move:,}")
            figure.spots.append(Spot(box, None, tip, partial(int, self.history.event[move] + 1)))

    def _draw_line(self, values: Ints, first: int, stop: int, style: Style) -> None:
        """With several moves to a pixel, each pixel gets the least and greatest of its own."""
        first, stop = max(first, self.first), min(stop, self.stop)
        each = max(1, int((self.x.high - self.x.low) / (self.x.end - self.x.start) * 2))
        if stop - first < 2:
            return
        moves = np.arange(first, stop, each)
        heights = values[first:stop]
        if each > 1:
            ends = [f.reduceat(heights, moves - first) for f in (np.maximum, np.minimum)]
            moves, heights = np.repeat(moves, 2), np.column_stack(ends).ravel()
        xs, ys = self._x_of(moves), self._y_of(heights)
        if len(moves) < 200:
            self.figure.line(list(zip(xs.tolist(), ys.tolist(), strict=True)), style)
        else:
            # A long line with a wide pen is slow to paint.
            self.figure.segments(xs[:-1], ys[:-1], xs[1:], ys[1:], style._replace(line=1))

    def _draw_best(self, made: int) -> None:
        stop = min(made, self.stop)
        if stop <= self.first:
            return
        moves = np.unique(np.linspace(self.first, stop - 1, 800).astype(int))
        moves = moves[~np.isnan(self.plot.best[moves])]
        if len(moves):
            best = self.plot.best[moves]
            turns = np.flatnonzero(np.diff(best, prepend=np.inf))
            xs = np.repeat(self._x_of(np.append(moves[turns], moves[-1])), 2)[1:-1]
            ys = np.repeat(np.clip(self._y_of(best[turns]), self.y.end, self.y.start), 2)
            self.figure.line(list(zip(xs.tolist(), ys.tolist(), strict=True)), _BEST)

    def _thinned(self, moves: Ints, stop: int, pitch: float) -> Ints:
        """Those in view and before `stop`, with at most one in every `pitch` pixels."""
        low, high = np.searchsorted(moves, [self.first, min(stop, self.stop)])
        moves = moves[low:high]
        thinned: Ints = moves[np.diff(self._x_of(moves) // pitch, prepend=-1) > 0]
        return thinned

    def _x_of(self, moves: Ints) -> Floats:
        return self.x.of_all(moves)

    def _y_of(self, values: Ints | Floats) -> Floats:
        return self.y.of_all(values)
