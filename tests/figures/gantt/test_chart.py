"""The Gantt chart and its profiles show what the domains say."""

import numpy as np
import pytest

import cpviz as cp
from cpviz.figures.core.shapes import Path
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.profile import stack
from cpviz.figures.gantt.windows import window
from cpviz.figures.views import draw_view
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
