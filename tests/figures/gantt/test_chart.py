"""The Gantt chart and its profiles show what the domains say."""

import numpy as np
import pytest

import cpviz as cp
from cpviz.figures.core.shapes import Path, Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.profile import stack
from cpviz.figures.gantt.windows import window
from cpviz.figures.views import draw_view
from cpviz.trace.records.events import Narrowing
from tests.figures.steps import reading
from tests.support import INSTANCES, example, needs_instances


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


@pytest.mark.parametrize(("bound", "is_drawn"), [(14, True), (99, False)])
def test_a_bound_beyond_the_time_axis_is_not_drawn_at_its_edge(bound, is_drawn, replay_of):
    figure = draw_view("gantt", replay_of("project", initial_bound=bound).at(3), ViewOptions())
    lines = [s for s in figure.shapes if isinstance(s, Path) and s.style.stroke == Role.BOUND]
    assert any(line.points[0][0] == line.points[1][0] for line in lines) == is_drawn


class Chart:
    """The rows of a chart, read back in units of time."""

    def __init__(self, state):
        self.figure = draw_view("gantt", state, ViewOptions(width=1400))
        ticks = [words for words in reading.shapes(self.figure, Text) if words.y < 20]
        self.time = reading.axis(ticks, "x")
        spots = (spot for spot in self.figure.spots if spot.subject and spot.box.x == 0)
        self.rows = {s.subject.number: s.box for s in spots if s.subject.kind == "variable"}

    def bars(self, x, has_it):
        rects = (rect for rect in reading.shapes(self.figure, Rect) if has_it(rect.style))
        boxes = (rect.box for rect in rects if self.rows[x].contains(*rect.box.centre))
        return [(self.time(box.x), self.time(box.right)) for box in boxes]

    def pushes(self, x):
        """For each arrow: whether it points to later times, and the time at its tip."""
        heads = (
            p.points for p in reading.shapes(self.figure, Path) if p.style.fill is Role.CHANGED
        )
        return [
            (tip[0] > barb[0], self.time(tip[0]))
            for tip, barb, _ in heads
            if self.rows[x].contains(*tip)
        ]


@pytest.mark.parametrize("name", ["three-tasks", "detectable", "not-last", "edge-finding"])
def test_a_row_shows_the_window_the_mandatory_part_and_the_push_of_its_task(name, replay_of):
    replay, pushes = replay_of(name), 0
    durations = [task.duration.constant for task in replay.schedule.tasks]
    for change in replay.trace.events.within(0, len(replay.trace.events), Narrowing):
        state, before = replay.at(change.position), replay.at(change.position - 1)
        if not all(state.domains):
            continue
        chart = Chart(state)
        for x, duration in enumerate(durations):
            old, new = before.domains[x], state.domains[x]
            whole, part = (new.min, new.max + duration), (new.max, new.min + duration)
            pale = chart.bars(x, lambda style: style.stroke and style.opacity < 1)
            solid = chart.bars(x, lambda style: style.stroke and style.fill and style.opacity == 1)
            assert pale == ([whole] if new.size > 1 else [])
            assert solid == ([part] if part[0] < part[1] else [])
            ends = zip((old.min, old.max + duration), whole, strict=True)
            moves = [(was, now) for was, now in ends if was != now]
            assert chart.bars(x, lambda style: style.dashed) == [tuple(sorted(m)) for m in moves]
            by_a_rule = moves if change.cause >= 0 else []
            assert chart.pushes(x) == [(now > was, now) for was, now in by_a_rule]
            pushes += len(by_a_rule)
    assert pushes
