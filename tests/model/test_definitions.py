"""The definitions that all other tests lean on, against plain Python."""

import json
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cpviz as cp
from cpviz.model.domain import Domain
from cpviz.model.expressions import declared
from cpviz.model.serial import model_from_json, model_to_json
from tests import random_models as rm

FORMULAS = [
    "3 - 2 * x + y",
    "x * y - (x + 1) * 2",
    "abs(x - y) // 2",
    "-7 // (y + 4) + x % -3",
    "(x < y) + (x >= 1) * 2 + (x != y)",
    "((x == y) | (x > 1)) & (y <= 2)",
]


@pytest.mark.parametrize("formula", FORMULAS)
def test_an_expression_means_what_python_means(formula):
    x, y = cp.Model().int_vars("v", 2, range(-3, 4))
    expression = eval(formula, {"x": x, "y": y})
    low, high = expression.bounds(declared)
    for a, b in product(range(-3, 4), repeat=2):
        assert low <= expression.value((a, b)) == eval(formula, {"x": a, "y": b}) <= high


def test_resources_are_judged_time_by_time():
    xs = cp.Model().int_vars("s", 3, range(4))
    durations, demands = [2, 0, 3], [2, 5, 1]
    for starts in product(range(4), repeat=3):
        running = [[i for i in range(3) if 0 <= t - starts[i] < durations[i]] for t in range(8)]
        fits = all(sum(demands[i] for i in tasks) <= 2 for tasks in running)
        assert cp.cumulative(xs, durations, demands, 2).value(starts) == fits
        assert cp.disjunctive(xs, durations).value(starts) == (max(map(len, running)) <= 1)


@given(st.sets(st.integers(-9, 9)), st.sets(st.integers(-9, 9)), st.integers(-10, 10))
def test_a_domain_is_a_set(values, others, pivot):
    domain = Domain.of(values)
    assert list(domain) == [domain[rank] for rank in range(domain.size)] == sorted(values)
    assert domain.minus(Domain.of(others)) == Domain.of(values - others)
    assert domain.without(pivot) == Domain.of(values - {pivot})
    assert domain.only(pivot) == Domain.of(values & {pivot})
    assert domain.at_least(pivot) == Domain.of(v for v in values if v >= pivot)
    assert domain.at_most(pivot) == Domain.of(v for v in values if v <= pivot)


def test_a_model_survives_json():
    for seed in range(60):
        model = rm.model(seed, optimise=True)
        text = json.dumps(model_to_json(model))
        copy = model_from_json(json.loads(text))
        assert json.dumps(model_to_json(copy)) == text
        assert [c.name for c in copy.constraints] == [c.name for c in model.constraints]


def test_a_constraint_knows_the_line_that_added_it():
    m = cp.Model()
    m.add(m.int_var("x", [1]) > 0)
    assert m.constraints[0].place.code == 'm.add(m.int_var("x", [1]) > 0)'
