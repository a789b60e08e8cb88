"""What the polygon and the relaxation draw for each kind of step."""

import pytest

from cpviz.figures.core.axes import Scale
from cpviz.figures.core.shapes import DIAMOND, Marks, Path, Rect
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.replay.meaning import relaxation as steps
from tests.figures.drawn import words
from tests.figures.steps import reading
from tests.replay.meaning.runs import kinds_in, scenes_of
from tests.replay.meaning.sentences import relaxation as reviewed

# Beside the node's optimum, which is drawn whenever it has one.
MARKS = {
    steps.RelaxationSolved: set(),
    steps.RelaxationInDoubt: set(),
    steps.NodeStaysOpen: {"variable"},
    steps.RelaxationInfeasible: set(),
    steps.NodeBounded: {"incumbent"},
    steps.OpenNodeBounded: {"incumbent"},
    steps.OptimumValue: set(),
    steps.IntegralOptimum: {"solution"},
    steps.OpenNodesChange: set(),
    steps.OpenNodeTaken: set(),
    steps.OverallBound: set(),
}
each_kind = pytest.mark.parametrize("kind", MARKS, ids=lambda kind: kind.__name__)


def scenes(kind):
    found = [scene for scene in scenes_of(reviewed) if type(scene.step) is kind]
    assert found
    return found


def unplacing(shapes, solutions):
    """From pixels back to values, by the dots, which stand for the solutions."""
    dots = next(s for s in shapes if isinstance(s, Marks) and s.style.fill is Role.MUTED)
    assert len(dots.x) == len(solutions)
    xs, ys = zip(*solutions, strict=True)
    across = (max(xs) - min(xs)) / (dots.x.max() - dots.x.min())
    up = (max(ys) - min(ys)) / (dots.y.max() - dots.y.min())
    return lambda x, y: (min(xs) + (x - dots.x.min()) * across, max(ys) - (y - dots.y.min()) * up)


def test_every_kind_has_its_marks_tested():
    assert set(MARKS) == kinds_in(steps)


@each_kind
def test_the_relaxation_lists_the_optimum_and_lights_the_variable_to_divide(kind):
    for scene in scenes(kind):
        step, figure = scene.step, draw_view("relaxation", scene.state, ViewOptions())
        rects = [shape for shape in figure.shapes if isinstance(shape, Rect)]
        lit = [rect.box for rect in rects if rect.style.fill is Role.CHANGED_SOFT]
        variables = [spot.subject.number for spot in figure.spots if spot.box in lit]
        assert variables == ([step.variable] if "variable" in MARKS[kind] else [])
        texts = words(figure)
        if step.proved:
            assert str(step.proved.bound) in texts
        elif step.optimum:
            bound = texts[texts.index(f"Bound on {scene.state.names.objective}") + 1]
            assert float(bound) == pytest.approx(step.optimum.objective, abs=1e-3)
        else:
            assert not any("Bound" in text for text in texts)
        for x, value in enumerate(step.optimum.values if step.optimum else ()):
            text = texts[texts.index(scene.state.names.variable(x)) + 1]
            if scene.state.names.is_truth(x) and value in (0, 1):
                assert text == ("true" if value else "false")
            else:
                assert float(text) == pytest.approx(value, abs=1e-3)


@each_kind
def test_the_relaxation_places_the_bounds_and_the_optimum_within_the_declared_range(kind):
    for scene in scenes(kind):
        figure = draw_view("relaxation", scene.state, ViewOptions())
        for x, row in reading.boxes_of(figure, "variable").items():
            lines = reading.lines_of(figure)
            ends = {style.stroke: (a[0], b[0]) for a, b, style in lines if row.contains(*a)}
            declared, now = scene.declared[x], scene.decided(scene.state.node)[x]
            scale = Scale(declared.min, declared.max, *ends[Role.RULE])
            assert ends[Role.BLUE] == pytest.approx((scale(now.min), scale(now.max)))
            values = [scene.step.optimum.values[x]] if scene.step.optimum else []
            dots = [dot.x[0] for dot in reading.marks_in(figure, row)]
            assert dots == pytest.approx([scale(value) for value in values])


@each_kind
def test_the_polygon_shows_the_optimum_the_cut_and_the_incumbent(kind):
    for scene in scenes(kind):
        if "polygon" not in views_of(scene.replay):
            assert len(scene.oracle.model.variables) != 2
            continue
        step, shapes = scene.step, draw_view("polygon", scene.state, ViewOptions()).shapes
        points = [shape for shape in shapes if isinstance(shape, Marks) and shape.radius == 7]
        paths = [shape for shape in shapes if isinstance(shape, Path)]
        strips = [path.points for path in paths if path.style.fill is Role.ORANGE]
        # The last of them is the sample in the legend.
        levels = [path.points for path in paths if path.style.stroke is Role.SOLUTION][:-1]
        assert len(points) == (1 if step.optimum else 0)
        assert len(strips) == (1 if "variable" in MARKS[kind] else 0)
        assert len(levels) == (1 if "incumbent" in MARKS[kind] else 0)
        assert "solution" not in MARKS[kind] or points[0].outline == DIAMOND
        if not scene.oracle.solutions:
            continue
        values_at = unplacing(shapes, scene.oracle.solutions)
        for point in points:
            assert values_at(point.x[0], point.y[0]) == pytest.approx(step.optimum.values)
        for corners in strips:
            sides = {round(values_at(*corner)[step.variable], 6) for corner in corners}
            assert sides == {step.cut, step.cut + 1}
        for end in (end for ends in levels for end in ends):
            assert scene.oracle.objective(values_at(*end)) == pytest.approx(step.incumbent)


def test_the_end_of_a_run_shows_the_optimum_of_its_solution(replay_of):
    texts = words(draw_view("relaxation", replay_of("production").at(-1), ViewOptions()))
    assert texts[1:-4] == [
        "Bound on profit",
        "52",
        "tables",
        "3",
        "0",
        "8",
        "chairs",
        "4",
        "0",
        "8",
    ]
