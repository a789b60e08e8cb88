import math
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

import cpviz as cp
from cpviz.export.pictures.svg import to_svg
from cpviz.figures.core import text
from cpviz.figures.core.shapes import Box, Marks, Path, Text
from cpviz.figures.core.theme import THEMES, Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.profile import stack
from cpviz.figures.gantt.windows import window
from cpviz.figures.state import values
from cpviz.figures.tree.camera import Camera
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.figures.views import draw_view, views_of
from cpviz.replay.navigation.steps import UNITS
from cpviz.runs.sources.examples import examples
from cpviz.trace.records.events import Backjump
from tests import random_models as rm
from tests.support import INSTANCES, example, needs_instances


def words(figure):
    return [shape.text for shape in figure.shapes if isinstance(shape, Text)]


def draw_everything(replay, positions):
    for position in positions:
        for name in views_of(replay):
            figure = draw_view(
                name, replay.at(position), ViewOptions(width=500, height=300, helpers=True)
            )
            assert "nan" not in to_svg(figure, THEMES["dark"]).replace("anchor", "")


def test_every_view_draws_at_every_event_of_branch_and_bound_on_a_schedule(replay_of):
    replay = replay_of("project")
    assert replay.trace.summary.stats.failures
    draw_everything(replay, range(len(replay.trace.events)))


def test_every_view_draws_for_odd_models(replay_of):
    for model in (cp.Model(), *(rm.model(seed, optimise=seed % 2) for seed in range(40))):
        replay = replay_of(model)
        last = len(replay.trace.events) - 1
        draw_everything(
            replay, [0, last // 2, UNITS["failure"].step(replay.trace, 0, True) or last]
        )


def boxes(figure):
    """Of each label and node, above the legend."""
    for shape in figure.shapes:
        if isinstance(shape, Text) and shape.y < figure.height - figure.legend_height:
            width = text.width(shape.text, shape.size, shape.bold)
            yield Box(shape.x - width / 2, shape.y - shape.size / 2, width, shape.size)
        is_node = isinstance(shape, Marks) and shape.style.fill not in (
            Role.CHANGED_SOFT,
            Role.CHANGED,
        )
        if is_node and shape.y[0] < figure.height - figure.legend_height:
            for x, y in zip(shape.x, shape.y, strict=True):
                yield Box(x, y, 0, 0).inset(-shape.radius)


@pytest.mark.parametrize("column", [0, 5, 12, 30, 60, 220])
def test_nothing_overlaps_among_200_skipped_children_with_long_labels(column, replay_of):
    m = cp.Model()
    a = m.int_var("a variable with a very long name", [1, 2])
    m.int_var("another variable, with a longer name still", range(1000, 1201))
    m.add(m.int_var("last", [1, 2]) < a)
    replay = replay_of(m, search="bj")
    skipped = replay.trace.nodes.status.tolist().count(6)
    state = replay.at(UNITS["solution"].step(replay.trace, 0, True) - 5)
    found = list(
        boxes(draw_view("tree", state, ViewOptions(900, 500, camera=Camera(0, 0, column))))
    )
    assert skipped == 200
    assert len(found) > 5
    for p, q in combinations(found, 2):
        assert not (p.x < q.right and q.x < p.right and p.y < q.bottom and q.y < p.bottom)


def test_nodes_do_not_move_while_stepping(replay_of):
    replay = replay_of("queens", {"n": 5}, all_solutions=True)
    early, late = (TreeDrawing(replay.at(at), ViewOptions(800, 500)).sight for at in (10, -1))
    assert np.array_equal(early.x(early.nodes), late.x(late.nodes))


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("thrashing", {"search": "bj"}, {"choice", "failure", "solution", "skipped", "backjump"}),
        ("knapsack", {}, {"failure", "failed by the bound", "best solution"}),
        ("queens", {"search": "lds"}, {"cut off", "at most 1 discrepancy"}),
    ],
)
def test_the_legend_and_titles_name_what_is_drawn(name, options, expected, replay_of):
    replay = replay_of(name, examples()[name].parameters, **options)
    assert expected <= set(words(draw_view("tree", replay.at(-1), ViewOptions())))


def test_hovering_a_removed_value_names_what_removed_it(replay_of):
    state = replay_of("three-tasks").at(-1)
    assert values.tip(state, 2, 3).startswith("3 was removed from C by “resource”, at the root. ")
    assert values.tip(state, 2, 5).startswith("5 was removed from C by the decision, at C = 4. ")


def test_helper_variables_are_shown_on_request(replay_of):
    m = cp.Model()
    x, y = m.int_vars("x", 2, range(4))
    m.add(abs(x - y) > 1)
    state = replay_of(m).at(0)
    assert "|x[0] - x[1]|" not in words(draw_view("domains", state, ViewOptions()))
    assert "|x[0] - x[1]|" in words(draw_view("domains", state, ViewOptions(helpers=True)))


def test_three_unit_tasks_at_once_are_all_in_sight(replay_of):
    m = cp.Model()
    m.add(cp.cumulative(m.int_vars("s", 3, [0]), [1, 1, 1], [1, 1, 1], 3))
    state = replay_of(m).at(-1)
    schedule = state.replay.schedule
    blocks = stack(state, schedule.resources[0], [window(state, task) for task in schedule.tasks])
    assert sorted(block.base for block in blocks) == [0, 1, 2]


@needs_instances
def test_chart_and_profiles_agree_with_the_domains_at_every_event(replay_of):
    replay = replay_of(example(INSTANCES / "rcpsp/j30_1_1.rcp"))
    schedule = replay.schedule
    assert (len(schedule.tasks), len(schedule.resources), len(schedule.precedences)) == (32, 4, 48)
    for position in range(len(replay.trace.events)):
        state = replay.at(position)
        if not all(state.domains):
            continue
        windows = [window(state, task) for task in schedule.tasks]
        assert [w[:2] for w in windows] == [(d.min, d.max) for d in state.domains[:32]]
        for resource in schedule.resources:
            expected, drawn = np.zeros(200), np.zeros(200)
            for task, demand in resource.demands:
                domain = state.domains[task]
                expected[domain.max : domain.min + schedule.tasks[task].duration.constant] += (
                    demand.constant
                )
            for block in stack(state, resource, windows):
                drawn[block.begin : block.end] += block.demand
            assert np.array_equal(drawn, expected)


def test_names_stay_text_in_svg(replay_of):
    m = cp.Model()
    names = ["a_1 & 50% #{x}", "</text><b>", "变量"]
    for name in (*names, "bell\a"):
        m.int_var(name, [0, 1])
    svg = to_svg(draw_view("domains", replay_of(m).at(0), ViewOptions()), THEMES["light"])
    assert set(names) <= {element.text for element in ElementTree.fromstring(svg).iter()}


def test_an_export_of_too_many_rows_is_refused(replay_of):
    with pytest.raises(cp.InputError, match="an export holds 2,000"):
        draw_view("events", replay_of("queens").at(0), ViewOptions())


@pytest.mark.parametrize(("bound", "is_drawn"), [(14, True), (99, False)])
def test_a_bound_beyond_the_time_axis_is_not_drawn_at_its_edge(bound, is_drawn, replay_of):
    figure = draw_view("gantt", replay_of("project", initial_bound=bound).at(3), ViewOptions())
    lines = [s for s in figure.shapes if isinstance(s, Path) and s.style.stroke == Role.BOUND]
    assert any(line.points[0][0] == line.points[1][0] for line in lines) == is_drawn


def test_a_bookmark_is_flagged_where_the_cursor_stands_and_not_before_its_time(replay_of):
    replay = replay_of("thrashing", {"size": 3}, search="bj")
    jump = int(replay.trace.landmarks.event[replay.trace.landmarks.rows(Backjump)[0]])
    replay.trace.bookmarks[jump] = ""

    def places(event, name):
        drawing = TreeDrawing(replay.at(event), ViewOptions(800, 600))
        shapes = drawing.draw(with_legend=False).shapes
        marks = [s for s in shapes if isinstance(s, Marks) and s.name == name]
        return [(float(mark.x[0]), float(mark.y[0])) for mark in marks]

    assert math.dist(*places(jump, "bookmark"), *places(jump, "here")) < 20
    assert places(jump - 1, "bookmark") == []


def test_forward_checking_places_only_the_queens_that_it_has_chosen(replay_of):
    replay = replay_of("queens", {"n": 6}, search="fc")
    node = next(n for n in range(9) if replay.names.node(n) == "q[2] = 5")
    shapes = draw_view("board", replay.at_node(node), ViewOptions()).shapes
    crowns = [s for s in shapes if isinstance(s, Marks) and len(s.outline) == 11]
    assert [crown.style.fill is not None for crown in crowns] == [True] * 3 + [False] * 2
