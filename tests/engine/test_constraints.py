"""Holds every kind of constraint against its definition, and against the strength it claims."""

import random
from functools import reduce
from itertools import islice, product
from operator import or_

import pytest

import cpviz as cp
from cpviz.engine.builder import DECOMPOSITIONS
from cpviz.engine.local.landscape import Landscape
from cpviz.engine.local.violations import violation
from cpviz.engine.options import Options
from cpviz.engine.run import Run
from cpviz.model.expressions import KINDS
from cpviz.model.model import Softness
from cpviz.model.scheduling import DISJUNCTIVE_RULES
from cpviz.model.soft import Valuation
from cpviz.model.truncation import Div, Mod, Power
from examples.own_propagator import Before
from tests import random_models as rm
from tests.support import brute_force, rows, seeds

DOMAIN, BOUNDS, SOUND = "domain", "bounds", "sound"


def numbers(rng, xs, low, high):
    return [rng.randint(low, high) for _ in xs]


def views(rng, xs):
    return [rm.view(rng, x) for x in xs]


def shifted(rng, xs):
    return [rng.choice([x, x, x + 1, -x]) for x in xs]


def some_values(rng):
    return numbers(rng, range(rng.randint(0, 5)), -1, 3)


def any_automaton(rng, xs):
    arcs = {(s, v): rng.choice("abc") for s in "abc" for v in range(-3, 5) if rng.random() < 0.6}
    return cp.regular(xs, arcs, "a", rng.sample("abc", rng.randint(1, 2)))


def any_table(rng, xs):
    tuples = product(range(-3, 5), repeat=len(xs))
    return cp.table(xs, [row for row in tuples if rng.random() < 0.3])


# name: (the kind that it covers, how many variables, the strength, a maker)
CASES = {
    "x = y": ("comparison", [2], DOMAIN, lambda r, xs: rm.view(r, xs[0]) == rm.view(r, xs[1])),
    "x ≠ y": ("comparison", [2], DOMAIN, lambda r, xs: rm.view(r, xs[0]) != rm.view(r, xs[1])),
    "sum ≤": ("sum", [1, 2, 4], DOMAIN, lambda r, xs: rm.linear(r, xs) <= 0),
    "sum >": ("sum", [1, 3], DOMAIN, lambda r, xs: 2 * rm.linear(r, xs) > 1),
    "sum ≠": ("sum", [1, 3], DOMAIN, lambda r, xs: rm.linear(r, xs) != 0),
    "unit sum =": ("sum", [1, 3, 4], BOUNDS, lambda r, xs: sum(xs[1:]) == xs[0]),
    "weighted sum =": ("sum", [3, 4], SOUND, lambda r, xs: rm.linear(r, xs) == 0),
    "reified ≤": ("comparison", [3], DOMAIN, lambda r, xs: (rm.linear(r, xs[1:]) <= 0) == xs[0]),
    "reified =": ("comparison", [2], DOMAIN, lambda r, xs: (rm.view(r, xs[1]) == 1) == xs[0]),
    "reified ≠": ("comparison", [3], DOMAIN, lambda r, xs: (xs[1] != rm.view(r, xs[2])) == xs[0]),
    "abs": ("abs", [2], BOUNDS, lambda r, xs: xs[0] == abs(xs[1])),
    "max": ("max", [2, 3, 4], BOUNDS, lambda r, xs: xs[0] == cp.maximum(xs[1:])),
    "min": ("min", [2, 3, 4], BOUNDS, lambda r, xs: xs[0] == cp.minimum(xs[1:])),
    "product": ("product", [3], SOUND, lambda r, xs: xs[0] == xs[1] * rm.view(r, xs[2])),
    "//": ("quotient", [3], SOUND, lambda r, xs: xs[0] == xs[1] // (xs[2] + r.choice([-5, 4]))),
    "%": ("remainder", [3], SOUND, lambda r, xs: xs[0] == xs[1] % (xs[2] + r.choice([-5, 4]))),
    "div": ("div", [3], SOUND, lambda r, xs: xs[0] == Div(xs[1], rm.view(r, xs[2]))),
    "mod": ("mod", [3], SOUND, lambda r, xs: xs[0] == Mod(rm.view(r, xs[1]), xs[2])),
    "pow": ("power", [3], SOUND, lambda r, xs: xs[0] == Power(xs[1], xs[2])),
    "and": ("and", [2], DOMAIN, lambda r, xs: (xs[0] > 0) & (xs[1] != 1)),
    "reified and": ("and", [3], DOMAIN, lambda r, xs: xs[0] == ((xs[1] > 0) & (xs[2] != 1))),
    "or": ("or", [3], DOMAIN, lambda r, xs: (xs[0] > 2) | (xs[1] == 1) | (xs[2] < -1)),
    "reified or": ("or", [3], DOMAIN, lambda r, xs: xs[0] == ((xs[1] > 1) | (xs[2] == 1))),
    "not": ("not", [2], DOMAIN, lambda r, xs: ~((xs[0] > 0) & (xs[1] < 2))),
    "negated global": ("not", [0, 3], DOMAIN, lambda r, xs: ~cp.all_different(xs)),
    "table": ("table", [0, 1, 2, 3], DOMAIN, lambda r, xs: any_table(r, views(r, xs))),
    "reified table": ("table", [3], DOMAIN, lambda r, xs: xs[0] == any_table(r, xs[1:])),
    "predicate": (
        "predicate",
        [0, 1, 3],
        DOMAIN,
        lambda r, xs: cp.predicate(lambda *values: sum(values) % 4 == 1, views(r, xs)),
    ),
    "own propagator": (
        "propagator",
        [2],
        BOUNDS,
        lambda r, xs: Before(xs[0], r.randint(-2, 2), xs[1], "none"),
    ),
    "all_different": (
        "all_different",
        [0, 1, 3, 4],
        SOUND,
        lambda r, xs: cp.all_different(views(r, xs)),
    ),
    "all_different, bounds": (
        "all_different",
        [0, 1, 3, 4],
        BOUNDS,
        lambda r, xs: cp.all_different(shifted(r, xs), "bounds"),
    ),
    "all_different, domain": (
        "all_different",
        [0, 1, 3, 4, 4],
        DOMAIN,
        lambda r, xs: cp.all_different(views(r, xs), "domain"),
    ),
    "square": ("product", [2], BOUNDS, lambda r, xs: xs[0] == xs[1] * xs[1]),
    "long clause": (
        "or",
        [4],
        DOMAIN,
        lambda r, xs: reduce(or_, (r.choice([x > 1, x == 0, ~(x < 3)]) for x in xs)),
    ),
    "count": ("sum", [4], DOMAIN, lambda r, xs: sum(x == r.randint(0, 1) for x in xs[1:]) >= xs[0]),
    "list entry": (
        "lookup",
        [2],
        DOMAIN,
        lambda r, xs: (
            xs[0] == cp.element(numbers(r, range(r.randint(0, 5)), -2, 3), rm.view(r, xs[1]))
        ),
    ),
    "matrix entry": (
        "lookup",
        [3],
        DOMAIN,
        lambda r, xs: (
            xs[0] == cp.element([numbers(r, "abc", -2, 3) for _ in "abcd"], (xs[1], -xs[2]))
        ),
    ),
    "array entry": (
        "element",
        [3, 5],
        DOMAIN,
        lambda r, xs: xs[0] == cp.element([*views(r, xs[2:]), 1], xs[1]),
    ),
    "array of arrays": (
        "element",
        [5],
        DOMAIN,
        lambda r, xs: xs[0] == cp.element([[xs[3], 0], [2, xs[4]]], (xs[1], xs[2])),
    ),
    "index under or": (
        "in_range",
        [2],
        SOUND,
        lambda r, xs: (cp.element([1, 2], xs[0]) == 1) | (xs[1] > 0),
    ),
    "circuit": ("circuit", [0, 1, 2, 3, 4], SOUND, lambda r, xs: cp.circuit(xs)),
    "inverse": ("inverse", [0, 2, 4, 6], DOMAIN, lambda r, xs: cp.inverse(xs[::2], xs[1::2])),
    "gcc": (
        "gcc",
        [0, 1, 3, 4],
        DOMAIN,
        lambda r, xs: cp.gcc(views(r, xs), numbers(r, "ab", -1, 2), numbers(r, "ab", 0, 2)),
    ),
    "gcc with variables": (
        "gcc",
        [2, 5],
        SOUND,
        lambda r, xs: cp.gcc(xs[2:], numbers(r, "ab", -1, 2), xs[:2]),
    ),
    "among": (
        "among",
        [1, 2, 4],
        DOMAIN,
        lambda r, xs: cp.among(views(r, xs[1:]), some_values(r), xs[0]),
    ),
    "nvalue": ("nvalue", [1, 2, 4], SOUND, lambda r, xs: cp.nvalue(views(r, xs[1:]), xs[0])),
    "sequence": (
        "sequence",
        [0, 1, 4, 5],
        DOMAIN,
        lambda r, xs: cp.sequence(
            views(r, xs), some_values(r), r.randint(1, 3), *sorted(numbers(r, "ab", 0, 2))
        ),
    ),
    "lex": (
        "lex_less_equal",
        [0, 1, 2, 4, 5],
        DOMAIN,
        lambda r, xs: cp.lex_less_equal(*r.sample([views(r, xs[::2]), xs[1::2]], 2)),
    ),
    "value_precede": (
        "value_precede",
        [0, 1, 4],
        DOMAIN,
        lambda r, xs: cp.value_precede(*numbers(r, "ab", 0, 1), shifted(r, xs)),
    ),
    "regular": ("regular", [0, 1, 4], DOMAIN, lambda r, xs: any_automaton(r, views(r, xs))),
    "bin_packing": (
        "bin_packing",
        [0, 1, 2, 4, 5],
        SOUND,
        lambda r, xs: cp.bin_packing(
            xs[2:], numbers(r, xs[2:], 0, 2), xs[:2], total=r.random() < 0.5
        ),
    ),
    "cumulative": (
        "cumulative",
        [0, 1, 3, 4],
        SOUND,
        lambda r, xs: cp.cumulative(
            xs, numbers(r, xs, 0, 4), numbers(r, xs, 0, 3), r.randint(0, 4)
        ),
    ),
    "varying cumulative": (
        "cumulative",
        [5],
        SOUND,
        lambda r, xs: cp.cumulative(xs[:2], [abs(xs[2]), 2], [1, abs(xs[3])], abs(xs[4])),
    ),
    "varying disjunctive": (
        "disjunctive",
        [5],
        SOUND,
        lambda r, xs: cp.disjunctive(
            xs[:3], [abs(xs[3]), 2, abs(xs[4])], rules=r.sample(list(DISJUNCTIVE_RULES), 2)
        ),
    ),
    "set-up times": (
        "disjunctive",
        [3],
        SOUND,
        lambda r, xs: cp.disjunctive(
            xs, numbers(r, xs, 0, 2), setups=[numbers(r, xs, 0, 2) for _ in xs]
        ),
    ),
    "two tasks": (
        "disjunctive",
        [2],
        BOUNDS,
        lambda r, xs: cp.disjunctive(xs, numbers(r, xs, 0, 4)),
    ),
    "disjunctive": (
        "disjunctive",
        [0, 1, 3, 4],
        SOUND,
        lambda r, xs: cp.disjunctive(views(r, xs), numbers(r, xs, 0, 3)),
    ),
    "soft constraints": (
        "valuation",
        [3],
        SOUND,
        lambda r, xs: r.choice(rm.RELATIONS)(
            Valuation(
                r.choice(["weighted", "fuzzy"]),
                (xs[0] < xs[1], xs[1] != xs[2]),
                ("one", "other"),
                (Softness(2, 1), Softness(1, 2)),
            ),
            r.randint(1, 2),
        ),
    ),
}


def instance(name, seed, repeat=False):
    _, arities, _, make = CASES[name]
    rng = random.Random(seed)
    m = cp.Model()
    # Constraints on places need domains that are mostly places, or they would hardly ever hold.
    sizes = (-1, 3, 5) if seed % 2 else (-3, 4, 5)
    xs = [m.int_var(f"x{i}", rm.domain(rng, *sizes)) for i in range(rng.choice(arities))]
    m.add(make(rng, [rng.choice(xs) for _ in xs] if repeat else xs))
    return m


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


def naive_time_table(windows, durations, demands, capacity):
    """From the definition: try each end of each window against the others' mandatory parts."""

    def fits(task, start):
        return all(
            demands[task]
            + sum(
                demands[other]
                for other, window in enumerate(windows)
                if other != task and window[-1] <= time < window[0] + durations[other]
            )
            <= capacity
            for time in range(start, start + durations[task])
        )

    while all(windows):
        misfits = ((t, e) for t, w in enumerate(windows) for e in (0, -1) if not fits(t, w[e]))
        if (misfit := next(misfits, None)) is None:
            return windows
        windows[misfit[0]].pop(misfit[1])
    return None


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
