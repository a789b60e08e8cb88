"""The report of which consistencies hold, and the encodings of at-most-one."""

import json
import random
from itertools import combinations, permutations, product

import pytest

import cpviz as cp
from cpviz.model.building.at_most_one import ENCODINGS
from cpviz.trace.records import notes, work
from tests import random_models as rm
from tests.engine.consistency.test_consistency import (
    PATH,
    agree,
    closure,
    extends,
    extensions,
    network,
    supported_in_each,
)
from tests.support import ROOT, example, rows


def verdicts(model, **more):
    return {entry["property"]: entry["witness"] for entry in cp.consistency(model, **more)}


def test_three_in_two_and_four_in_three():
    three, four = (verdicts(example("triangle", variables=n, spare=False)) for n in (3, 4))
    assert three["arc consistent"] is three["strongly 2-consistent"] is None
    assert three["path consistent"] == "x1 = 1, x2 = 2 cannot be extended to x3."
    assert three["(1, 2)-consistent"] == "x1 = 1 cannot be extended to x2 and x3."
    assert four["path consistent"] is four["strongly 3-consistent"] is None
    assert four["4-consistent"] == "x1 = 1, x2 = 2, x3 = 3 cannot be extended to x4."


def test_bounds_consistency_overlooks_a_hole():
    m = cp.Model()
    m.add(m.int_var("x", [1, 2, 3]) == m.int_var("y", [1, 3]))
    found = verdicts(m)
    assert found["bounds consistent"] is None
    assert found["arc consistent"] == "x = 2 has no support in “x = y”."


def test_node_and_arc_consistency_hold_just_where_the_closure_removes_nothing():
    seen = set()
    for m in map(network, range(60)):
        found = verdicts(m)
        holds = found["node consistent"] is found["arc consistent"] is None
        assert holds == (closure(m, supported_in_each) == [list(x.domain) for x in m.variables])
        seen.add(holds)
    assert seen == {True, False}


def test_the_command_reports_and_refuses_what_is_large(cpviz):
    report = json.loads(cpviz("consistency same-pair --json")[1])
    holds = {entry["property"]: entry["holds"] for entry in report}
    assert (holds["arc consistent"], holds["2-consistent"]) == (True, False)
    status, _, errors = cpviz("consistency queens -D n=30")
    assert (status, "too large" in errors) == (2, True)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_an_encoding_allows_just_the_right_inputs_and_is_arc_consistent(encoding):
    for count in (1, 2, 3, 5, 7, 17):
        m = cp.Model()
        xs = m.bool_vars("x", count)
        m.at_most_one(xs, encoding)
        inputs = {row[:count] for row in rows(cp.solve(m, all_solutions=True))}
        assert inputs == {tuple(int(i == j) for i in range(count)) for j in range(-1, count)}
        found = verdicts(m)
        assert found["encoding consistent"] is found["encoding arc consistent"] is None


def test_one_true_input_makes_the_product_encoding_falsify_the_rest():
    for true in range(12):
        m = cp.Model()
        xs = m.bool_vars("x", 12)
        m.at_most_one(xs, "product")
        m.add(xs[true])
        left = cp.propagate(m, "up")
        assert [left[x.name] for x in xs] == [[int(i == true)] for i in range(12)]


@pytest.mark.parametrize("helpers", [1, 2])
def test_a_weak_encoding_gets_its_witness(helpers):
    """Each way to set the helpers forbids the pair, which unit propagation cannot add up."""
    m = cp.Model()
    (a, b), flags = m.bool_vars("x", 2), m.bool_vars("h", helpers)
    for literals in product(*((flag, ~flag) for flag in flags)):
        m.add(~a | ~b | literals[0] | literals[-1] if helpers > 1 else ~a | ~b | literals[0])
    found = verdicts(m, at_most_one=[a, b])
    unseen = "With x[0] and x[1] true, unit propagation does not fail."
    weak = "With x[0] true, unit propagation leaves x[1] open."
    assert (found["encoding consistent"], found["encoding arc consistent"]) == (
        (None, weak) if helpers == 1 else (unseen, unseen)
    )


def test_path_consistency_implies_arc_consistency_and_3_consistency_does_not():
    found = verdicts(example(ROOT / "tests" / "cases" / "python" / "pc_not_ac.py"))
    assert found["path consistent"] == "A = 5 has no support in “A < B”."
    assert (found["3-consistent"], bool(found["strongly 3-consistent"])) == (None, True)


def loose_network(seed):
    rng, m = random.Random(seed), cp.Model()
    xs = [m.int_var(f"x{i}", rng.sample(range(4), 3)) for i in range(rng.randint(2, 4))]
    for pair in combinations(xs, 2):
        for _ in range(rng.choice([0, 1, 1, 2])):
            m.add(rm.table(rng, pair, rng.choice([0.05, 0.15, 0.3])))
    if seed % 6 == 0:
        m.add(xs[0] != 1)
    return m


def always_extends(m, given, more):
    domains, everyone = [x.domain for x in m.variables], range(len(m.variables))
    return all(
        extends(m, domains, values, others)
        for scope in combinations(everyone, given)
        for values in extensions(m, domains, {}, scope)
        for others in combinations(set(everyone) - set(scope), more)
    )


def has_supported_bounds(m):
    for condition in (c.condition for c in m.constraints if len(c.condition.variables) == 2):
        for x, y in permutations(condition.variables):
            between = range(y.domain.min, y.domain.max + 1)
            for a in (x.domain.min, x.domain.max):
                if not any(condition.value({x.index: a, y.index: b}) for b in between):
                    return False
    return True


def test_each_line_is_its_definition_and_the_algorithms_agree(replay_of):
    seen = set()
    for seed in range(60):
        m = loose_network(seed)
        holds = {name: witness is None for name, witness in verdicts(m).items()}
        node = all(agree(m, {x.index: a}) for x in m.variables for a in x.domain)
        levels = [node, *(always_extends(m, k, 1) for k in (1, 2, 3))]
        expected = {"node consistent": node, "bounds consistent": has_supported_bounds(m)}
        for k in range(1, 5):
            expected[f"{k}-consistent"] = levels[k - 1]
            expected[f"strongly {k}-consistent"] = all(levels[:k])
        for i, j in ((1, 2), (1, 3), (2, 2)):
            expected[f"({i}, {j})-consistent"] = always_extends(m, i, j)
        for name in holds.keys() - {"arc consistent", "path consistent"}:
            assert holds[name] == expected[name], (seed, name)
        assert holds["arc consistent"] or not holds["path consistent"]
        trace = replay_of(m, search=PATH[seed % 4]).trace
        kinds = [work.PairRemoved, *notes.Removal.__subclasses__()]
        removals = {kind.name for kind in kinds} & set(trace.strings)
        assert holds["path consistent"] == (not removals), seed
        seen.add((holds["path consistent"], holds["3-consistent"]))
    assert seen == {(True, True), (False, True), (False, False)}
