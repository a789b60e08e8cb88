"""What holds for every plot: its thinning, its log scales, its room, and a hidden future."""

import math
from dataclasses import replace

import numpy as np
import pytest

import cpviz as cp
from cpviz.export.pictures.svg import to_svg
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Style, Text
from cpviz.figures.core.theme import THEMES, Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.local_search import curve
from cpviz.figures.overviews import counts
from cpviz.figures.plots import drawing
from cpviz.figures.plots.layout import PlotLayout
from cpviz.figures.plots.plot import Axis, Chart, Plot, Series, SeriesKind
from cpviz.figures.plots.pointing import readout
from cpviz.figures.summary import objective
from cpviz.figures.views import draw_view
from tests.figures.legibility import faults
from tests.figures.local_search.test_curve import bag
from tests.figures.read_back import axes, number, points_of, states_across
from tests.figures.steps.reading import shapes

LINE = Style(stroke=Role.CHOICE, line=2)
X, XY = frozenset("x"), frozenset("xy")


def plot_of(y, kind=SeriesKind.LINE):
    series = Series(kind, np.arange(1.0, len(y) + 1), y, LINE, "cost", until=len(y))
    chart = Chart(Axis("cost", may_be_log=True), [series], ["cost"])
    return Plot(Size(800, 400), Axis("move", (1, len(y)), may_be_log=True), [chart])


def line_of(figure):
    own = [s for s in figure.shapes if not isinstance(s, Text) and s.style.stroke is LINE.stroke]
    return points_of(replace(figure, shapes=own))


@pytest.mark.parametrize("kind", [SeriesKind.LINE, SeriesKind.STEPS])
@pytest.mark.parametrize("log_axes", [frozenset(), X])
def test_of_a_million_points_few_are_drawn_and_each_peak_is_among_them(kind, log_axes):
    y = np.random.default_rng(0).integers(400, 600, 1_000_000)
    peaks = {7: 900, 1234: 100, 333_333: 950, 700_001: 50, 999_999: 990}
    y[[at - 1 for at in peaks]] = list(peaks.values())
    layout = PlotLayout(plot_of(y, kind), ViewOptions(log_axes=log_axes))
    ((drawn,),) = (chart.visible for chart in layout.charts)
    assert len(drawn.x) < 2000
    assert (drawn.y[0], drawn.y[-1]) == (y[0], y[-1])
    assert set(drawn.y[(drawn.y < 400) | (drawn.y > 600)]) == set(peaks.values())
    for at, height in peaks.items():
        pixel = layout.x(math.log10(at) if log_axes else at)
        assert layout.x(drawn.x[drawn.y == height][0]) == pytest.approx(pixel, abs=2)


def test_the_readout_is_of_the_data_and_not_of_what_is_left_of_it():
    y = np.arange(100_000) * 7919 % 1000
    layout = PlotLayout(plot_of(y), ViewOptions())
    assert readout(layout, (layout.x(54_321), 100)) == ["move: 54,321", f"cost: {y[54_320]}"]


@pytest.mark.parametrize("span", [(0, 1), (0.4, 0.9), (0.8, 0.85)])
def test_on_log_axes_each_point_agrees_with_the_labels(span):
    y = np.arange(1, 151) ** 2
    figure = drawing.draw(plot_of(y), ViewOptions(span=span, log_axes=XY))
    read = axes(figure, lambda label: math.log10(number(label)))
    _, *inside, _ = ([10**power for power in read(point)] for point in line_of(figure))
    assert len(inside) > 5
    assert all(
        point == pytest.approx([round(point[0]), round(point[0]) ** 2], 1e-4) for point in inside
    )
    assert {"move (log)", "cost (log)"} <= {words.text for words in shapes(figure, Text)}


def test_a_log_scale_has_a_labelled_place_for_zero():
    figure = drawing.draw(plot_of(np.array([1000, 10, 1, 0])), ViewOptions(log_axes=frozenset("y")))
    labels = {words.text: words.y for words in shapes(figure, Text) if words.anchor == "end"}
    assert [y for _, y in line_of(figure)] == pytest.approx(
        [labels[label] for label in ("1,000", "10", "1", "0")]
    )


@pytest.mark.parametrize("values", [[5, 5], [2**62, 2**62 + 1], [-(10**15), 10**15]])
def test_level_and_huge_values_get_an_axis(values):
    figure = drawing.draw(plot_of(np.array(values)), ViewOptions())
    assert faults(figure) == []
    assert all(0 < y < figure.height for _, y in line_of(figure))


def long_named():
    m = cp.Model()
    x, y = m.int_vars("x", 2, range(9))
    m.add(x + y >= 7)
    m.maximize(1_000_000 * x - 12_345 * y, name="the total profit of the whole factory")
    return m


@pytest.mark.parametrize(
    ("view", "room", "model", "options"),
    [
        ("objective", objective.room, "jobshop", {}),
        ("objective", objective.room, "knapsack", {"optimize": "dichotomic"}),
        ("objective", objective.room, long_named(), {}),
        ("cost", curve.room, "stuck", {"search": "hill-climbing", "climbs": 5}),
        ("cost", curve.room, bag(True), {"search": "tabu", "node_limit": 60}),
        ("cost", curve.room, long_named(), {"search": "annealing", "node_limit": 1200}),
        ("by-depth", counts.room_by_depth, "queens", {"search": "bt"}),
        ("by-depth", counts.room_by_depth, "jobshop", {}),
        ("by-variable", counts.room_by_variable, "jobshop", {}),
    ],
)
def test_a_plot_is_legible_from_its_least_size_up(view, room, model, options, replay_of):
    replay = replay_of(model, **options)
    least, wanted = room(replay)
    assert wanted.holds(least)
    if isinstance(model, str):
        assert Size(320, 150).holds(least)
    sizes = [least, (least.width + 45, least.height + 50), wanted, (least.width, 700), (0, 0)]
    settings = [{}, {"spoilers": False}, {"log_axes": XY}, {"span": (0.62, 0.9)}]
    for state in (*states_across(replay, 3), replay.at(-1)):
        for size in sizes:
            for own in settings:
                assert faults(draw_view(view, state, ViewOptions(*size, **own))) == [], (size, own)


@pytest.mark.parametrize(
    ("view", "model", "options"),
    [
        ("objective", "knapsack", {}),
        ("by-depth", "knapsack", {}),
        ("cost", "stuck", {"search": "tabu"}),
        ("cost", "knapsack", {"search": "tabu"}),
    ],
)
def test_with_the_future_hidden_a_run_looks_like_one_that_stops_early(
    view, model, options, replay_of
):
    early, whole = (replay_of(model, node_limit=limit, **options) for limit in (5, 40))
    position = int(early.trace.nodes.last_event[3])

    def picture(replay, spoilers):
        figure = draw_view(view, replay.at(position), ViewOptions(700, 300, spoilers=spoilers))
        return to_svg(figure, THEMES["light"])

    assert picture(early, False) == picture(whole, False)
    assert picture(early, True) != picture(whole, True)
