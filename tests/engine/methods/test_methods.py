"""Every method against brute force, on random models."""

import random

import pytest

import cpviz as cp
from cpviz.engine.methods import METHODS
from cpviz.engine.settings import OPTIONS, incompatibility, missing_requirement
from tests import random_models as rm
from tests.support import SEARCHES, brute_force, example, free_bits, rows, seeds

COMPLETE = [name for name, method in SEARCHES.items() if method.is_complete]
SATISFYING = [name for name, method in SEARCHES.items() if not method.needs_objective]


def random_options(method, seed, model):
    """A value for every option that names one, from those that the method and model allow."""
    rng = random.Random(seed)
    model.hint_costs(x := model.variables[0], {value: rng.randint(0, 9) for value in x.domain})
    options = {"search": method, "seed": seed}
    for name, option in OPTIONS.items():
        allowed = [
            value
            for value in option.choices
            if not incompatibility(METHODS[method], name, value)
            and not missing_requirement(model, name, value)
        ]
        if allowed and name != "search":
            # Half of the time the plain one, since many methods only show their faults with it.
            options[name] = rng.choice([allowed[0], rng.choice(allowed)])
    if options.get("propagation") != "full" or method == "mac":
        options.pop("cumulative", None)
    options.pop("same_pair", None)
    if rng.random() < 0.7:
        options.pop("preprocess", None)
    options = {k: v for k, v in options.items() if v not in ("pairs", "postpone", "machine")}
    if options.get("restarts", "none") != "none":
        # Generate and test fails at nearly every leaf, and would restart hundreds of times.
        options["restart_scale"] = rng.randint(1, 4) * (40 if method == "gt" else 1)
    return options


@pytest.mark.parametrize("method", COMPLETE)
def test_finds_each_solution_once(method):
    for seed in seeds(30, method):
        m = rm.model(seed) if seed % 3 else rm.binary_network(seed)
        result = cp.solve(m, all_solutions=True, **random_options(method, seed, m))
        assert sorted(rows(result)) == brute_force(m), seed
        assert result.complete
        assert result.status == ("sat" if result.solutions else "unsat")


@pytest.mark.parametrize("method", COMPLETE)
def test_branch_and_bound_improves_up_to_the_optimum(method):
    for seed in seeds(60, method):
        m = rm.model(seed, optimise=True)
        result = cp.solve(m, **random_options(method, seed, m))
        solutions, goal = brute_force(m), m.objective
        values = [goal.expression.value(row) for row in rows(result)]
        assert set(rows(result)) <= set(solutions)
        assert values == sorted(set(values), reverse=not goal.maximize)
        best = (max if goal.maximize else min)(map(goal.expression.value, solutions), default=None)
        assert (result.status, result.objective) == ("optimal" if solutions else "unsat", best), (
            seed
        )


def test_the_classic_inequalities_hold():
    classics = ("gt", "bt", "bj", "gbj", "cbj", "bc", "bm", "fc", "mac")
    for seed in range(60):
        m = rm.binary_network(seed)
        stats = {s: cp.solve(m, search=s, all_solutions=True).stats for s in classics}
        nodes, checks = ({s: getattr(stats[s], n) for s in stats} for n in ("nodes", "checks"))
        assert nodes["bm"] == nodes["bc"] == nodes["bt"] <= nodes["gt"], seed
        assert checks["bm"] <= checks["bc"] <= checks["bt"] <= checks["gt"], seed
        assert nodes["cbj"] <= nodes["gbj"] <= nodes["bt"], seed
        for method, propagation in (("fc", "forward"), ("mac", "full")):
            jumping = cp.solve(m, search="cbj", propagation=propagation, all_solutions=True)
            assert jumping.stats.nodes <= nodes[method], seed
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


@pytest.mark.parametrize("method", SATISFYING)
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
    x, y, top = m.int_vars("x", 3, range(10**15))
    # No single cycle is to blame, so nothing cuts this short.
    m.add(top == cp.maximum([x, y]))
    m.add((x < top) & (y < top))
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


@pytest.mark.parametrize("method", SATISFYING)
def test_a_model_with_no_variables_has_one_solution(method):
    assert cp.solve(cp.Model(), search=method, all_solutions=True).solutions == [{}]


@pytest.mark.parametrize("propagation", ["none", "forward", "full"])
def test_cbj_jumps_and_loses_no_solution_under_any_propagation(propagation):
    spared = 0
    for seed in range(40):
        m = rm.binary_network(seed, variables=7, density=0.35)
        # Under one value of an early variable, a dead end that arc consistency cannot foresee.
        trigger, (a, b, c) = m.variables[seed % 3], m.int_vars("late", 3, [0, 1])
        for x, y in ((a, b), (b, c), (a, c)):
            m.add(cp.predicate(lambda t, u, v: u == v if t else u != v, [trigger, x, y]))
        options = {"propagation": propagation, "branching": "enumerate", "all_solutions": True}
        plain, jumping = (cp.solve(m, search=search, **options) for search in ("dfs", "cbj"))
        assert jumping.solutions == plain.solutions, seed
        spared += plain.stats.nodes - jumping.stats.nodes
    assert spared > 0


@pytest.mark.parametrize("method", [name for name in SEARCHES if name not in COMPLETE])
def test_an_incomplete_method_finds_only_solutions_and_never_claims_a_proof(method):
    found = 0
    for seed in range(100):
        m = rm.model(seed, optimise=True)
        result = cp.solve(m, **random_options(method, seed, m))
        assert set(rows(result)) <= set(brute_force(m))
        assert (result.status, result.complete) == ("sat" if result.solutions else "unknown", False)
        found += bool(result.solutions)
    assert found > 30


@pytest.mark.parametrize("method", SEARCHES)
def test_copying_and_trailing_give_the_same_tree(method, replay_of):
    for seed in range(12):
        m = rm.model(seed, optimise=True)
        options = random_options(method, seed, m)
        trail, copy = (
            replay_of(m, **options | {"state": s}).trace.nodes for s in ("trail", "copy")
        )
        for column in ("status", "parent", "variable", "relation", "value"):
            assert getattr(trail, column).tolist() == getattr(copy, column).tolist()


@pytest.mark.parametrize("method", SEARCHES)
def test_every_value_of_every_option_is_right_or_refused_with_a_reason(method):
    m = example("knapsack", capacity=12)
    solutions = set(brute_force(m))
    for name, option in list(OPTIONS.items())[1:]:
        for value in option.choices:
            try:
                result = cp.solve(m, search=method, **{name: value})
            except cp.InputError as error:
                assert option.flag in str(error)
                assert len(str(error).partition(": ")[2]) > 15
                continue
            if method in COMPLETE:
                assert (result.status, result.objective) == ("optimal", 21)
            else:
                assert set(rows(result)) <= solutions
