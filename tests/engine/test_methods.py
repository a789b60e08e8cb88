"""Every method against brute force, on random models."""

import random

import pytest

import cpviz as cp
from cpviz.engine.methods import METHODS
from cpviz.engine.options import OPTIONS
from cpviz.engine.settings import objection
from tests import random_models as rm
from tests.support import brute_force, example, free_bits, rows


def random_options(method, seed):
    rng = random.Random(seed)
    options = {"search": method}
    for name, option in OPTIONS.items():
        allowed = [v for v in option.choices if not objection(METHODS[method], name, v)]
        if allowed and name != "search":
            options[name] = rng.choice(allowed)
    return options


@pytest.mark.parametrize("method", METHODS)
def test_finds_each_solution_once(method):
    for seed in range(150):
        m = rm.model(seed) if seed % 3 else rm.binary_network(seed)
        result = cp.solve(m, all_solutions=True, **random_options(method, seed))
        assert sorted(rows(result)) == brute_force(m), seed
        assert result.complete
        assert result.status == ("sat" if result.solutions else "unsat")


@pytest.mark.parametrize("method", METHODS)
def test_branch_and_bound_improves_up_to_the_optimum(method):
    for seed in range(200):
        m = rm.model(seed, optimise=True)
        result = cp.solve(m, **random_options(method, seed))
        solutions, goal = brute_force(m), m.objective
        values = [goal.expression.value(row) for row in rows(result)]
        assert set(rows(result)) <= set(solutions)
        assert values == sorted(set(values), reverse=not goal.maximize)
        best = (max if goal.maximize else min)(map(goal.expression.value, solutions), default=None)
        assert (result.status, result.objective) == ("optimal" if solutions else "unsat", best), (
            seed
        )


def test_the_classic_inequalities_hold():
    for seed in range(60):
        m = rm.binary_network(seed)
        nodes = {
            s: cp.solve(m, search=s, all_solutions=True).stats.nodes
            for s in ("bt", "bj", "cbj", "fc", "mac")
        }
        assert nodes["cbj"] <= nodes["bj"] <= nodes["bt"], seed
        assert nodes["mac"] <= nodes["fc"] <= nodes["bj"], seed


def test_mac_takes_a_conjunction_whole():
    m = cp.Model()
    x, y = m.int_vars("x", 2, [0, 1])
    m.add((x == y) & (x != y))
    assert cp.solve(m, search="mac").stats.nodes == 1
    assert cp.solve(m, search="dfs").stats.nodes == 3


def test_mac_refuses_more_pairs_than_it_can_test():
    m = cp.Model()
    x, y = m.int_vars("x", 2, range(10**6))
    m.add(x * y == 91)
    with pytest.raises(cp.InputError, match="mac would test 1,000,000,000,000 pairs"):
        cp.solve(m, search="mac")


@pytest.mark.parametrize("method", METHODS)
def test_a_node_limit_is_exact_and_proves_nothing(method):
    result = cp.solve(example("queens"), search=method, node_limit=4, all_solutions=True)
    assert (result.stats.nodes, result.status, result.complete) == (4, "unknown", False)


def test_a_limit_that_is_just_enough_still_gives_a_proof():
    assert cp.solve(example("queens", n=4), all_solutions=True, node_limit=11).complete


def test_a_solution_limit_goes_past_the_first_solution():
    result = cp.solve(example("queens"), solution_limit=5)
    assert (len(result.solutions), result.status, result.complete) == (5, "sat", False)


def test_a_time_limit_ends_even_one_endless_fixpoint():
    m = cp.Model()
    x, y = m.int_vars("x", 2, range(10**15))
    m.add(x < y)
    m.add(y < x)
    result = cp.solve(m, time_limit=0.05)
    assert (result.status, result.stats.nodes, result.stats.failures) == ("unknown", 1, 0)


@pytest.mark.parametrize("method", ["lds", "dds"])
def test_a_huge_discrepancy_limit_changes_nothing(method):
    limited = cp.solve(free_bits(3), search=method, all_solutions=True, discrepancy_limit=1000)
    plain = cp.solve(free_bits(3), search=method, all_solutions=True)
    assert (limited.solutions, limited.stats.nodes) == (plain.solutions, plain.stats.nodes)
    assert limited.complete


@pytest.mark.parametrize(("method", "found"), [("lds", 4), ("dds", 2)])
def test_a_small_discrepancy_limit_is_no_proof(method, found):
    result = cp.solve(free_bits(3), search=method, all_solutions=True, discrepancy_limit=1)
    assert (len(result.solutions), result.complete) == (found, False)


def test_depth_is_no_error():
    assert cp.solve(free_bits(100_000)).stats.depth == 100_000


@pytest.mark.parametrize("method", METHODS)
def test_a_model_with_no_variables_has_one_solution(method):
    assert cp.solve(cp.Model(), search=method, all_solutions=True).solutions == [{}]
