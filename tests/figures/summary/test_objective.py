"""The plot of the objective, read by its own legend and axis."""

import pytest

from cpviz.figures.core.shapes import Path, Text
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.trace.records.events import NewBound, Proved, SolutionFound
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
