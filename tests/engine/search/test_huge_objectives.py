"""No way of optimising walks a huge range a unit at a time, and none is misled by rounding."""

import random
from fractions import Fraction
from itertools import product
from math import prod

import pytest

import cpviz as cp
from cpviz.diagnose.chains.explain import why_failed
from cpviz.engine.search.optimisation import modes
from cpviz.engine.search.optimisation.modes import MODES
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.replay.presenters import caption
from cpviz.trace import codes
from cpviz.trace.records.events import Note
from cpviz.trace.records.notes import NoBetterUnrounded
from tests import random_models as rm
from tests.support import SEARCHES, brute_force, example, rows, seeds


@pytest.mark.parametrize("mode", MODES)
def test_the_robot_finds_its_best_chance(mode):
    m = example("robot-dressing", relax="preferences")
    result = cp.solve(m, search="probabilistic", optimize=mode, node_limit=5000)
    assert (result.status, result.objective) == ("optimal", 800_000_000)


@pytest.mark.parametrize("step", [1, 7])
@pytest.mark.parametrize("mode", MODES)
def test_solutions_that_each_gain_little(mode, step, replay_of):
    m = cp.Model()
    x = m.int_var("x", range(10**9))
    m.add(3 * x <= 10**9)
    m.maximize(step * x)
    replay = replay_of(m, optimize=mode, node_limit=20_000)
    summary, events = replay.trace.summary, replay.trace.events
    assert (summary.status, summary.objective) == ("optimal", step * 333_333_333)
    *_, last = events.between(0, len(events), [codes.ITERATION])
    state = replay.at(last.position)
    assert ("halving the range" in caption(state)) == (mode in ("bnb", "restart"))
    for view in views_of(replay):
        draw_view(view, state, ViewOptions(500, 300))


def test_a_short_walk_is_left_as_it_is():
    m = cp.Model()
    m.maximize(m.int_var("x", range(3000)))
    assert cp.solve(m).stats.solutions == 3000


@pytest.mark.parametrize("mode", ["bnb", "restart", "lower"])
def test_turning_to_halving_at_once_loses_no_optimum(mode, monkeypatch):
    monkeypatch.setattr(modes, "TARGETS_BEFORE_HALVING", 1)
    monkeypatch.setattr(modes, "SOLUTIONS_BEFORE_HALVING", 1)
    monkeypatch.setattr(modes, "MAX_TARGETS_LEFT", 0)
    monkeypatch.setattr(modes, "MAX_SOLUTIONS_LEFT", 0)
    methods = [name for name, method in SEARCHES.items() if method.takes_every_mode]
    for seed in seeds(80, mode):
        m = rm.model(seed, optimise=True)
        best = max if m.objective.maximize else min
        expected = best(map(m.objective.expression.value, brute_force(m)), default=None)
        result = cp.solve(m, search=methods[seed % len(methods)], optimize=mode)
        assert (result.objective, result.complete) == (expected, True), seed


def unlikely(seed):
    """Most products are below a billionth."""
    rng, m, wishes = random.Random(seed), cp.Model(), []
    xs = m.int_vars("x", 3, range(3))
    for _ in range(rng.randint(8, 11)):
        i, j = rng.sample(range(3), 2)
        liked = {pair: rng.randint(1, 9) for pair in product(range(3), repeat=2)}
        m.add_preferences([xs[i], xs[j]], {pair: n / 100 for pair, n in liked.items()})
        wishes.append((i, j, liked))
    return m, lambda row: prod(Fraction(liked[row[i], row[j]], 100) for i, j, liked in wishes)


@pytest.mark.parametrize("mode", MODES)
def test_chances_that_round_to_one_number_are_told_apart(mode):
    for seed in seeds(9, mode):
        m, chance = unlikely(seed)
        best = max(map(chance, product(range(3), repeat=3)))
        propagation = ["full", "forward", "none"][seed % 3]
        result = cp.solve(m, search="probabilistic", optimize=mode, propagation=propagation)
        assert (result.status, result.objective) == ("optimal", int(best * 10**9)), seed
        assert chance(rows(result)[-1]) == best, seed


def test_a_node_that_fails_on_the_unrounded_chance_says_so(replay_of):
    replay = replay_of(unlikely(0)[0], search="probabilistic")
    events = replay.trace.events
    note = next(events.within(0, len(events), Note))
    assert note.rule == NoBetterUnrounded()
    failure = replay.at(note.position + 1)
    assert "fails on the bound: unrounded, chance in a billion cannot beat" in caption(failure)
    assert "unrounded" in why_failed(failure, replay.model).links[0].source
