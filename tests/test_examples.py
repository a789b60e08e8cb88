"""Each example shows what its card says, and has the answer that is known for it."""

from itertools import pairwise

import pytest

import cpviz as cp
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
