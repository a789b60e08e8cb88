"""The table of counts, and the plots of objectives and of run lengths."""

import math

import pytest

from cpviz.figures.compare.views import COMPARE_VIEWS
from cpviz.figures.core.shapes import Marks, Rect
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.compare.comparison import RunComparison
from cpviz.trace.records.events import Check, Enter, Fail, PropagatorCall, SolutionFound
from cpviz.trace.summary import Sample
from tests.figures.drawn import words
from tests.figures.read_back import (
    axes,
    events_of,
    events_until,
    explained_by,
    legend,
    number,
    staircase,
    text_rows,
    under,
)
from tests.figures.steps.reading import shapes

COUNTED = {"nodes": Enter, "checks": Check, "failures": Fail, "propagations": PropagatorCall}


def draw(view, comparison):
    return COMPARE_VIEWS[view].draw(comparison, ViewOptions(1600, 600))


@pytest.fixture
def runs(replay_of):
    """By title."""
    replays = [replay_of("knapsack", search=search) for search in ("dfs", "bt", "lds")]
    return {replay.trace.header.method.title: replay for replay in replays}


def test_each_run_has_its_counts_under_their_headings_on_bars_to_scale(runs):
    figure = draw("table", RunComparison([run.trace for run in runs.values()]))
    headings, *rows = text_rows(figure)
    assert [(name.text, result.text) for name, result, *_ in rows] == [
        (t, "optimal 36") for t in runs
    ]
    units = {heading: [] for heading in COUNTED}
    for name, _, *counts in rows:
        run, said = runs[name.text], under(headings, counts)
        assert number(said["seconds"].text) == round(run.trace.summary.stats.seconds, 3)
        for heading, kind in COUNTED.items():
            cell, wanted = said[heading], len(events_of(run, kind))
            assert number(cell.text) == wanted
            level = [r.box for r in shapes(figure, Rect) if r.box.y < cell.y < r.box.bottom]
            own = [box for box in level if under(headings, [box]).keys() == {heading}]
            assert len(own) == min(wanted, 1)
            units[heading] += [box.width / wanted for box in own]
    for own in units.values():
        assert own == pytest.approx(own[:1] * len(own))


def test_each_run_improves_at_the_nodes_where_it_finds_its_solutions(runs):
    figure = draw("objective", RunComparison([run.trace for run in runs.values()]))
    read = axes(figure)
    assert {"best value", "nodes"} <= set(words(figure))
    for title, run in runs.items():
        steps = [
            (len(events_until(run.at(found.position), Enter)), found.objective)
            for found in events_of(run, SolutionFound)
        ]
        (line,) = explained_by(figure, title).shapes
        assert list(map(read, line.points)) == staircase(steps, len(events_of(run, Enter)))
        (marks,) = (m for m in shapes(figure, Marks) if m.style.fill == line.style.stroke)
        assert list(map(read, zip(marks.x, marks.y, strict=True))) == steps


def test_run_lengths_show_the_share_of_seeds_that_need_more_failures(replay_of):
    comparison = RunComparison([replay_of("leaves").trace])
    comparison.samples = [
        *(Sample("plain", n, n < 500, "Search") for n in (0, 3, 3, 40, 500)),
        *(Sample("restarts", n, True, "Search") for n in (2, 7, 7, 20)),
    ]
    figure = draw("survival", comparison)
    read = axes(figure, lambda label: math.log10(number(label)))
    plain, restarts = "plain: 5 seeds, 1 cut off at the limit (○)", "restarts: 4 seeds"
    assert list(legend(figure)) == [plain, restarts]

    def corners(key):
        (line,) = explained_by(figure, key).shapes
        return [tuple(round(10**power) for power in read(point)) for point in line.points]

    assert corners(plain) == staircase([(1, 80), (3, 40), (40, 20)], 500)
    # With no run left, the line drops to the foot of the plot.
    *steps, (failures, share), _ = corners(restarts)
    assert steps == staircase([(1, 100), (2, 75), (7, 25)], 20)
    assert failures == 20 and share < 20
    (ring,) = shapes(figure, Marks)
    assert (*ring.x, *ring.y) == explained_by(figure, plain).shapes[0].points[-1]


def test_each_run_has_its_own_result(replay_of):
    replays = [replay_of("queens", {"n": n}, all_solutions=True) for n in (4, 5)]
    _, *rows = text_rows(draw("table", RunComparison([replay.trace for replay in replays])))
    assert [row[1].text for row in rows] == ["2 solutions", "10 solutions"]
