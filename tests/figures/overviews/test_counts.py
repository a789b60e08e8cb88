"""Nodes and failures by depth and by variable, and the subtrees that repeat."""

from collections import Counter

import pytest

from cpviz.figures.core.shapes import Marks, Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.overviews.counts import plot_by_depth
from cpviz.figures.plots.layout import PlotLayout
from cpviz.figures.plots.pointing import event_at
from cpviz.figures.views import draw_view
from cpviz.replay.tree.statistics import TreeStatistics
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import Enter, Fail
from tests.figures.read_back import (
    behind,
    events_of,
    events_until,
    explained_by,
    lines_in,
    nearest,
    points_of,
    scale,
    states_across,
    text_rows,
    under,
    words_at,
)
from tests.figures.steps.reading import shapes
from tests.figures.tree.branches import subtree


@pytest.mark.parametrize("spoilers", [True, False])
def test_each_depth_has_its_nodes_and_failures_as_bars_and_as_numbers(spoilers, replay_of):
    replay = replay_of("queens", {"n": 5}, search="bj", all_solutions=True)
    nodes, last_failure = replay.trace.nodes, events_of(replay, Fail)[-1].position
    options = ViewOptions(spoilers=spoilers)
    for state in (*states_across(replay, 4), *map(replay.at, (40, last_failure - 1, last_failure))):
        known = replay.at(-1) if spoilers else state
        entered = [entry.node for entry in events_until(known, Enter)]
        failed = nodes.holding([failure.position for failure in events_until(known, Fail)])
        wanted = {"nodes": Counter(nodes.depth[entered]), "failures": Counter(nodes.depth[failed])}
        depths = range(max(wanted["nodes"], default=0) + 1)
        figure = draw_view("by-depth", state, options)
        (title, *labels), *rows = text_rows(figure)[-3:]
        assert [label.text for label in (title, *labels)] == ["depth", *map(str, depths)]
        left = [t for t in shapes(figure, Text) if t.anchor == "end" and t.text.isdigit()]
        height = scale(left, "y")
        for (name, *counts), key in zip(rows, ("other nodes", "failures"), strict=True):
            own = wanted[name.text]
            said = {int(at): int(words.text) for at, words in under(labels, counts).items()}
            assert said == {depth: own[depth] for depth in depths}
            bars = [rect.box for rect in explained_by(figure, key).shapes]
            assert {int(nearest(labels, b.centre[0]).text): height(b.y) for b in bars} == own
            assert all(height(bar.bottom) == 0 for bar in bars)
        here = [nearest(labels, x).text for x, _ in points_of(explained_by(figure, "here"))[::2]]
        assert here == ([str(nodes.depth[state.node])] if state.levels else [])
        layout = PlotLayout(plot_by_depth(state, options), options)
        if not spoilers:
            continue
        for depth in depths:
            ends = [nodes.last_event[n] for n in entered if nodes.depth[n] == depth]
            following = next((end for end in ends if end > state.position), ends[0])
            assert event_at(layout, (labels[depth].x, 100)) == following


@pytest.mark.parametrize("spoilers", [True, False])
def test_each_variable_counts_its_own_nodes_and_failures(spoilers, replay_of):
    replay = replay_of("queens", {"n": 5}, search="bj", all_solutions=True)
    nodes, last_failure = replay.trace.nodes, events_of(replay, Fail)[-1].position

    def row_of(node):
        return f"q[{nodes.variable[node]}]"

    for state in (*states_across(replay, 4), *map(replay.at, (last_failure - 1, last_failure))):
        known = replay.at(-1) if spoilers else state
        entered = [entry.node for entry in events_until(known, Enter)]
        failed = nodes.holding([failure.position for failure in events_until(known, Fail)])
        wanted = {"Nodes": Counter(map(row_of, entered)), "Failures": Counter(map(row_of, failed))}
        figure = draw_view("by-variable", state, ViewOptions(spoilers=spoilers))
        headings, *rows = text_rows(figure)
        assert len(rows) == 5
        units = []
        for name, *counts in rows:
            said = {heading: int(words.text) for heading, words in under(headings, counts).items()}
            assert said == {heading: wanted[heading][name.text] for heading in wanted}
            assert bool(behind(figure, name)) == (
                name.text in map(row_of, [state.node][: len(state.levels)])
            )
            for key, heading in (("other nodes", "Nodes"), ("failures", "Failures")):
                bars = (rect.box for rect in explained_by(figure, key).shapes)
                own = [box.width / said[heading] for box in bars if box.y < name.y < box.bottom]
                assert len(own) == min(said[heading], 1)
                units += own
            ends = [nodes.last_event[n] for n in entered if row_of(n) == name.text]
            if spoilers:
                following = next((end for end in ends if end > state.position), ends[0])
                assert figure.spot_at(name.x, name.y).event() == following
        assert units == pytest.approx(units[:1] * len(units))


@pytest.mark.parametrize(
    ("name", "parameters", "search"),
    [("queens", {"n": 6}, "fc"), ("pigeons", {"holes": 3}, "dbt")],
)
def test_a_repeat_tells_its_shape_its_waste_and_where_it_occurs(
    name, parameters, search, replay_of
):
    replay = replay_of(name, parameters, search=search)
    nodes, repeats = replay.trace.nodes, TreeStatistics.of(replay.trace.nodes).repeats
    assert len(repeats) > 1
    for state in states_across(replay, 3):
        figure, units = draw_view("repeats", state, ViewOptions(1400, 2000)), []
        for repeat, spot in zip(repeats, figure.spots, strict=True):
            tops, row = repeat.tops.tolist(), spot.box
            below = subtree(replay, tops[0])
            size = sum(nodes.status[node] != NodeStatus.KEPT for node in below)
            wasted = (len(tops) - 1) * size
            assert words_at(figure, row) == [
                f"{wasted}, or {wasted / replay.trace.summary.stats.nodes:.1%} of the run",
                f"{len(tops)} times {size} nodes, first at {replay.names.node(tops[0])}",
            ]
            boxes = {
                r.style.fill: r.box for r in shapes(figure, Rect) if row.contains(*r.box.centre)
            }
            units.append(boxes[Role.RED].width / wasted)
            assert (Role.CHANGED_SOFT in boxes) == bool(set(tops) & set(nodes.path_to(state.node)))
            ends = nodes.last_event[tops].tolist()
            assert spot.event() == next((end for end in ends if end > state.position), ends[0])

            strip = boxes[Role.SHADE]
            for role, wanted in (
                (Role.FAILURE, tops),
                (Role.CHANGED, [nodes.begun_by(state.position)]),
            ):
                lines = [x for (x, y), _ in lines_in(figure, role) if row.contains(x, y)]
                read = [(x - strip.x) / strip.width * len(nodes) for x in lines]
                assert read == pytest.approx(wanted, abs=0.49)

            drawn = [
                (y, x, marks.name == "failure")
                for marks in shapes(figure, Marks)
                for x, y in zip(marks.x, marks.y, strict=True)
                if row.contains(x, y) and marks.name != "emblem"
            ]
            levels = sorted({y for y, _, _ in drawn})
            assert [(levels.index(y), has_failed) for y, _, has_failed in sorted(drawn)] == [
                (nodes.depth[n] - nodes.depth[tops[0]], nodes.status[n] == NodeStatus.FAILURE)
                for n in sorted(below, key=lambda n: nodes.depth[n])
            ]
        assert units == pytest.approx(units[:1] * len(units))


@pytest.mark.parametrize(("name", "search"), [("knapsack", "dfs"), ("islands", "dbt")])
def test_a_failure_by_the_bound_counts_and_a_kept_assignment_does_not(name, search, replay_of):
    replay = replay_of(name, search=search)
    rows = text_rows(draw_view("by-depth", replay.at(0), ViewOptions()))[-2:]
    stats = replay.trace.summary.stats
    assert [sum(int(count.text) for count in counts) for _, *counts in rows] == [
        stats.nodes,
        stats.failures,
    ]


def test_a_repeated_shape_shows_a_failure_by_the_bound_as_the_tree_does(replay_of):
    # Each failure of this run needs the bound, though in some a constraint has the last word.
    replay = replay_of("knapsack")
    figure = draw_view("repeats", replay.at(0), ViewOptions())
    fills = {shape.style.fill for shape in figure.shapes if isinstance(shape, Marks)}
    assert Role.BOUND in fills
    assert Role.FAILURE not in fills


def test_a_quiz_is_not_shown_the_repeats_to_come(replay_of):
    figure = draw_view("repeats", replay_of("thrashing").at(0), ViewOptions(spoilers=False))
    assert ["hidden while the future is" in shape.text for shape in figure.shapes] == [True]
