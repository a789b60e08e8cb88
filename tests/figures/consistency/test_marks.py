"""What the network and the relations draw for each kind of step, read back from their shapes."""

import math
from itertools import product

import pytest

import cpviz as cp
from cpviz.figures.core.shapes import Path, Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.replay.meaning import consistency as steps
from cpviz.replay.meaning.propagation import WorkEnds
from cpviz.replay.presenters.common.network import queue
from cpviz.trace.records import notes, work
from tests.figures.drawn import calls, words_in
from tests.figures.steps import reading
from tests.replay.meaning.claims.consistency import removed
from tests.replay.meaning.claims.network import Pairs
from tests.replay.meaning.runs import kinds_in, scenes_of
from tests.replay.meaning.sentences import consistency as reviewed


def _last_value(step):
    x, value, blamed = step.removal.variable, step.removal.value, step.removal.blamed
    if isinstance(step.removal, notes.FailedProbe):
        return {"tested": {(x, value)}, "red": {x, *blamed}}
    if isinstance(step.removal, notes.NoPair):
        return {"red": {x}, "bold": set(blamed), "relation": {x, *blamed}}
    return {"red": {x}}


def _pair(unit):
    return {tuple(unit.first), tuple(unit.second)}


def _triangle(x, y, z):
    return {"bold": {x, y, z}, "relation": {x, y}}


# By the kind of record, or of its unit of work: all that is marked, other than removed values.
MARKS = {
    steps.FilteringBegins: lambda step: {},
    steps.FilteringResult: lambda step: {},
    steps.ConstantFails: lambda step: {},
    steps.RevisionRemoves: lambda step: {"arrow": (step.work.x, step.work.y)},
    steps.ProbePasses: lambda step: {
        "tested": {(step.work.variable, step.work.value)},
        "green": set(step.witnesses),
    },
    steps.LastSupportLost: lambda step: {
        "arrow": (step.removal.variable, *step.removal.blamed),
        "red": {step.removal.variable},
    },
    steps.LastValueRemoved: _last_value,
    work.UnaryTested: lambda unit: {"bold": {unit.variable}},
    work.VariableTakenIn: lambda unit: {"bold": {unit.variable}},
    work.ArcRevised: lambda unit: {"arrow": (unit.x, unit.y)},
    work.ArcSetUp: lambda unit: {"arrow": (unit.x, unit.y)},
    work.LossPassedOn: lambda unit: {"tested": {(unit.variable, unit.value)}},
    work.ValueProbed: lambda unit: {
        "tested": {(unit.variable, unit.value)},
        "red": set(unit.blamed),
    },
    work.PathRevised: lambda unit: _triangle(unit.x, unit.y, unit.through),
    work.PairRemoved: lambda unit: {
        **_triangle(unit.first.variable, unit.second.variable, unit.through),
        "tested": _pair(unit),
        "pair": _pair(unit),
    },
    work.PairPassedOn: lambda unit: {
        "tested": _pair(unit),
        "relation": {unit.first.variable, unit.second.variable},
    },
    work.ArcsQueued: lambda unit: {},
    work.RoundEnded: lambda unit: {},
    work.RelationsCompleted: lambda unit: {},
    work.FilteringEnded: lambda unit: {},
}


def subject_of(scene):
    return scene.step.work if type(scene.step) is WorkEnds else scene.step


def network_marks(state):
    figure = draw_view("network", state, ViewOptions())
    styles = {shape.box: shape.style for shape in figure.shapes if isinstance(shape, Rect)}
    spots = [spot for spot in figure.spots if spot.subject.kind == "variable"]
    cells = {(s.subject.number, s.value): styles[s.box] for s in spots if s.value is not None}
    boxes = {spot.subject.number: spot.box for spot in spots if spot.value is None}
    arrows = [s.points for s in figure.shapes if isinstance(s, Path) and s.style.line == 4]

    def nearest(point):
        return min(boxes, key=lambda x: math.dist(boxes[x].centre, point))

    return {
        "arrow": tuple(nearest(point) for points in arrows for point in points),
        "removed": {cell for cell, style in cells.items() if style.fill is Role.ORANGE},
        "tested": {cell for cell, style in cells.items() if style.stroke is Role.INK},
        "green": {cell for cell, style in cells.items() if style.fill is Role.SOLUTION_SOFT},
        "red": {x for x, box in boxes.items() if styles[box].stroke is Role.FAILURE},
        "bold": {x for x, box in boxes.items() if styles[box].stroke is Role.INK},
    }


def relation_marks(state):
    """Each matrix is its backdrop, if any, then its title, and then its cells row by row."""
    variables = {x.name: x for x in state.replay.model.variables}
    marks, pairs, is_revised = {"relation": set(), "pair": set(), "allowed": set()}, [], False
    for shape in draw_view("relations", state, ViewOptions()).shapes:
        if isinstance(shape, Rect) and shape.style.fill is Role.CHANGED_SOFT:
            is_revised = True
        elif isinstance(shape, Text) and "↓" in shape.text:
            x, y = (variables[name] for name in shape.text.split()[::2])
            pairs = [((x.index, a), (y.index, b)) for a, b in product(x.domain, y.domain)]
            marks["relation"] |= {x.index, y.index} if is_revised else set()
            is_revised = False
        elif isinstance(shape, Rect) and pairs:
            pair = pairs.pop(0)
            marks["pair"] |= set(pair) if shape.style.fill is Role.ORANGE else set()
            marks["allowed"] |= {pair} if shape.style.fill is Role.CHOICE else set()
    return marks


def test_every_kind_has_its_marks_tested():
    assert set(MARKS) == kinds_in(steps) | set(work.Work.registry.values())


@pytest.mark.parametrize("kind", MARKS, ids=lambda kind: kind.__name__)
def test_the_figures_mark_what_the_step_is_about(kind):
    scenes = [scene for scene in scenes_of(reviewed) if type(subject_of(scene)) is kind]
    assert scenes
    for scene in scenes:
        wanted = MARKS[kind](subject_of(scene)) | {"removed": removed(scene)}
        if kind is steps.FilteringResult:
            wanted["red"] = {x for x, domain in enumerate(scene.after) if not domain}
        drawn = network_marks(scene.state)
        if "relations" in views_of(scene.replay) and kind is not steps.FilteringBegins:
            drawn |= relation_marks(scene.state)
            pairs = Pairs(scene, scene.position)
            assert all(pairs.has(*pair) for pair in drawn.pop("allowed"))
        assert {name: marks for name, marks in drawn.items() if marks} == {
            name: marks for name, marks in wanted.items() if marks
        }


def test_truth_values_are_written_out(replay_of):
    m = cp.Model()
    a, b, c = (m.bool_var(name) for name in "abc")
    m.add((a | b) & (b | c))
    state = replay_of(m, search="pc2").at(-1)
    assert {"false", "true"} <= set(words_in("relations", state))
    assert {"false", "true", "0", "1"} & set(words_in("network", state)) == {"false", "true"}


@pytest.mark.parametrize("search", ["ac3", "ac5"])
def test_each_queued_arc_has_an_arrowhead_at_the_variable_that_it_points_to(search, replay_of):
    one_way = 0
    for state in calls(replay_of("ordered", search=search)):
        figure = draw_view("network", state, ViewOptions())
        boxes = reading.boxes_of(figure, "variable")
        links = [(a, b) for a, b, style in reading.lines_of(figure) if style.line == 1.3]
        tips = [p.points[0] for p in reading.shapes(figure, Path) if p.style.fill is Role.CHOICE]
        drawn = {
            tuple(min(boxes, key=lambda x, end=end: math.dist(boxes[x].centre, end)) for end in arc)
            for link in links
            for arc in (link, link[::-1])
            if arc[1] in tips
        }
        waiting = {(arc.x, arc.y) for arc in queue(state)} - {network_marks(state)["arrow"]}
        assert drawn == waiting
        one_way += any((y, x) not in waiting for x, y in waiting)
    assert one_way
