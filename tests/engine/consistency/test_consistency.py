"""The consistency algorithms against their definitions, worked out by brute force."""

import random
from collections import Counter
from itertools import combinations, permutations, product

import pytest

import cpviz as cp
from cpviz.engine.consistency.filters import FILTERS
from cpviz.replay.presenters.common import network as consistency
from cpviz.trace.records.events import Check
from tests import random_models as rm
from tests.support import brute_force, example, rows

ARC = [f"ac{number}" for number in range(1, 8)]
PATH = ["pc1", "pc2", "pc4", "pc5"]
SEEDS = range(120)


def network(seed):
    """Some pairs have two constraints, and some variables one of their own."""
    rng, m = random.Random(seed), cp.Model()
    xs = [m.int_var(f"x{i}", rng.sample(range(-2, 4), rng.randint(2, 4))) for i in range(5)]
    tightness = rng.uniform(0.15, 0.4)
    for pair in combinations(xs, 2):
        for _ in range(rng.choice([0, 1, 1, 1, 1, 2])):
            m.add(rm.table(rng, rng.sample(pair, 2), tightness))
    if seed % 3 == 0:
        m.add((x := rng.choice(xs)) != x.domain.max)
    return m


def agree(m, values):
    """Whether a partial assignment breaks none of the constraints that it covers."""
    conditions = (constraint.condition for constraint in m.constraints)
    return all(c.value(values) for c in conditions if all(x.index in values for x in c.variables))


def extensions(m, domains, values, more):
    for row in product(*(domains[y] for y in more)):
        if agree(m, whole := values | dict(zip(more, row, strict=True))):
            yield whole


def extends(m, domains, values, more):
    return any(True for _ in extensions(m, domains, values, more))


def closure(m, keeps, domains=None):
    """The largest domains in which `keeps` holds of every value. None if one is empty."""
    domains = domains or [[a for a in x.domain if agree(m, {x.index: a})] for x in m.variables]
    while all(domains):
        kept = [[a for a in own if keeps(m, domains, x, a)] for x, own in enumerate(domains)]
        if kept == domains:
            return domains
        domains = kept
    return None


def neighbours(m, x):
    scopes = ({y.index for y in constraint.condition.variables} for constraint in m.constraints)
    return sorted({y for scope in scopes if x in scope for y in scope} - {x})


def supported_in_each(m, domains, x, a):
    for condition in (constraint.condition for constraint in m.constraints):
        scope = {y.index for y in condition.variables}
        for y in scope - {x} if x in scope else ():
            if not any(condition.value({x: a, y: b}) for b in domains[y]):
                return False
    return True


def supported_in_all(m, domains, x, a):
    return all(extends(m, domains, {x: a}, [y]) for y in neighbours(m, x))


def restricted_path(m, domains, x, a):
    for y in neighbours(m, x):
        supports = list(extensions(m, domains, {x: a}, [y]))
        thirds = set(neighbours(m, x)) & set(neighbours(m, y)) if len(supports) == 1 else ()
        if not supports or not all(extends(m, domains, supports[0], [z]) for z in thirds):
            return False
    return True


def path_inverse(m, domains, x, a):
    others = set(range(len(domains))) - {x}
    return all(extends(m, domains, {x: a}, two) for two in combinations(others, 2))


def neighbourhood_inverse(m, domains, x, a):
    return extends(m, domains, {x: a}, neighbours(m, x))


def singleton(m, domains, x, a):
    return closure(m, supported_in_each, [*domains[:x], [a], *domains[x + 1 :]]) is not None


def left(m, method, **options):
    domains = cp.propagate(m, method=method, **options)
    return domains and list(domains.values())


@pytest.fixture(scope="module")
def networks():
    return list(map(network, SEEDS))


@pytest.mark.parametrize(
    ("same_pair", "keeps"), [("apart", supported_in_each), ("together", supported_in_all)]
)
def test_every_arc_algorithm_reaches_the_closure(same_pair, keeps, networks):
    outcomes = Counter()
    for seed, m in enumerate(networks):
        expected = closure(m, keeps)
        outcomes[expected and expected == [list(x.domain) for x in m.variables]] += 1
        for method in ARC:
            assert left(m, method, same_pair=same_pair) == expected, (seed, method)
    assert min(outcomes[None], outcomes[False]) > 10


@pytest.mark.parametrize(
    ("method", "keeps"),
    [
        ("nc", lambda *_: True),
        ("rpc", restricted_path),
        ("pic", path_inverse),
        ("nic", neighbourhood_inverse),
        ("sac", singleton),
    ],
)
def test_a_domain_filter_equals_its_definition(method, keeps, networks):
    results = [left(m, method) for m in networks]
    assert results == [closure(m, keeps) for m in networks]
    assert sum(r != left(m, "ac3") for r, m in zip(results, networks, strict=True)) > 10


def test_directional_consistency_removes_just_what_lacks_a_later_support(networks):
    def keeps(m, domains, x, a):
        return all(extends(m, domains, {x: a}, [y]) for y in neighbours(m, x) if y > x)

    assert all(left(m, "dac", same_pair="together") == closure(m, keeps) for m in networks)


def path_closure(m):
    domains = closure(m, lambda *_: True)
    pairs = {
        (x, a, y, b)
        for x, y in permutations(range(len(domains)), 2)
        for a, b in product(domains[x], domains[y])
        if agree(m, {x: a, y: b})
    }
    while denied := {
        (x, a, y, b)
        for x, a, y, b in pairs
        for z in set(range(len(domains))) - {x, y}
        if not any((x, a, z, c) in pairs and (y, b, z, c) in pairs for c in domains[z])
    }:
        pairs -= denied
    return {pair for pair in pairs if pair[0] < pair[2]}


@pytest.mark.parametrize("method", PATH)
def test_every_path_algorithm_reaches_the_same_relations(method, networks, replay_of):
    compared = 0
    for seed, m in enumerate(networks[:60]):
        replay, expected = replay_of(m, search=method), path_closure(m)
        assert (replay.trace.summary.status == "unsat") == (not expected), seed
        if expected:
            known = consistency.relations(replay.at(-1)).items()
            found = {(x, a, y, b) for (x, y), row in known for a in row for b in row[a]}
            assert found == expected, seed
            compared += 1
    assert compared > 20


@pytest.mark.parametrize("method", FILTERS)
def test_none_loses_a_solution_alone_or_before_a_search(method, networks):
    for seed, m in enumerate(networks[:50]):
        solutions, kept = brute_force(m), left(m, method)
        assert all(v in values for row in solutions for v, values in zip(row, kept, strict=True))
        search = ["dfs", "bt", "cbj", "lds", "fc"][seed % 5]
        found = cp.solve(m, search=search, preprocess=method, all_solutions=True)
        assert (sorted(rows(found)), found.complete) == (solutions, True), seed
        alone = cp.solve(m, search=method)
        assert alone.status in ("unknown", "sat" if solutions else "unsat"), seed


def test_ac7_checks_no_pair_twice_and_ac4_often_checks_more_than_ac3(networks, replay_of):
    for m in networks[:40]:
        events = replay_of(m, search="ac7").trace.events
        checks = Counter((e.cause, e.holds, e.pairs) for e in events.within(0, len(events), Check))
        assert max(checks.values()) == 1
    checks = [[cp.solve(m, search=s).stats.checks for s in ("ac3", "ac4")] for m in networks]
    assert sum(ac4 > ac3 for ac3, ac4 in checks) > len(networks) / 2


@pytest.mark.parametrize("method", [*ARC, *PATH, "rpc", "pic", "nic", "sac"])
def test_a_less_than_b(method):
    assert cp.propagate(example("ordered", third=False), method) == {"A": [3, 4], "B": [4, 5]}


def test_two_constraints_on_a_pair_are_arc_consistent_apart_and_not_together():
    whole = {"x": [0, 1], "y": [0, 1]}
    assert cp.propagate(example("same-pair"), "ac3") == whole
    assert cp.propagate(example("same-pair", form="disjunction"), "ac3") == whole
    assert cp.propagate(example("same-pair", form="conjunction"), "ac3") is None
    assert cp.propagate(example("same-pair"), "ac3", same_pair="together") is None


@pytest.mark.parametrize("method", PATH)
def test_path_consistency_refutes_three_in_two_but_not_four_in_three(method):
    three, four = (example("triangle", variables=count, spare=False) for count in (3, 4))
    assert (left(three, "ac3"), left(three, method)) == ([[1, 2]] * 3, None)
    assert (left(four, method), brute_force(four)) == ([[1, 2, 3]] * 4, [])


def test_a_constraint_that_is_not_binary_is_named_and_a_large_network_refused():
    with pytest.raises(cp.InputError, match=r"binary constraints, and “.*” has 8 variables"):
        cp.solve(example("send-more-money"), preprocess="ac4")
    m = cp.Model()
    m.add(cp.all_different(m.int_vars("x", 60, range(60))))
    with pytest.raises(cp.InputError, match="6,372,000 pairs of values, and its limit"):
        cp.propagate(m, "ac3")
    with pytest.raises(cp.InputError, match="triples of values"):
        cp.solve(example("queens", n=20), search="pc4")


@pytest.mark.parametrize(("method", "revisions"), [("ac1", 20), ("ac3", 20), ("nc", 0)])
def test_only_revisions_are_counted(method, revisions):
    """Five queens have twenty arcs, and lose nothing."""
    assert cp.solve(example("queens", n=5), search=method).stats.propagations == revisions


def test_the_revision_that_fails_counts_too():
    m = cp.Model()
    m.add(m.int_var("x", [2, 3]) < m.int_var("y", [1, 2]))
    assert cp.solve(m, search="ac3").stats.propagations == 1
    assert cp.solve(example("triangle"), search="pc2").stats.propagations == 1
