"""The cost after each iteration: the best so far, local minima, plateaus and restarts."""

from dataclasses import replace
from functools import partial

import numpy as np

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, stroke
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import DIAMOND, TRIANGLE, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.plots import drawing
from cpviz.figures.plots.layout import heading_width
from cpviz.figures.plots.plot import (
    Axis,
    Chart,
    MarkNote,
    Plot,
    Series,
    SeriesKind,
    round_up,
    rules,
)
from cpviz.replay.meaning.local_search.weighing import PartOfAMove
from cpviz.replay.presenters import step_of
from cpviz.replay.presenters.local_search.moves import CostHistory
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.columns import Ints
from cpviz.trace.header import Header
from cpviz.trace.method_info import Trait
from cpviz.trace.reader import TraceFile

_COST = Style(stroke=Role.CHOICE, line=2)
_BEST = Style(stroke=Role.SOLUTION, line=2, dashed=True)
_PLATEAU = Style(stroke=Role.ORANGE, line=7)
_RESTART = Style(stroke=Role.MUTED, dashed=True)
_MINIMUM, _SOLUTION = Style(Role.FAILURE), Style(Role.SOLUTION, Role.PAPER)
_NOW, _RING = Style(stroke=Role.CHANGED), Style(None, Role.CHANGED, 3)
_SIZE = Size(760, 420)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    return drawing.draw(plot(state, view_options), view_options)


def room(replay: Replay) -> Room:
    whole = plot(replay.at(-1), ViewOptions())
    needed = (heading_width(whole, f"{chart.y.title} (log)") for chart in whole.charts)
    extra = 80 if len(whole.charts) > 1 else 0
    least = Size(max([280, *needed]), 150 + extra)
    return Room(least, Size(max(640, least.width), 280 + extra))


def plot(state: ReplayState, view_options: ViewOptions) -> Plot:
    history, spoilers = CostHistory.of(state.trace), view_options.spoilers
    if not len(history):
        return Plot(_SIZE, message="No move was made.")
    run = state.trace.landmarks.remembered(_WholeRun, lambda: _WholeRun(state.trace))
    last = history.made_by(state.position) - 1
    now = min(state.node, last)
    plateaus, restarts = run.plateaus.up_to(last), run.restarts.up_to(last)
    minima = run.minima.up_to(_last_weighed(state, last))
    solutions = run.solutions.part(0, len(state.trace.landmarks.solutions(state.position)))
    charts: list[Chart] = []
    for axis, cost, best in run.costs:
        under, over = ([], []) if charts else ([plateaus], [minima, solutions])
        here = cost.part(now, now + 1) if now >= 0 else cost.part(0, 0)
        ring = Series(SeriesKind.MARKS, here.x, here.y, _RING, radius=6)
        series = [cost.part(max(0, last)).faint()] if spoilers else []
        series += [restarts, *under, cost.up_to(last), best.up_to(last), *over]
        share = 1 if len(run.costs) == 1 else 0.25 if charts else 0.75
        charts.append(Chart(axis, [*series, rules(here.x, _NOW), ring], [axis.title], share=share))
    keys = [stroke("current", _COST), stroke("best so far", _BEST)]
    for key, whole, past in (
        (_mark_key("solution", solutions), run.solutions, solutions),
        (_mark_key("local minimum found", minima), run.minima, minima),
        (stroke("plateau", _PLATEAU), run.plateaus, plateaus),
        (stroke(_restart_name(state.trace.header), _RESTART), run.restarts, restarts),
    ):
        if len((whole if spoilers else past).x):
            keys.append(key._replace(is_in_use=len(past.x) > 0))
    end = max(1, len(history) - 1) if spoilers else round_up(last)
    x = Axis("iteration", (0, end), may_be_log=True)
    return Plot(_SIZE, x, charts, keys, event_at=partial(_event_of, history), is_over_time=True)


class _WholeRun:
    """The series of a whole local search. Each step shows a part of them."""

    def __init__(self, trace: TraceFile) -> None:
        history, goal = CostHistory.of(trace), trace.header.model.objective
        self._iterations = np.arange(len(history), dtype=float)
        # For each chart: its axis, the cost, and the best so far.
        self.costs: list[tuple[Axis, Series, Series]] = []
        if goal:
            axis = Axis(goal.name, may_be_log=bool(history.objective.min() >= 0))
            solved = np.flatnonzero(history.violation == 0)
            self._add(axis, history.objective, solved, goal.maximize)
        if not goal or history.violation.any():
            axis = Axis("violation", (0,), may_be_log=True)
            self._add(axis, history.violation, np.arange(len(history)), False)
        heights = self.costs[0][1].y

        def at(moves: Ints, kind: SeriesKind, style: Style) -> Series:
            return Series(kind, moves.astype(float), heights[moves], style)

        landmarks = trace.landmarks
        found = np.searchsorted(history.event, landmarks.event[landmarks.solutions()]) - 1
        self.solutions = replace(
            at(found, SeriesKind.MARKS, _SOLUTION),
            outline=DIAMOND,
            radius=5.5,
            note=lambda mark: MarkNote("A solution", int(history.event[found[mark]]) + 1),
        )
        minima = at(history.minima, SeriesKind.MARKS, _MINIMUM)
        self.minima = replace(minima, outline=TRIANGLE, radius=4.5, drop=10 if len(minima.x) else 0)
        self.plateaus = at(history.level_moves, SeriesKind.LEVELS, _PLATEAU)
        self.restarts = rules(history.restarts, _RESTART)

    def _add(self, axis: Axis, values: Ints, counted: Ints, is_maximised: bool) -> None:
        """Only the `counted` iterations can be the best."""
        best = (np.maximum if is_maximised else np.minimum).accumulate(values[counted])
        turns = np.flatnonzero(np.diff(best, prepend=best[:1] - 1))
        name = f"best {axis.title} so far"
        steps = Series(SeriesKind.STEPS, counted[turns].astype(float), best[turns], _BEST, name)
        cost = Series(SeriesKind.LINE, self._iterations, values, _COST, axis.title)
        self.costs.append((axis, cost, steps))


def _last_weighed(state: ReplayState, last: int) -> int:
    """A minimum is known only once the next move has been weighed."""
    step = step_of(state)
    if isinstance(step, PartOfAMove) and step.weighing and step.weighing.minimum:
        return step.number - 1
    return last - 1


def _event_of(history: CostHistory, iteration: int) -> int:
    return int(history.event[min(iteration, len(history) - 1)])


def _mark_key(name: str, marks: Series) -> Key:
    return Key(name, lambda figure, x, y: figure.marks(marks.outline, x, y, 5, marks.style))


def _restart_name(header: Header) -> str:
    if header.has_trait(Trait.LAYS_PHEROMONE):
        return "new round"
    return "reheating" if header.has_trait(Trait.REHEATS) else "restart"
