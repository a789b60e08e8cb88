"""The network and the relations, read by the names and values that are written on them."""

import math
from itertools import combinations, product

import pytest

import cpviz as cp
from cpviz.figures.core.figure import Subject
from cpviz.figures.core.geometry import between
from cpviz.figures.core.shapes import Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.meaning.propagation import WorkEnds
from cpviz.replay.presenters import step_of
from cpviz.replay.presenters.common.network import queue
from cpviz.trace.records import work
from cpviz.trace.records.events import WorkDone
from tests.figures.drawn import calls
from tests.figures.read_back import (
    arrows,
    events_of,
    explained_by,
    legend,
    lines_in,
    nearest,
    without_legend,
    words_at,
)
from tests.figures.steps import reading
from tests.replay.meaning.claims.network import BinaryNetwork
from tests.replay.meaning.runs import scenes_of
from tests.replay.meaning.sentences import consistency as reviewed


def network(state, **options):
    return draw_view("network", state, ViewOptions(**options))


def variable_at(figure, point):
    boxes = reading.boxes_of(figure, "variable")
    return min(boxes, key=lambda x: math.dist(boxes[x].centre, point))


def test_a_variable_has_its_name_over_its_values_and_those_that_are_gone_are_struck(replay_of):
    replay = replay_of("ordered")
    for state in calls(replay):
        figure = network(state)
        boxes, cells = reading.boxes_of(figure, "variable"), reading.cells(figure)
        for x in replay.model.variables:
            texts = sorted(reading.texts_in(figure, boxes[x.index]), key=lambda t: (t.y, t.x))
            assert [words.text for words in texts] == [x.name, *map(str, x.domain)]
        for (x, value), cell in cells.items():
            is_gone = value not in state.domains[x]
            assert cell.words == [str(value)]
            assert (cell.is_struck, Role.CHOICE_SOFT not in cell.fills) == (is_gone, is_gone)


def test_a_wide_domain_is_written_as_it_is_now(replay_of):
    m = cp.Model()
    m.add(m.int_var("x", range(100)) + 90 < m.int_var("y", range(100)))
    figure = network(replay_of(m, search="ac3").at(-1), lit=Subject("variable", 1))
    boxes = reading.boxes_of(figure, "variable").values()
    assert [words_at(figure, box) for box in boxes] == [["x", "0..8"], ["y", "91..99"]]
    assert [Role.INK in reading.cell_at(figure, box).outlines for box in boxes] == [False, True]


@pytest.mark.parametrize("name", ["ordered", "same-pair", "triangle"])
def test_each_link_joins_the_variables_of_the_constraint_that_is_written_on_it(name, replay_of):
    replay = replay_of(name, search="ac3")
    arcs = BinaryNetwork(replay.model, together=False)
    binary = [c for c in replay.model.constraints if len(c.condition.variables) == 2]
    for state in calls(replay):
        figure = network(state)
        links = lines_in(without_legend(figure), Role.EDGE)
        links = [ends for ends in links if len({variable_at(figure, end) for end in ends}) == 2]
        labels = reading.boxes_of(figure, "constraint")
        assert len(links) == len(labels) == len(binary)
        for constraint in binary:
            label = labels[constraint.index]
            along = ((between(*ends, n / 50), ends) for ends in links for n in range(51))
            _, ends = min(along, key=lambda each: math.dist(each[0], label.centre))
            scope = {x.index for x in constraint.condition.variables}
            assert {variable_at(figure, end) for end in ends} == scope
            assert words_at(figure, label) == [constraint.name]
            assert figure.spot_at(*label.centre).tip() == constraint.name
            step = step_of(state)
            if isinstance(step, WorkEnds) and isinstance(step.work, work.ArcRevised):
                (tip,) = (tip for _, tip, style in arrows(figure) if style.stroke is Role.CHANGED)
                is_on_this_link = min(math.dist(tip, end) for end in ends) < 0.01
                assert is_on_this_link == (constraint.index in arcs.causes(step.work.arc))


def test_the_legend_of_the_network_names_its_marks():
    seen = set()
    for scene in scenes_of(reviewed):
        figure, step = network(scene.state), scene.step
        if not (keys := legend(figure)):
            continue
        seen |= set(keys)
        unit = step.work if isinstance(step, WorkEnds) else None
        is_a_loss = isinstance(unit, work.LossPassedOn | work.PairPassedOn)
        is_framed = any(
            r.style.stroke is Role.INK for r in reading.shapes(without_legend(figure), Rect)
        )
        assert ("loss passed on" in keys) == is_a_loss
        assert ("being tested" in keys) == (is_framed and not is_a_loss)
        cells = {cell.box: key for key, cell in reading.cells(figure).items()}
        fills = {box: reading.cell_at(figure, box).fills for box in cells}
        removed = {cells[box] for box in cells if keys["removed now"][0].style.fill in fills[box]}
        assert removed == {(x, v) for x, old, new in step.changes for v in old if v not in new}
        if "goes with it" in keys:
            found = {cells[rect.box] for rect in explained_by(figure, "goes with it").shapes}
            assert found == set(step.witnesses)
        if isinstance(unit, work.ValueProbed) and unit.blamed:
            assert keys["where it fails"][0].style.stroke is Role.FAILURE
        if isinstance(unit, work.ArcRevised):
            tips = {"arc at work": [], "queued": []}
            for (_, tip, style), name in product(arrows(figure), tips):
                if style.stroke is keys[name][0].style.stroke:
                    tips[name].append(variable_at(figure, tip))
            assert tips["arc at work"] == [unit.y]
            assert set(tips["queued"]) <= {arc.y for arc in queue(scene.state)}
    assert {"loss passed on", "goes with it", "where it fails", "queued"} <= seen


def uneven(spare):
    """No two domains are alike, and no relation is symmetric."""
    m = cp.Model()
    m.int_vars("spare", spare, [0])
    x, y, z = m.int_var("x", [1, 2, 3]), m.int_var("y", [2, 3, 4, 5]), m.int_var("z", [3, 4, 6])
    m.add(x < y)
    m.add(y < z)
    m.add(x + 2 != z)
    return m


class Relations:
    def __init__(self, state):
        self.figure = draw_view("relations", state, ViewOptions(width=1500, height=900))
        self.texts = reading.shapes(without_legend(self.figure), Text)
        self.variables = {x.name: x.index for x in state.replay.model.variables}

    def pair(self, x, y):
        """The values that head the row and the column of this place, each with its variable."""
        values = [words for words in self.texts if words.text.isdigit()]
        row = nearest([w for w in values if abs(w.y - y) < 0.01 and w.x < x], x=x)
        column = nearest([w for w in values if abs(w.x - x) < 0.01 and w.y < y], y=y)
        titles = [words for words in self.texts if "↓" in words.text and words.y < column.y]
        down, _, across, _ = nearest(titles, x, column.y).text.split()
        return (self.variables[down], int(row.text)), (self.variables[across], int(column.text))

    def cells(self, entry):
        return {self.pair(*rect.box.centre) for rect in explained_by(self.figure, entry).shapes}

    def saying(self, *verdicts, within=None):
        said = (words for words in self.texts if words.text in verdicts)
        return {self.pair(w.x, w.y) for w in said if not within or within.contains(w.x, w.y)}


@pytest.mark.parametrize("spare", [0, 3])
def test_a_relation_allows_the_pairs_that_hold_and_have_not_been_removed(spare, replay_of):
    replay = replay_of(uneven(spare), search="pc4")
    model, gone = replay.model, set()
    removals = [e for e in events_of(replay, WorkDone) if isinstance(e.work, work.PairRemoved)]
    assert len(removals) > 3

    def holds(pair):
        values = dict(pair)
        conditions = (constraint.condition for constraint in model.constraints)
        own = (c for c in conditions if {x.index for x in c.variables} == set(values))
        return all(condition.value(values) for condition in own)

    def pairs_of(*indices):
        values = ([(x, value) for value in model.variables[x].domain] for x in sorted(indices))
        return {pair for one, other in combinations(values, 2) for pair in product(one, other)}

    for event in removals[:8]:
        drawn, unit = Relations(replay.at(event.position)), event.work
        pair = tuple(sorted([tuple(unit.first), tuple(unit.second)]))
        gone.add(pair)
        shown = pairs_of(unit.first.variable, unit.second.variable, unit.through)
        allowed = set(filter(holds, shown)) - gone
        assert drawn.cells("removed now") == {pair}
        assert drawn.cells("allowed") == drawn.saying("yes") == allowed
        assert drawn.cells("not allowed") | {pair} == drawn.saying("no") == shown - allowed
        frames = explained_by(drawn.figure, "no value in common").shapes
        framed = {frozenset(drawn.saying("yes", "no", within=frame.box)) for frame in frames}
        searched = [pairs_of(x, unit.through) for x, _ in pair]
        assert framed == {
            frozenset(each for each in pairs if end in each)
            for end, pairs in zip(pair, searched, strict=True)
        }
        (revised,) = (
            r.box for r in reading.shapes(drawn.figure, Rect) if r.style.fill is Role.CHANGED_SOFT
        )
        assert drawn.saying("yes", "no", within=revised) == pairs_of(*dict(pair))
