"""The plot of the objective, read by its own legend and axis."""

import pytest

from cpviz.figures.core.shapes import Marks, Path, Text
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.plots.layout import PlotLayout
from cpviz.figures.plots.pointing import event_at, readout
from cpviz.figures.summary import objective
from cpviz.figures.views import draw_view
from cpviz.trace.records.events import NewBound, Proved, SolutionFound
from tests.figures.read_back import (
    axes,
    events_of,
    events_until,
    explained_by,
    legend,
    places,
    staircase,
)
from tests.figures.steps import reading


def levels_by_key(figure):
    """For each entry of the legend: the values that the lines in its style go through."""
    top = figure.height - figure.legend_height
    texts, paths = reading.shapes(figure, Text), reading.shapes(figure, Path)
    value = reading.axis([t for t in texts if t.anchor == "end" and t.text.isdigit()], "y")
    lines = [path for path in paths if path.points and path.points[0][1] < top]
    samples = [path for path in paths if path.points and path.points[0][1] > top]
    return {
        key.text: [
            value(y) for line in lines if line.style == sample.style for _, y in line.points[::2]
        ]
        for key, sample in zip((t for t in texts if t.y > top), samples, strict=True)
    }


@pytest.mark.parametrize("optimize", ["bnb", "dichotomic"])
@pytest.mark.parametrize("name", ["knapsack", "golomb"])
def test_what_is_found_demanded_and_proved_each_has_its_own_line(name, optimize, replay_of):
    replay = replay_of(name, optimize=optimize)
    events = replay.trace.events
    first = next(iter(events.within(0, len(events), SolutionFound))).position
    for end in ((first + len(events)) // 2, len(events)):
        levels = levels_by_key(draw_view("objective", replay.at(end - 1), ViewOptions(700, 600)))
        best = levels[f"best {replay.names.objective}"]
        assert best == [event.objective for event in events.within(0, end, SolutionFound)]
        assert levels["bound"] == [event.bound for event in events.within(0, end, NewBound)]
        proved = levels.get("none better than", [])
        assert proved == [event.limit for event in events.within(0, end, Proved)]


@pytest.mark.parametrize("spoilers", [True, False])
def test_each_solution_is_plotted_at_its_step_and_what_is_to_come_is_faint(spoilers, replay_of):
    replay = replay_of("knapsack")
    solutions, last = events_of(replay, SolutionFound), len(replay.trace.events)
    for position in (solutions[1].position, solutions[-1].position - 1, last - 1):
        state = replay.at(position)
        options = ViewOptions(900, 500, spoilers=spoilers)
        figure = draw_view("objective", state, options)
        layout = PlotLayout(objective.plot(state, options), options)
        read, known = axes(figure), solutions if spoilers else events_until(state, SolutionFound)
        steps = [(found.position + 1, found.objective) for found in known]
        past = [step for step in steps if step[0] <= position + 1]
        lines = reading.shapes(explained_by(figure, "best value"), Path)
        drawn = {line.style.opacity < 1: list(map(read, line.points)) for line in lines}
        assert drawn.pop(False) == staircase(past, position + 1)
        assert drawn == ({True: staircase(steps, last)} if spoilers else {})
        diamonds = [
            (place, marks.style.opacity)
            for marks in reading.shapes(figure, Marks)
            for place in zip(marks.x, marks.y, strict=True)
        ]
        assert [read(place) for place, _ in diamonds] == steps
        assert [read(place) for place, opacity in diamonds if opacity == 1] == past
        for number, ((place, _), found) in enumerate(zip(diamonds, known, strict=True), 1):
            assert readout(layout, place)[-1] == f"Solution {number}: value {found.objective}"
            assert event_at(layout, place) == found.position
        if spoilers:
            assert legend(figure)["still to come"][0].style in [line.style for line in lines]
        (here,) = explained_by(figure, "here").shapes
        assert {read(point)[0] for point in here.ends.reshape(2, 2)} == {position + 1}


def test_a_plot_that_is_zoomed_in_still_agrees_with_its_axis(replay_of):
    replay = replay_of("knapsack")
    figure = draw_view("objective", replay.at(-1), ViewOptions(900, 500, span=(0.3, 0.9)))
    last, read = len(replay.trace.events), axes(figure)
    steps = [(found.position + 1, found.objective) for found in events_of(replay, SolutionFound)]
    in_view = [(step, value) for step, value in steps if 0.3 <= step / last <= 0.9]
    assert list(map(read, places(figure))) == in_view
    assert 0 < len(in_view) < len(steps)
