"""Holds every kind of constraint against its definition, and against the strength it claims."""

import random
from itertools import islice, product

import pytest

import cpviz as cp
from cpviz.engine.builder import DECOMPOSITIONS
from cpviz.engine.local.core.landscape import Landscape
from cpviz.engine.local.core.violations import violation
from cpviz.engine.options import Options
from cpviz.engine.run import Run
from cpviz.model.expressions import KINDS
from tests import random_models as rm
from tests.engine.propagators.constraint_cases import (
    BOUNDS,
    CASES,
    DOMAIN,
    instance,
    numbers,
)
from tests.engine.propagators.naive_time_table import naive_time_table
from tests.support import brute_force, rows, seeds


def test_no_kind_escapes_the_harness():
    assert {kind for kind, *_ in CASES.values()} == set(KINDS)


@pytest.mark.parametrize("repeat", [False, True], ids=["distinct", "repeated"])
@pytest.mark.parametrize("name", CASES)
def test_search_finds_exactly_the_solutions_of_the_definition(name, repeat):
    for seed in seeds(25, name):
        m = instance(name, seed, repeat)
        expected = brute_force(m)
        for state in ("trail", "copy"):
            assert sorted(rows(cp.solve(m, all_solutions=True, state=state))) == expected, seed


@pytest.mark.parametrize("name", CASES)
def test_its_violation_is_zero_exactly_where_it_holds(name):
    for seed in range(20):
        m = instance(name, seed, repeat=seed % 4 == 0)
        landscape, solutions = Landscape(m), set(brute_force(m))
        for row in islice(product(*(x.domain for x in m.variables)), 200):
            landscape.make(tuple(enumerate(row)))
            whole = sum(violation(c.condition, row) for c in m.constraints)
            assert (whole == 0) == (landscape.cost.violation == 0) == (row in solutions), seed
            assert whole >= 0


@pytest.mark.parametrize("name", CASES)
def test_filtering_is_sound_and_as_strong_as_claimed(name):
    strength = CASES[name][2]
    for seed in range(80):
        m = instance(name, seed)
        solutions, left = brute_force(m), cp.propagate(m)
        if left is None:
            assert not solutions, seed
            continue
        kept = list(left.values())
        supported = [sorted({row[i] for row in solutions}) for i in range(len(kept))]
        assert all(set(s) <= set(k) for s, k in zip(supported, kept, strict=True)), seed
        if strength == DOMAIN:
            assert solutions, seed
            assert kept == supported, seed
        if strength == BOUNDS:
            box = product(*(range(values[0], values[-1] + 1) for values in kept))
            relaxed = [row for row in box if m.constraints[0].condition.value(row)]
            for i, values in enumerate(kept):
                assert {values[0], values[-1]} <= {row[i] for row in relaxed}, seed


@pytest.mark.parametrize("kind", DECOMPOSITIONS)
def test_a_decomposition_has_the_same_solutions(kind):
    name = next(name for name, case in CASES.items() if case[0] == kind)
    for seed in range(40):
        m = instance(name, seed, repeat=seed % 4 == 0)
        assert sorted(rows(cp.solve(m, all_solutions=True, decompose=kind))) == brute_force(m), seed


def test_every_propagator_states_its_strength_and_cost_and_the_harness_holds_it_to_that():
    seen = set()
    for name, (_, _, strength, _) in CASES.items():
        for seed in range(6):
            propagators = Run(instance(name, seed), Options()).solver.propagators
            assert all(p.cost for p in propagators if "own" not in name), name
            if (
                len(propagators) == 1
                and propagators[0].strength == "domain"
                and "reified" not in name
            ):
                assert strength == DOMAIN or name in (
                    "weighted sum =",
                    "gcc with variables",
                    "unit sum =",
                ), name
            seen |= set(map(type, propagators))
    assert len(seen) > 28


def test_bounds_all_different_removes_no_more_than_it_claims():
    def has_support(domains, i, value):
        box = [[value] if j == i else range(d[0], d[-1] + 1) for j, d in enumerate(domains)]
        return any(len(set(row)) == len(row) for row in product(*box))

    def closure(domains):
        while all(domains):
            fixed = [(i, d[0]) for i, d in enumerate(domains) if len(d) == 1]
            taken = [(j, v) for i, v in fixed for j, d in enumerate(domains) if j != i and v in d]
            ends = ((i, d[e]) for i, d in enumerate(domains) for e in (0, -1))
            if not (gone := taken or [end for end in ends if not has_support(domains, *end)]):
                return domains
            domains[gone[0][0]].remove(gone[0][1])
        return None

    for seed in range(150):
        rng, m = random.Random(seed), cp.Model()
        domains = [sorted(rm.domain(rng, 0, 5, 3)) for _ in range(5)]
        m.add(cp.all_different([m.int_var(f"x{i}", d) for i, d in enumerate(domains)], "bounds"))
        left = cp.propagate(m)
        assert (left and list(left.values())) == closure(domains), seed


def test_domain_all_different_enumerates_permutations_with_no_failure():
    m = cp.Model()
    m.add(cp.all_different(m.int_vars("x", 6, range(6)), "domain"))
    stats = cp.solve(m, all_solutions=True, var_order="random", val_order="random").stats
    assert (stats.solutions, stats.failures) == (720, 0)


@pytest.mark.parametrize(
    "name",
    ["all_different, domain", "gcc", "table", "regular", "sequence", "long clause", "inverse"],
)
def test_what_a_propagator_keeps_between_calls_never_costs_it_strength(name):
    for seed in range(60):
        m = instance(name, seed)
        result = cp.solve(m, all_solutions=True, var_order="random", val_order="random", seed=seed)
        assert result.stats.failures == (not result.solutions), seed


def test_circuits_of_five_and_wide_domains():
    m = cp.Model()
    m.add(cp.circuit(m.int_vars("x", 5, range(-(10**9), 10**9))))
    assert cp.solve(m, all_solutions=True).stats.solutions == 24
    m = cp.Model()
    wide, *small = m.int_var("w", range(10**9)), *m.int_vars("s", 2, [0, 1])
    m.add(cp.all_different([wide, *small], "domain"))
    m.add(cp.gcc([wide, *small], [2], [0]))
    assert cp.solve(m).solution["w"] == 3


def test_sets_behave_as_those_of_python():
    m = cp.Model()
    a, b, x = m.set_var("a", [1, 2, 3]), m.set_var("b", [2, 3, 4]), m.int_var("x", range(5))
    m.add(((a | b) - (a & b)).size == 2)
    m.add((a - {1} <= b) & (a != b) & b.contains(x))
    subsets = [{v for v in range(1, 5) if bits >> v - 1 & 1} for bits in range(16)]
    expected = [
        (p, q, v)
        for p in subsets
        for q in subsets
        for v in q
        if 4 not in p and 1 not in q and len(p ^ q) == 2 and p - {1} <= q
    ]
    assert cp.solve(m, all_solutions=True).stats.solutions == len(expected) > 5


def test_all_different_is_exactly_as_strong_as_its_pairs():
    for seed in range(80):
        whole = instance("all_different", seed)
        pairs = cp.Model()
        pairs.variables = whole.variables
        for piece in whole.constraints[0].condition.pieces():
            pairs.add(piece)
        assert cp.propagate(whole) == cp.propagate(pairs), seed


def test_time_table_reaches_the_fixpoint_of_its_definition():
    pruned = 0
    for seed in range(300):
        rng = random.Random(seed)
        windows = [list(range(a, a + rng.randint(1, 6))) for a in numbers(rng, range(4), 0, 5)]
        durations, demands = numbers(rng, windows, 1, 4), numbers(rng, windows, 1, 3)
        m = cp.Model()
        starts = [m.int_var(f"s{i}", window) for i, window in enumerate(windows)]
        m.add(cp.cumulative(starts, durations, demands, 4))
        left = cp.propagate(m)
        expected = naive_time_table([list(w) for w in windows], durations, demands, 4)
        assert (left and list(left.values())) == expected, seed
        pruned += expected not in (None, windows)
    assert pruned > 30


def test_less_than_from_the_textbook():
    m = cp.Model()
    m.add(m.int_var("A", range(3, 8)) < m.int_var("B", range(1, 6)))
    assert cp.propagate(m) == {"A": [3, 4], "B": [4, 5]}


@pytest.mark.parametrize(("capacity", "status"), [(4, "unsat"), (5, "sat")])
def test_a_profile_that_peaks_at_five(capacity, status):
    m = cp.Model()
    m.add(cp.cumulative([1, 2, 3], [8, 3, 3], [1, 2, 2], capacity))
    assert cp.solve(m).status == status


def test_wide_domains_cost_nothing():
    m = cp.Model()
    x, y, z = m.int_vars("x", 3, range(10**9))
    m.add(x + y == 10**9 + 5)
    m.add(x != 6)
    m.add(cp.table([z], [(7,), (10**9 - 1,)]))
    m.add(z > x)
    assert rows(cp.solve(m)) == [(7, 10**9 - 2, 10**9 - 1)]


def test_a_parity_clash_on_wide_domains_fails_at_once():
    m = cp.Model()
    x, y = m.int_vars("x", 2, range(10**9))
    m.add(2 * x == 2 * y + 1)
    assert cp.solve(m).stats.nodes == 1
