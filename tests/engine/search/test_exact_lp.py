"""LP branch and bound proves only what is so, whatever floating point says."""

import operator
import random

import pytest

import cpviz as cp
from cpviz.engine.search.lp.branch_and_bound import NODE_ORDERS
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.model.analysis.linear import MAX_REACH
from cpviz.replay.presenters import caption, lit_line
from cpviz.trace import codes
from tests.engine.methods.test_relaxations import linear_program
from tests.support import ROOT, brute_force, example, seeds

CASES = ROOT / "tests" / "cases" / "python"


def ill_conditioned(seed):
    """Tiny weights beside huge and nearly equal ones, in rows that pass close to one point."""
    rng, m = random.Random(seed), cp.Model()
    domains = rng.choice([[range(4)], [range(4), range(2), range(-2, 3), [0, 1, 3]]])
    xs = [m.int_var(f"x{i}", rng.choice(domains)) for i in range(rng.choice([2, 3, 3, 4]))]
    # A row's terms, and its constant, can each come to half of the limit.
    huge = rng.choice([10**6, 4 * 10**6, MAX_REACH // (6 * len(xs)) - 1])
    point = [rng.choice(list(x.domain)) for x in xs]

    def weighted():
        sizes = (
            rng.choice([rng.randint(1, 5), huge - rng.randint(0, 3), rng.randint(1, huge)])
            for _ in xs
        )
        return sum(rng.choice([1, 1, -1]) * size * x for size, x in zip(sizes, xs, strict=True))

    for _ in range(rng.randint(1, 3)):
        total, relation = weighted(), rng.choice([operator.eq] * 2 + [operator.le, operator.ge])
        m.add(relation(total, total.value(point) + rng.choice([0, 0, 0, 0, 0, 1, -1, 2])))
    if seed % 9:
        rng.choice([m.minimize, m.maximize])(weighted())
    return m


def answer_of(m):
    solutions, goal = brute_force(m), m.objective
    if not (solutions and goal):
        return "sat" if solutions else "unsat", None
    return "optimal", (max if goal.maximize else min)(map(goal.expression.value, solutions))


def solved(m, seed=0):
    result = cp.solve(m, search="lp-bnb", node_order=list(NODE_ORDERS)[seed % 3])
    for row in (list(solution.values()) for solution in result.solutions):
        assert all(constraint.condition.value(row) for constraint in m.constraints)
    return result.status, result.objective


@pytest.mark.parametrize("name", ["lp_unsat", "lp_unknown"])
def test_a_status_of_highs_is_no_proof_and_no_error(name):
    m = example(CASES / f"{name}.py")
    assert solved(m) == answer_of(m)
    assert answer_of(m)[0] == "optimal"


def test_it_equals_brute_force_on_ill_conditioned_models():
    for seed in seeds(2000, "exact lp"):
        m = ill_conditioned(seed)
        assert solved(m, seed) == answer_of(m), seed


@pytest.fixture
def lying_highs(monkeypatch):
    """Half of the answers are made up."""
    from cpviz.engine.search.lp.highs import Guess, LinearProgram

    rng, honest = random.Random(1), LinearProgram.solve

    def solve(program, domains):
        truth = honest(program, domains)
        corner = [rng.choice([d.min, d.max, (d.min + d.max) / 2]) for d in domains]
        multipliers = [rng.uniform(-3, 3) for _ in range(3)]
        lies = [Guess(), Guess(is_infeasible=True), Guess(corner, multipliers)]
        return rng.choice([truth, rng.choice(lies)])

    monkeypatch.setattr(LinearProgram, "solve", solve)


def test_no_answer_of_highs_can_make_it_wrong(lying_highs):
    for seed in seeds(150, "lying highs"):
        m = linear_program(seed)
        assert solved(m, seed) == answer_of(m), seed


def test_a_node_in_doubt_says_so_and_stays_open(lying_highs, replay_of):
    said = set()
    for seed in range(1, 14):
        replay = replay_of(m := linear_program(seed), search="lp-bnb")
        trace, solutions = replay.trace, brute_force(m)
        for event in trace.events.between(
            0, len(trace.events), [codes.BRANCH, codes.FAIL, codes.RESUME]
        ):
            words = caption(state := replay.at(event.position))
            inside = [s for s in solutions if all(map(operator.contains, state.domains, s))]
            if "is infeasible" in words:
                assert not inside
            if "is no better than" in words:
                bound = int(words.split("no better than ")[1].split(".")[0])
                sign = -1 if m.objective.maximize else 1
                assert all(sign * (m.objective.expression.value(s) - bound) >= 0 for s in inside)
            if "floating point" in words:
                assert event.kind == codes.BRANCH
                assert "no exact proof" in trace.header.pseudo_code[lit_line(state)].text
                if (doubt := words.split(", ", 1)[1].split(".")[0]) not in said:
                    said.add(doubt)
                    for view in views_of(replay):
                        draw_view(view, state, ViewOptions(500, 300))
    assert len(said) == 5
