"""The polygon and the relaxation, read by their axes and legends, against the model itself."""

from itertools import combinations

import numpy as np
import pytest

import cpviz as cp
from cpviz.figures.core.shapes import DIAMOND, Marks
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.meaning.relaxation import NodeBounded, NodeStaysOpen, RelaxationStep
from cpviz.replay.presenters import step_of
from cpviz.trace import codes
from tests.figures.read_back import (
    axes,
    explained_by,
    legend,
    points_of,
    scale,
    text_rows,
    without_legend,
)
from tests.figures.steps import reading
from tests.support import brute_force, record

RANGES = (-2, 9), (1, 7)
# Each is a·across + b·up ≤ c.
ROWS = [(7, 3, 36), (4, 9, 50), (-3, 2, 11)]


def profit(across, up):
    return 8 * across + 7 * up + 5


@pytest.fixture(scope="module")
def states(tmp_path_factory):
    m = cp.Model()
    across, up = (m.int_var(n, range(a, b + 1)) for n, (a, b) in zip("xy", RANGES, strict=True))
    for a, b, c in ROWS:
        m.add(a * across + b * up <= c)
    m.maximize(profit(across, up), name="profit")
    replay = record(m, tmp_path_factory.mktemp("lp") / "run", search="lp-bnb")
    states = map(replay.at, range(len(replay.trace.events)))
    return [state for state in states if isinstance(step_of(state), RelaxationStep)]


def decisions(state):
    """On the path: each one's variable, and the range that it leaves."""
    changes = (change for level in state.levels for change in level.changes)
    return [c for c in changes if c.cause == codes.BY_DECISION and c.position <= state.position]


def ranges_at(state):
    decided = {change.variable: (change.after.min, change.after.max) for change in decisions(state)}
    return [decided.get(x, declared) for x, declared in enumerate(RANGES)]


def rounded(points):
    return {(round(x, 4), round(y, 4)) for x, y in points}


def corners(ranges):
    """Where two borders cross, within all the others."""
    (left, right), (low, high) = ranges
    rows = np.array([*ROWS, (-1, 0, -left), (1, 0, right), (0, -1, -low), (0, 1, high)])
    pairs = (pair for pair in map(np.array, combinations(rows, 2)) if np.linalg.det(pair[:, :2]))
    crossings = (np.linalg.solve(pair[:, :2], pair[:, 2]) for pair in pairs)
    return rounded(p.tolist() for p in crossings if all(rows[:, :2] @ p <= rows[:, 2] + 1e-9))


def test_the_polygons_the_cuts_and_the_level_lines_lie_where_the_model_puts_them(states):
    seen = set()
    for state in states:
        figure, step = draw_view("polygon", state, ViewOptions()), step_of(state)
        values_at, keys = axes(figure), legend(figure)
        seen |= set(keys)
        drawn = {name: list(map(values_at, points_of(explained_by(figure, name)))) for name in keys}
        assert rounded(drawn["root"]) == corners(RANGES)
        assert rounded(drawn["this node"]) == corners(ranges_at(state))
        ends = drawn["decision"]
        for change, one, other in zip(decisions(state), ends[::2], ends[1::2], strict=True):
            (edge,) = {change.after.min, change.after.max} - {
                change.before.min,
                change.before.max,
            } or {change.after.min}
            assert one[change.variable] == other[change.variable] == edge and one != other
        levels = [step.optimum.objective] * 2 if step.optimum else []
        assert [profit(*end) for end in drawn["same profit"]] == pytest.approx(levels)
        levels = [step.incumbent] * 2 if isinstance(step, NodeBounded) else []
        assert [profit(*end) for end in drawn.get("incumbent", [])] == pytest.approx(levels)
        if isinstance(step, NodeStaysOpen):
            value = step.optimum.values[step.variable]
            sides = {corner[step.variable] for corner in drawn["to be cut out"]}
            assert sides == {np.floor(value), np.ceil(value)}
        dots, *optimum = reading.shapes(without_legend(figure), Marks)
        solutions = list(map(values_at, zip(dots.x, dots.y, strict=True)))
        assert sorted(solutions) == brute_force(state.replay.model)
        for mark in optimum:
            assert values_at((mark.x[0], mark.y[0])) == pytest.approx(step.optimum.values)
            assert (
                (mark.outline == DIAMOND) == (mark.style.fill is Role.SOLUTION) == state.is_solution
            )
    assert {"incumbent", "to be cut out"} <= seen


def test_each_axis_has_the_name_of_its_variable(states):
    top, *_, foot = text_rows(draw_view("polygon", states[0], ViewOptions()))
    assert (foot[-1].text, top[0].text) == ("x", "y")


def test_an_equation_leaves_only_a_line(replay_of):
    m = cp.Model()
    x, y = m.int_var("x", range(7)), m.int_var("y", range(7))
    m.add(x + 2 * y == 7)
    figure = draw_view("polygon", replay_of(m, search="lp-bnb").at(0), ViewOptions())
    assert rounded(map(axes(figure), points_of(explained_by(figure, "root")))) == {
        (0, 3.5),
        (6, 0.5),
    }


def test_a_row_of_the_relaxation_is_to_the_scale_of_the_numbers_at_its_ends(states):
    for state in states:
        figure, optimum = draw_view("relaxation", state, ViewOptions()), step_of(state).optimum
        for x, row in reading.boxes_of(figure, "variable").items():
            name, low, high, *value = reading.texts_in(figure, row)
            assert (name.text, int(low.text), int(high.text)) == ("xy"[x], *RANGES[x])
            whole, own = (
                [at for at, y in points_of(explained_by(figure, entry)) if row.contains(at, y)]
                for entry in ("declared range", "this node")
            )
            read = scale([low._replace(x=whole[0]), high._replace(x=whole[1])], "x")
            assert tuple(map(read, own)) == ranges_at(state)[x]
            for dot, label in zip(reading.marks_in(figure, row), value, strict=True):
                assert read(dot.x[0]) == pytest.approx(optimum.values[x])
                assert float(label.text) == pytest.approx(optimum.values[x], abs=1e-3)
                is_fractional = "." in label.text
                assert (dot.style.fill is Role.PAPER) == label.bold == is_fractional
