"""Each example shows what its card says, and has the answer that is known for it."""

from itertools import pairwise

import pytest

import cpviz as cp
from cpviz.replay.navigation.steps import stops
from cpviz.replay.presenters import caption
from cpviz.runs.sources import Request
from cpviz.runs.sources.examples import examples
from cpviz.trace.records.events import Restore
from tests.figures.drawn import calls, words_in
from tests.support import example


def solved(name, options=None, **parameters):
    return cp.solve(example(name, **parameters), **options or {})


def test_the_three_strengths_differ_on_the_sudoku():
    results = [
        solved("sudoku", {"all_solutions": True}, strength=s) for s in ("value", "bounds", "domain")
    ]
    assert all(
        a.stats.nodes > b.stats.nodes and a.solutions == b.solutions for a, b in pairwise(results)
    )
    assert (results[-1].stats.nodes, len(results[-1].solutions)) == (1, 1)


def test_in_the_steel_mill_the_total_and_each_symmetry_breaking_save_nodes_and_lose_nothing():
    ways = [{}, {"total": False}, {"symmetry": "static"}, {"symmetry": "none"}]
    results = [solved("steel", **way) for way in ways]
    assert {(r.status, r.objective) for r in results} == {("optimal", 1)}
    assert all(a.stats.nodes < b.stats.nodes for a, b in pairwise(results))


@pytest.mark.parametrize(("marks", "length"), [(4, 6), (5, 11), (6, 17)])
def test_the_shortest_golomb_rulers(marks, length):
    assert solved("golomb", marks=marks).objective == length


@pytest.mark.parametrize("form", ["sums", "gcc"])
def test_the_magic_series_of_seven(form):
    assert [list(s.values()) for s in solved("magic-series", form=form).solutions] == [
        [3, 2, 1, 1, 0, 0, 0]
    ]


@pytest.mark.parametrize(
    ("parameters", "count"), [({"form": "dual"}, 40), ({"symmetry": "lex"}, 6)]
)
def test_seven_queens(parameters, count):
    assert solved("queens", {"all_solutions": True}, n=7, **parameters).stats.solutions == count


def test_carries_give_the_same_sum():
    (solution,) = solved("send-more-money", {"all_solutions": True}, form="carries").solutions
    assert "".join(str(solution[letter]) for letter in "MONEY") == "10652"


def test_decomposing_the_roster_costs_nodes(cpviz):
    whole, parts = solved("rostering"), solved("rostering", {"decompose": "regular,sequence,gcc"})
    assert (whole.solution, whole.stats.nodes < parts.stats.nodes) == (parts.solution, True)
    assert "has no circuit constraint" in cpviz("solve rostering --decompose circuit")[2]


@pytest.mark.parametrize(
    ("state", "heading", "kept"),
    [
        ("trail", "Trailing: 2 entries on 3 levels", ["{20, 25}", "{10, 15, 20, 25}"]),
        ("copy", "Copying: 3 entries on 3 levels", ["25", "{20, 25}", "{10, 15, 20, 25}"]),
    ],
)
def test_the_reversible_integer(state, heading, kept, replay_of):
    replay = replay_of("reversible-int", state=state)
    positions = stops(replay.trace, examples()["reversible-int"].unit, 0, len(replay.trace.events))
    states = list(map(replay.at, positions))
    restores = [each for each in states if isinstance(each.event, Restore)]
    assert [each.domains[0].min for each in restores] == [25, 20, 10]
    shown = words_in("trail", states[states.index(restores[0]) - 1])
    assert shown[0] == heading
    assert [text.removeprefix("was ") for text in shown if text.startswith("was ")] == kept


@pytest.mark.parametrize(
    ("strength", "c", "d"),
    [("value", [2, 3, 4], [1, 3, 5]), ("bounds", [4], [1, 3, 5]), ("domain", [4], [1, 5])],
)
def test_what_each_strength_makes_of_the_hall_set(strength, c, d):
    domains = cp.propagate(example("hall-set", strength=strength))
    assert domains == {"A": [2, 3], "B": [2, 3], "C": c, "D": d}


def test_the_robot_opens_on_its_soft_constraints_only_when_they_are_soft():
    card = Request("robot-dressing", options=examples()["robot-dressing"].options)
    assert (card.first_panel, Request("robot-dressing").first_panel) == ("algorithm", "")


def test_the_hall_set_is_the_first_step(replay_of):
    assert "A and B need all of 2..3" in caption(calls(replay_of("hall-set"))[0])
