"""Every view speaks in the model's words, and in whole words."""

import pytest

from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.replay.navigation.steps import stops
from tests.figures.drawn import words, words_in


def failures(replay):
    return list(map(replay.at, stops(replay.trace, "failure", 0, len(replay.trace.events) - 1)))


@pytest.mark.parametrize("name", ["magic-series", "tsp", "steel", "knapsack"])
def test_no_view_has_a_raw_helper_or_a_number_for_a_truth_value(name, replay_of):
    replay = replay_of(name)
    names, variables = replay.names, replay.trace.header.variables
    banned = {x.name for x in variables if x.name not in names.variable(x.index)}
    for x in (x.index for x in variables if names.is_truth(x.index)):
        banned |= {f"{names.variable(x)} {sign} {value}" for sign in "=≠" for value in (0, 1)}
    assert banned
    for state in (*failures(replay)[:1], replay.at(-1)):
        for view in views_of(replay):
            figure = draw_view(view, state, ViewOptions(1600, 3000, helpers=True))
            said = "\n".join(words(figure))
            assert [raw for raw in banned if raw in said] == [], view


def test_the_start_of_a_task_has_the_name_that_the_chart_gives_it(replay_of, tmp_path):
    (tmp_path / "shop.jss").write_text("2 2\n0 3 1 2\n1 4 0 1\n")
    state = replay_of(str(tmp_path / "shop.jss")).at_node(0)
    assert "J0.1" in words_in("gantt", state)
    found = words(draw_view("domains", state, ViewOptions(name_filter="j0.1")))
    assert [title for title in found if "start" in title or "J" in title] == ["J0.1"]


@pytest.mark.parametrize(
    ("name", "brief"),
    [
        ("knapsack", "Failed by the bound: value must be at least 33"),
        ("exams", "Failed: “art ≠ law” cannot hold"),
    ],
)
def test_a_reason_with_no_room_is_put_briefly_and_not_cut(name, brief, replay_of):
    state = failures(replay_of(name))[0]
    narrow, wide = (draw_view("domains", state, ViewOptions(width)) for width in (420, 3000))
    assert words(narrow)[0] == brief
    assert narrow.spots[0].tip() == words(wide)[0] != brief
