"""Each order on a case where its definition leaves one answer."""

import pytest

import cpviz as cp
from tests.support import example, rows


def first_decision(replay_of, model, **options):
    return replay_of(model, **options).names.node(1)


def star():
    m = cp.Model()
    a, _, c = m.int_var("a", range(3, 8)), m.int_var("b", [4, 9]), m.int_var("c", range(1, 7))
    hub, d = m.int_var("hub", range(2, 12)), m.int_var("d", range(5, 8))
    for x, y in ((hub, a), (hub, c), (hub, d), (d, c)):
        m.add(x != y)
    return m


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        *[("input", "a"), ("dom", "b"), ("deg", "hub"), ("dom/deg", "d"), ("wdeg", "hub")],
        *[("dom/wdeg", "d"), ("smallest", "c"), ("max-regret", "b")],
    ],
)
def test_the_first_variable(order, expected, replay_of):
    assert first_decision(replay_of, star(), var_order=order).split()[0] == expected


def test_past_follows_the_constraints(replay_of):
    names = replay_of(star(), search="bt", var_order="past").names
    assert [names.node(node).split()[0] for node in (1, 2, 3)] == ["a", "hub", "c"]


@pytest.mark.parametrize(
    "options", [{"var_order": "wdeg"}, {"conflict_search": "last"}, {"conflict_search": "ordering"}]
)
def test_an_order_that_learns_stops_thrashing(options):
    m = cp.Model()
    decoys = m.int_vars("decoy", 8, range(3))
    m.add(sum(decoys) >= 0)
    m.add(sum(decoys) <= 99)
    x, y, z = m.int_vars("x", 3, range(2))
    for constraint in (x != y, y != z, x != z):
        m.add(constraint)
    assert cp.solve(m, **options).stats.nodes * 20 < cp.solve(m).stats.nodes


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        ("min", [1, 2, 3, 4]),
        ("max", [4, 3, 2, 1]),
        ("middle", [2, 3, 1, 4]),
        ("cheapest", [3, 1, 4, 2]),
        ("supports", [4, 3, 2, 1]),
        ("least-constraining", [4, 3, 2, 1]),
    ],
)
def test_the_order_of_values(order, expected):
    m = cp.Model()
    x = m.int_var("x", [1, 2, 3, 4])
    m.add(x >= m.int_var("y", [1, 2, 3, 4]))
    m.hint_costs(x, {1: 5, 2: 9, 3: 0, 4: 7})
    result = cp.solve(m, search="bt", val_order=order, all_solutions=True)
    assert list(dict.fromkeys(row[0] for row in rows(result))) == expected


def test_best_known_values_lead_after_a_restart(replay_of):
    replay = replay_of("knapsack", optimize="restart", val_order="best")
    nodes = replay.trace.nodes
    last_root = int((nodes.parent < 0).nonzero()[0][-1])
    variable, _, value = nodes.decision(last_root + 1)
    assert replay.trace.summary.solution[replay.names.variable(variable)] == value


def test_a_random_order_visits_each_value_of_a_wide_domain_once():
    m = cp.Model()
    m.int_var("x", range(1200))
    result = cp.solve(m, branching="enumerate", val_order="random", all_solutions=True, seed=3)
    assert rows(result) != sorted(rows(result)) == [(value,) for value in range(1200)]


def test_the_seed_decides_the_ties():
    runs = [
        rows(cp.solve(example("queens"), var_order="dom", ties="random", seed=s)) for s in (1, 1, 2)
    ]
    assert runs[0] == runs[1] != runs[2]


def test_a_models_own_branching_breaks_a_symmetry():
    own, plain = (
        cp.solve(example("exams"), **options) for options in ({}, {"branching": "enumerate"})
    )
    assert own.status == plain.status == "unsat"
    assert own.stats.nodes < plain.stats.nodes
    own, plain = (
        cp.solve(example("exams", slots=4), all_solutions=True, **options)
        for options in ({}, {"branching": "enumerate"})
    )
    assert len(own.solutions) * 24 == len(plain.solutions)


@pytest.mark.parametrize(
    ("answer", "advice"),
    [
        (lambda x: [], "or None"),
        (lambda x: [x + x == 2], "compares one of the model's variables"),
        (lambda x: [x >= 0], "would never end"),
    ],
)
def test_a_wrong_branching_function_is_told_what_to_return(answer, advice):
    m = cp.Model()
    x = m.int_var("x", range(3))
    m.branch_with(lambda domain: answer(x))
    with pytest.raises(cp.ModelError, match=advice):
        cp.solve(m)
