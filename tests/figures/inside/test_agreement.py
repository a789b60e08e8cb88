"""The Inside and Sparse set panels show what the caption is about, and explain their marks."""

import re
from itertools import pairwise

import pytest

import cpviz as cp
from cpviz.figures.core.figure import Subject
from cpviz.figures.core.shapes import Path, Rect
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.meaning.propagation import CallFails
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.navigation.steps import UNITS, stops
from cpviz.replay.presenters import caption, step_of
from cpviz.runs.sources.examples import examples
from tests.figures.drawn import calls, words, words_in
from tests.figures.steps import reading


def by(unit, replay):
    return [replay.at(at) for at in stops(replay.trace, unit, 0, len(replay.trace.events) - 1)]


def labels_of(figure, is_wanted):
    """The text in each box of the picture whose style is wanted."""
    boxes = [rect.box for rect in reading.shapes(figure, Rect) if is_wanted(rect.style)]
    above = [box for box in boxes if box.y < figure.height - figure.legend_height]
    return [reading.texts_in(figure, box)[0].text for box in above]


def test_every_call_and_failure_shows_its_own_constraint(replay_of):
    for state in calls(replay := replay_of("rostering")):
        if (constraint := step_of(state).constraint) is not None:
            title, status, *_ = words_in("inside", state)
            assert title == replay.names.cause(constraint)
            has_failed = isinstance(step_of(state), NodeFails | CallFails)
            assert status == ("fails" if has_failed else "running")


def test_a_sequence_that_fails_shows_the_window(replay_of):
    figure = draw_view("inside", by("failure", replay_of("rostering"))[0], ViewOptions())
    assert "From Bo Thu to Bo Sun, at least 1 must be off, and none can be." in words(figure)
    red = labels_of(figure, lambda style: style.stroke == Role.FAILURE)
    assert red == ["Bo Thu", "Bo Fri", "Bo Sat", "Bo Sun"]


def test_pointing_at_a_constraint_with_no_picture_shows_no_other(replay_of):
    state = calls(replay_of("rostering"))[4]
    options = ViewOptions(lit=Subject("constraint", 1))
    assert words(draw_view("inside", state, options))[:2] == ["Ada's rest", "not running"]


def test_the_fixed_variables_that_the_caption_names_are_all_outlined(replay_of):
    state = calls(replay_of("sudoku"))[0]
    assert "clashes with r1c1 = 1, r1c5 = 5 and r1c7 = 9" in caption(state)
    figure = draw_view("inside", state, ViewOptions())
    outlined = labels_of(figure, lambda style: style.stroke == Role.INK)
    assert outlined == ["r1c1", "r1c5", "r1c7", "1", "5", "9"]
    assert "fixed: others clash with it" in words(figure)
    assert "Hall set" not in words(figure)


def test_components_are_explained_and_none_has_the_colour_of_a_removal(replay_of):
    figure = draw_view("inside", calls(replay_of("hall-set"))[0], ViewOptions())
    assert not labels_of(figure, lambda style: style.fill == Role.ORANGE)
    assert labels_of(figure, lambda style: style.fill == Role.GREEN) == ["A", "B", "2", "3"]
    assert labels_of(figure, lambda style: style.fill == Role.BLUE) == ["C", "4"]
    keys = {"Hall set", "must take its match", "component: trade values only with each other"}
    assert keys <= set(words(figure))


def test_a_solution_shows_its_row_in_every_table(replay_of):
    replay = replay_of("configuration")
    for state in (*by("solution", replay), replay.at(-1)):
        shown = words_in("inside", state)
        pairs = set(pairwise(shown))
        for x in replay.model.variables:
            assert (x.name, x.label(state.domains[x.index].min)) in pairs


def test_a_clause_explains_its_watches_and_its_failure(replay_of):
    shown = words_in("inside", by("failure", replay_of("pigeons"))[0])
    assert "watch: the clause runs again when this is fixed" in shown
    assert "must be true, but is false" in shown


@pytest.mark.parametrize("name", ["pigeons", "at-most-one", "rostering", "sparse-set"])
def test_a_card_steps_over_idle_calls_and_over_nothing_else(name, replay_of):
    replay, unit = replay_of(name), examples()[name].unit
    kept = [state.position for state in by(unit, replay)]
    useful = [s.position for s in calls(replay) if "finds nothing to remove" not in caption(s)]
    assert kept == useful
    assert [UNITS[unit].step(replay.trace, at, False) for at in kept[1:]] == kept[:-1]


def test_each_swap_is_told_and_has_its_own_arc(replay_of):
    state = next(each for each in calls(replay_of("sparse-set")) if "5..6" in caption(each))
    figure = draw_view("sparse-set", state, ViewOptions())
    assert "Swapped 1 with 6, then 2 with 5, then 3 with 4." in words(figure)
    arcs = [p for p in reading.shapes(figure, Path) if p.style.stroke == Role.CHANGED]
    assert len({arc.points[0][1] for arc in arcs if len(arc.points) > 2}) == 3
    assert {"size", "size before", "swap", "at position", "of value"} <= set(words(figure))


def test_whenever_values_move_the_swaps_that_are_told_account_for_them(replay_of):
    m = cp.Model()
    x, y, z = (m.int_var(name, range(1, 7)) for name in "xyz")
    m.add(cp.all_different([x, y, z]))
    m.add(x + y == z + 3)
    replay, seen = replay_of(m, detail="fine", all_solutions=True, val_order="random"), 0
    for state in map(replay.at, range(len(replay.trace.events))):
        figure = draw_view("sparse-set", state, ViewOptions())
        moved = labels_of(figure, lambda s: s.stroke == Role.CHANGED and s.fill != Role.PAPER)
        told = re.findall(r"\d", " ".join(w for w in words(figure) if w.startswith("Swapped")))
        assert set(moved) <= set(told)
        seen += bool(moved)
    assert seen > 20
