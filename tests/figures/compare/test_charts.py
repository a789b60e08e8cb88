"""The table of counts, and the plots of objectives and of run lengths."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest

from cpviz.figures.compare.views import COMPARE_VIEWS
from cpviz.figures.core.shapes import Marks, Path, Rect, Text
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


def table_of(figure):
    """The headings, and under each rule: the words on the left, the numbers and the bars."""
    headings = [words for words in text_rows(figure)[0] if words.bold]
    tops, rows = [path.points[0][1] for path in shapes(figure, Path)], []
    for top, bottom in pairwise([*tops, figure.height]):
        texts = [words for words in shapes(figure, Text) if top < words.y < bottom]
        name = " ".join(words.text for words in texts if words.x < headings[0].x)
        bars = [rect.box for rect in shapes(figure, Rect) if top < rect.box.y < bottom]
        rows.append((name, [words for words in texts if words.x >= headings[0].x], bars))
    return headings, rows


def test_on_a_log_scale_bars_differ_by_the_ratio_of_their_counts(runs):
    comparison = RunComparison([run.trace for run in runs.values()])
    figure = COMPARE_VIEWS["table"].draw(comparison, ViewOptions(log_axes=frozenset("x")))
    assert "bars on a log scale" in words(figure)
    (a, b, c) = (bars[0].width for _, _, bars in table_of(figure)[1])
    (x, y, z) = (len(events_of(run, Enter)) for run in runs.values())
    assert (b - a) / (c - a) == pytest.approx(math.log(y / x) / math.log(z / x))


def test_each_run_has_its_counts_under_their_headings_on_bars_to_scale(runs):
    figure = draw("table", RunComparison([run.trace for run in runs.values()]))
    headings, rows = table_of(figure)
    assert [name for name, _, _ in rows] == [f"{title} optimal 36" for title in runs]
    units = {heading: [] for heading in COUNTED}
    for run, (_, counts, level) in zip(runs.values(), rows, strict=True):
        said = under(headings, counts)
        assert number(said["seconds"].text) == round(run.trace.summary.stats.seconds, 3)
        for heading, kind in COUNTED.items():
            cell, wanted = said[heading], len(events_of(run, kind))
            assert number(cell.text) == wanted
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
    (none,) = (label for label in shapes(figure, Text) if label.text == "0%")
    others = replace(figure, shapes=[shape for shape in figure.shapes if shape is not none])
    read = axes(others, lambda label: math.log10(number(label)))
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
    assert explained_by(figure, restarts).shapes[0].points[-1][1] == pytest.approx(none.y)
    (ring,) = shapes(figure, Marks)
    assert (*ring.x, *ring.y) == explained_by(figure, plain).shapes[0].points[-1]


def test_each_run_has_its_own_result(replay_of):
    replays = [replay_of("queens", {"n": n}, all_solutions=True) for n in (4, 5)]
    _, rows = table_of(draw("table", RunComparison([replay.trace for replay in replays])))
    assert [name.split()[-2:] for name, _, _ in rows] == [["2", "solutions"], ["10", "solutions"]]
