"""Soft constraints and LP branch and bound, against brute force."""

import operator
import random
from fractions import Fraction
from itertools import product
from math import prod

import pytest

import cpviz as cp
from cpviz.engine.search.lp.branch_and_bound import NODE_ORDERS
from cpviz.replay.presenters import caption
from cpviz.replay.presenters.lp.relaxation import relaxed
from cpviz.trace.records.events import Proved
from tests import random_models as rm
from tests.support import brute_force, example, rows

# From the wishes that are broken, as weight and preference, and the degrees of those that hold.
VALUES = {
    "max-csp": (min, lambda broken, degrees: len(broken)),
    "weighted": (min, lambda broken, degrees: sum(weight for weight, _ in broken)),
    "fuzzy": (max, lambda broken, degrees: int(100 * min([1, *degrees]))),
    "probabilistic": (max, lambda broken, degrees: int(10**9 * prod(degrees))),
}


@pytest.mark.parametrize("method", VALUES)
def test_a_soft_solver_finds_the_best_assignment(method):
    best, value = VALUES[method]
    for seed in range(100):
        rng, m = random.Random(seed), cp.Model()
        xs = [m.int_var(f"x{i}", rm.domain(rng, -2, 3, 4)) for i in range(4)]
        m.add(rm.condition(rng, xs))
        hard, wishes = m.constraints[0].condition, []
        for _ in range(4):
            weight, preference = rng.randint(0, 9), Fraction(rng.randint(0, 9), 10)
            m.add_soft(rm.condition(rng, xs), weight, float(preference))
            wishes.append((m.constraints[-1].condition, weight, preference))
        liked = {pair: rng.randint(1, 4) for pair in product(xs[0].domain, xs[1].domain)}
        liked = {pair: Fraction(n, 4) for pair, n in liked.items() if rng.random() < 0.8}
        m.add_preferences(xs[:2], {pair: float(p) for pair, p in liked.items()}, weight=3)

        scores = []
        for row in filter(hard.value, product(*(x.domain for x in xs))):
            broken = [(weight, p) for wish, weight, p in wishes if not wish.value(row)]
            broken += [(3, 0)] * (row[:2] not in liked)
            scores.append(value(broken, [liked.get(row[:2], 1), *(p for _, p in broken)]))
        propagation = ["full", "forward", "none"][seed % 3]
        result = cp.solve(m, search=method, propagation=propagation)
        assert (result.objective, result.complete) == (best(scores, default=None), True), seed


def test_the_robot_cannot_dress_until_something_is_relaxed():
    strict = example("robot-dressing")
    assert (cp.solve(strict).status, len(cp.unsat_core(strict))) == ("unsat", 3)
    assert cp.solve(strict, search="max-csp").objective == 1
    assert cp.solve(example("robot-dressing", relax="widen")).status == "sat"
    assert cp.solve(example("robot-dressing", relax="drop")).status == "sat"
    # White, denim and sneakers: only the shirt with the shoes falls short, at 0.8.
    assert cp.solve(example("robot-dressing", relax="preferences")).objective == 80


def linear_program(seed):
    rng, m = random.Random(seed), cp.Model()
    domains = [range(2), range(-3, 5), range(7), [-2, 0, 1, 5]]
    xs = [m.int_var(f"x{i}", rng.choice(domains)) for i in range(rng.randint(2, 4))]

    def weighted():
        return sum(rng.randint(-7, 9) * x for x in xs)

    relations = [operator.le, operator.le, operator.lt, operator.ge, operator.eq]
    for _ in range(rng.randint(1, 3)):
        m.add(rng.choice(relations)(weighted(), rng.randint(-4, 20)))
    if seed % 7:
        rng.choice([m.minimize, m.maximize])(weighted() + rng.randint(-5, 5))
    return m


@pytest.mark.parametrize("order", NODE_ORDERS)
def test_lp_branch_and_bound_is_right_and_its_bound_closes_in(order, replay_of):
    divided = 0
    for seed in range(250):
        m = linear_program(seed)
        trace = replay_of(m, search="lp-bnb", node_order=order).trace
        solutions, summary, goal = brute_force(m), trace.summary, m.objective
        divided += summary.stats.nodes > 3
        if not solutions:
            assert summary.status == "unsat", seed
            continue
        assert tuple(summary.solution.values()) in solutions, seed
        if goal:
            sign = -1 if goal.maximize else 1
            least = min(sign * goal.expression.value(row) for row in solutions)
            limits = trace.landmarks.column(Proved, "limit")[trace.landmarks.rows(Proved)]
            bounds = (sign * limits).tolist()
            assert (summary.status, sign * summary.objective) == ("optimal", least), seed
            assert (bounds, bounds[-1]) == (sorted(bounds), least), seed
    assert divided > 40


def test_the_relaxation_of_production_is_the_corner_where_both_resources_run_out(replay_of):
    replay = replay_of("production")
    root = replay.at_node(0)
    # Cramer's rule on 7t + 3c = 36 and 4t + 9c = 50.
    assert relaxed(root).values == pytest.approx([174 / 51, 206 / 51])
    assert "tables = 3.412 is fractional" in caption(root)
    assert rows(cp.solve(example("production")))[-1] == (3, 4)


def test_what_is_not_linear_is_named():
    with pytest.raises(cp.InputError, match=r"linear .* “no attack\(0, 1\)” is neither"):
        cp.solve(example("queens"), search="lp-bnb")
