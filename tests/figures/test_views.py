"""What holds for every view."""

from xml.etree import ElementTree

import pytest

import cpviz as cp
from cpviz.export.pictures.svg import to_svg
from cpviz.figures.core.theme import THEMES
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.replay.navigation.steps import UNITS
from tests import random_models as rm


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
