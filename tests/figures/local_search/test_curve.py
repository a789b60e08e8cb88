"""The cost curve, read by its axes and legend, against the costs of the assignments."""

from dataclasses import replace
from itertools import accumulate

import numpy as np
import pytest

import cpviz as cp
from cpviz.figures.core.shapes import Marks, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.local_search import curve
from cpviz.figures.plots.layout import PlotLayout
from cpviz.figures.plots.pointing import event_at, readout
from cpviz.figures.views import draw_view
from cpviz.trace import reasons
from cpviz.trace.records.events import Iteration, MoveMade, SolutionFound, Stuck
from tests.figures.read_back import (
    events_until,
    explained_by,
    legend,
    places,
    points_of,
    scale,
    ticks,
    without_legend,
)
from tests.figures.steps.reading import shapes
from tests.replay.meaning.claims.landscape import TrueLandscape


def bag(is_maximised):
    """Some assignments are too heavy, so there is a violation to plot beside the objective."""
    m = cp.Model()
    a, b, c = m.int_vars("x", 3, range(5))
    m.add(3 * a + 2 * b + 4 * c <= 9)
    value = 4 * a + 3 * b + 5 * c
    if is_maximised:
        m.maximize(value, name="worth")
    else:
        m.minimize(60 - value, name="worth")
    return m


class Plot:
    """What is drawn from one title up to the next."""

    def __init__(self, state, title, **options):
        view_options = ViewOptions(**{"width": 1600} | options)
        self.figure = draw_view("cost", state, view_options)
        self.layout = PlotLayout(curve.plot(state, view_options), view_options)
        drawn = without_legend(self.figure).shapes
        starts = [at for at, s in enumerate(drawn) if isinstance(s, Text) and s.bold]
        start = next(at for at in starts if drawn[at].text == title)
        stop = next((at for at in starts if at > start), len(drawn))
        self.own = replace(self.figure, shapes=drawn[start:stop])
        # The charts share the axis at the foot of the lowest.
        self.x, self.y = scale(ticks(self.figure, "x"), "x"), scale(ticks(self.own, "y"), "y")

    def read(self, drawn):
        return [(self.x(x), self.y(y)) for x, y in points_of(replace(self.own, shapes=drawn))]

    def points(self, entry, is_faint=False):
        """Those of the marks that this entry of the legend explains."""
        if entry not in legend(self.figure):
            return []
        own = set(map(id, self.own.shapes))
        drawn = (shape for shape in explained_by(self.figure, entry).shapes if id(shape) in own)
        return self.read([shape for shape in drawn if (shape.style.opacity < 1) == is_faint])


def held(steps):
    """By iteration: the height of a line that goes only across, up and down."""
    corners = zip(steps[::2], steps[1::2], strict=True)
    return {at: y for (start, y), (stop, _) in corners for at in range(int(start), int(stop) + 1)}


def run(replay_of, model, **options):
    replay = replay_of(model, **{"node_limit": 24} | options)
    land = TrueLandscape(replay.model, replay)
    return replay, land, [land.cost(land.after(number)) for number in range(len(land.made))]


RUNS = [
    ("stuck", {"search": "tabu"}),
    (bag(True), {"search": "tabu"}),
    (bag(False), {"search": "annealing"}),
]


@pytest.mark.parametrize(("model", "options"), RUNS)
def test_the_lines_give_the_cost_and_the_best_so_far(model, options, replay_of):
    replay, land, costs = run(replay_of, model, **options)
    goal = replay.model.objective
    series = {"violation": [cost.violation for cost in costs]}
    bests = {"violation": dict(enumerate(accumulate(series["violation"], min)))}
    if goal:
        series["worth"] = [cost.objective for cost in costs]
        solved = {at: cost.objective for at, cost in enumerate(costs) if not cost.violation}
        bests["worth"] = {
            at: (max if goal.maximize else min)(v for when, v in solved.items() if when <= at)
            for at in range(min(solved), len(costs))
        }
    for now in (1, len(costs) // 2, len(costs) - 1):
        state = replay.at(land.made[now].position)
        for title, values in series.items():
            plot, points = Plot(state, title), list(enumerate(values))
            assert plot.points("current") == points[: now + 1]
            assert plot.points("current", is_faint=True) == (
                points[now:] if points[now + 1 :] else []
            )
            assert not Plot(state, title, spoilers=False).points("current", is_faint=True)
            best = {at: value for at, value in bests[title].items() if at <= now}
            assert held(plot.points("best so far")) == best
            rings = [m for m in shapes(plot.own, Marks) if m.style.stroke is Role.CHANGED]
            assert plot.read(rings) == [points[now]]


@pytest.mark.parametrize(
    ("model", "options", "restart", "expected"),
    [
        ("stuck", {"search": "tabu"}, "", {"plateau"}),
        (
            "stuck",
            {"search": "hill-climbing", "climbs": 5},
            "restart",
            {"local minimum found", "restart"},
        ),
        (bag(True), {"search": "tabu"}, "", {"solution"}),
        ("clauses", {"search": "aco"}, "new round", {"new round"}),
    ],
)
def test_each_mark_stands_at_its_iteration(model, options, restart, expected, replay_of):
    replay, land, costs = run(replay_of, model, **options)
    title, seen = "worth" if replay.model.objective else "violation", set()
    heights = [cost.objective if replay.model.objective else cost.violation for cost in costs]

    def made_before(event):
        return sum(move.position < event.position for move in land.made)

    for now in (len(costs) // 2, len(costs) - 1):
        state = replay.at(land.made[now].position)
        plot = Plot(state, title)
        seen |= {entry for entry in legend(plot.figure) if plot.points(entry)}

        found = [made_before(event) - 1 for event in events_until(state, SolutionFound)]
        assert plot.points("solution") == [(at, heights[at]) for at in found]
        diamonds = places(explained_by(plot.figure, "solution")) if found else []
        for place, at in zip(diamonds, found, strict=True):
            first, *_, last = readout(plot.layout, place)
            assert (first, last) == (f"iteration: {at}", "A solution")
            reached = replay.at(event_at(plot.layout, place))
            assert reached.is_solution and reached.node == at

        minima = [made_before(event) - 1 for event in events_until(state, Stuck) if event.certain]
        assert [at for at, _ in plot.points("local minimum found")] == minima
        # They all hang equally far under the curve.
        drops = [heights[int(at)] - y for at, y in plot.points("local minimum found")]
        assert all(0 < drop == pytest.approx(drops[0], abs=1e-4) for drop in drops)

        restarts = map(made_before, events_until(state, Iteration))
        assert {at for at, _ in plot.points(restart)} == set(restarts)

        level = [
            at
            for at in range(1, now + 1)
            if costs[at] == costs[at - 1] and land.after(at) != land.after(at - 1)
            if land.made[at].reason in reasons.STEPS
        ]
        ends = [(round(at), y) for at, y in plot.points("plateau")]
        assert ends == [(end, heights[at]) for at in level for end in (at - 1, at)]
    assert expected <= seen


def test_a_zoomed_curve_keeps_to_its_axis(replay_of):
    replay, _, costs = run(replay_of, "stuck", search="tabu")
    first, *points, end = Plot(replay.at(-1), "violation", span=(0.3, 0.7)).points("current")
    last, heights = len(costs) - 1, [cost.violation for cost in costs]
    assert points == [(at, y) for at, y in enumerate(heights) if 0.3 < at / last < 0.7]
    # It runs on to both edges, towards the points beyond them.
    for point, x in ((first, 0.3 * last), (end, 0.7 * last)):
        assert point == pytest.approx((x, np.interp(x, range(last + 1), heights)))


def test_a_crowded_curve_keeps_the_least_and_the_greatest_of_each_stretch(replay_of):
    replay = replay_of(bag(True), search="annealing", node_limit=700)
    values = [move.objective for move in events_until(replay.at(-1), MoveMade)]
    points = Plot(replay.at(-1), "worth", width=300).points("current")
    starts = sorted({int(at) for at, _ in points})
    assert 1 < len(starts) < len(values)
    for start, stop in zip(starts, [*starts[1:], len(values)], strict=True):
        heights = {y for at, y in points if at == start}
        assert heights == {min(values[start:stop]), max(values[start:stop])}
