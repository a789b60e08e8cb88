"""What the scheduling examples state, and what their charts show of it."""

import pytest

import cpviz as cp
from cpviz.figures.core.shapes import Rect
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.critical_path import critical_tasks
from cpviz.figures.gantt.resources import SETUP
from cpviz.figures.gantt.windows import window
from cpviz.figures.views import draw_view
from tests.figures.drawn import words
from tests.support import example


def critical_names(state):
    tasks = state.replay.schedule.tasks
    return {tasks[n].name for n in critical_tasks(state, [window(state, task) for task in tasks])}


def test_both_tasks_that_wait_for_the_roof_are_critical(replay_of):
    assert critical_names(replay_of("project").at(-1)) == {
        "path",
        "walls",
        "roof",
        "wiring",
        "paint",
    }


def test_a_task_that_could_run_on_beside_the_next_is_not_critical(replay_of):
    m = cp.Model()
    a, b = m.int_var("a", [0]), m.int_var("b", [2])
    m.add(cp.cumulative([a, b], [2, 2], [1, 1], 2))
    m.minimize(cp.makespan([a, b], [2, 2]))
    assert critical_names(replay_of(m).at(-1)) == {"b"}


def test_each_duration_is_named_and_lies_over_the_mandatory_part(replay_of):
    figure = draw_view("gantt", replay_of("three-tasks").at(0), ViewOptions(width=700, height=420))
    assert {"takes 4, uses 2", "takes 3, uses 1", "takes 2, uses 2"} <= set(words(figure))
    rects = [shape for shape in figure.shapes if isinstance(shape, Rect)]
    bars = [place for place, rect in enumerate(rects) if rect.style.fill == Role.INK]
    assert len(bars) == 3
    for place in bars:
        bar = rects[place].box
        assert not any(r.box.y < bar.centre[1] < r.box.bottom for r in rects[place + 1 :])


def test_set_ups_are_drawn_as_long_as_they_take(replay_of):
    figure = draw_view("gantt", replay_of("workshop").at(-1), ViewOptions())
    # The last is the legend's.
    first, second, _ = (s.box for s in figure.shapes if isinstance(s, Rect) and s.style == SETUP)
    assert first.width == pytest.approx(2 * second.width)


@pytest.mark.parametrize("name", ["jobshop", "project", "workshop"])
def test_a_statement_gives_the_variables_and_the_objective(name):
    model = example(name)
    assert f"start time, in 0..{model.variables[0].domain.max}" in model.description
    assert "makespan: the time when the last task ends" in model.description
