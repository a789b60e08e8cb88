"""Local search against the constraints' definitions, and against costs worked out afresh."""

import random
from itertools import pairwise, product

import pytest

import cpviz as cp
from cpviz.engine.local.core.construction import at_random
from cpviz.engine.local.core.landscape import Landscape
from cpviz.engine.local.core.neighbourhood import Neighbourhood
from cpviz.engine.local.core.violations import violation
from cpviz.replay.presenters import caption, lit_line, questions
from cpviz.replay.presenters.local_search.moves import CostHistory, move_at, pheromones
from cpviz.trace import codes, reasons
from cpviz.trace.records.events import Iteration
from tests import random_models as rm
from tests.support import (
    INSTANCES,
    WALKS,
    brute_force,
    example,
    needs_instances,
    published_answer,
    rows,
    sections,
)

FOR_ANY_MODEL = [name for name in WALKS if name != "gsat"]


def afresh(model, values):
    goal = model.objective
    total = sum(violation(c.condition, values) for c in model.constraints)
    return total, goal.expression.value(values) if goal else 0


def moves_of(replay):
    """The moment just after each move, with its values."""
    for event in CostHistory.of(replay.trace).event.tolist():
        state = replay.at(event)
        assert all(domain.size == 1 for domain in state.domains)
        yield state, [domain.min for domain in state.domains]


def every_change(model, values):
    for x in model.variables:
        for value in set(x.domain) - {values[x.index]}:
            yield [*values[: x.index], value, *values[x.index + 1 :]]


@pytest.mark.parametrize(
    "model",
    [
        *(rm.model(seed, optimise=seed % 2) for seed in range(40)),
        *(example(name) for name in ("tsp", "qap", "jobshop", "project", "steel", "rostering")),
    ],
    ids=lambda model: model.name,
)
def test_incremental_costs_equal_recomputed_ones(model):
    rng, sign = random.Random(1), -1 if model.objective and model.objective.maximize else 1
    for kind in ("auto", "change"):
        neighbourhood = Neighbourhood(model, kind, rng)
        landscape = Landscape(model, neighbourhood.kept)
        landscape.make(at_random(neighbourhood, rng))
        for _ in range(60 * bool(neighbourhood.movable)):
            move = neighbourhood.random_move(landscape.values)
            foreseen = landscape.weight_after(move)
            landscape.make(move)
            broken, objective = afresh(model, landscape.values)
            assert foreseen == landscape.cost == (broken, sign * objective)
            assert all(landscape.values[x.index] in x.domain for x in model.variables)


@pytest.mark.parametrize("method", FOR_ANY_MODEL)
def test_reports_only_solutions_and_proves_nothing(method):
    solvable = solved = 0
    for seed in range(40):
        model = rm.model(seed, optimise=seed % 2)
        result, solutions = cp.solve(model, search=method, node_limit=150), brute_force(model)
        assert set(rows(result)) <= set(solutions), seed
        assert result.status == ("sat" if result.solutions else "unknown")
        assert not result.complete
        if goal := model.objective:
            values = [goal.expression.value(row) for row in rows(result)]
            assert values == sorted(set(values), reverse=not goal.maximize)
        solvable, solved = solvable + bool(solutions), solved + bool(result.solutions)
    assert solved >= 0.7 * solvable > 0


@pytest.mark.parametrize("method", WALKS)
def test_the_trace_tells_each_move_truly(method, replay_of):
    names = ["clauses"] if method == "gsat" else ["pigeons", "tsp", "knapsack"]
    for name in names:
        replay = replay_of(name, search=method, node_limit=70)
        for state, values in moves_of(replay):
            assert move_at(state).after == afresh(replay.model, values)
            broken = {c.index for c in replay.model.constraints if not c.condition.value(values)}
            assert {conflict.constraint for conflict in move_at(state).conflicts} == broken
        positions = list(range(len(replay.trace.events)))
        forwards = [replay.at(position).domains for position in positions]
        for position in random.Random(0).sample(positions, min(150, len(positions))):
            state = replay.at(position)
            assert state.domains == forwards[position]
            assert caption(state).endswith(".")
            assert all(sections(state).values())
            assert state.event.code != codes.MOVE or lit_line(state) is not None
            assert all(q.answer in q.choices for q in questions(replay.at(0), state))


@pytest.mark.parametrize("method", WALKS)
def test_is_seeded_and_ends_by_itself(method):
    m = cp.Model()
    a, b = m.bool_vars("x", 2)
    for p, q in product((a, ~a), (b, ~b)):
        m.add(p | q)
    first, second = (cp.solve(m, search=method, seed=3).stats for _ in range(2))
    assert first.nodes - 1 == (10_000 if method == "annealing" else 1000)
    assert first.events == second.events


def test_hill_climbing_takes_the_best_and_marks_only_true_minima(replay_of):
    replay = replay_of("pigeons", search="hill-climbing", sideways=2, node_limit=80)
    model, steps = replay.model, list(moves_of(replay))
    minima = set(CostHistory.of(replay.trace).minima.tolist())
    for (before, values), (after, _) in pairwise(steps):
        least = min(afresh(model, other) for other in every_change(model, values))
        if move_at(after).reason in (reasons.BEST, reasons.SIDEWAYS):
            assert move_at(after).after == least
        if move_at(after).reason != reasons.RANDOM_START:
            assert (before.node in minima) == (least >= afresh(model, values))
        for x, value, cost, _ in move_at(after).candidates:
            assert cost == afresh(model, [*values[:x], value, *values[x + 1 :]])
    assert len(minima) > 5


@pytest.mark.parametrize("tenure", [1, 4])
def test_tabu_gives_no_value_back_within_its_tenure(tenure, replay_of):
    replay = replay_of("pigeons", search="tabu", tenure=tenure, aspiration="none", node_limit=60)
    history = [values for _, values in moves_of(replay)]
    for move, (state, _) in enumerate(moves_of(replay)):
        recent = pairwise(history[max(0, move - 1 - tenure) : move])
        tabu = {(x, a) for old, new in recent for x, a in enumerate(old) if a != new[x]}
        assert {c[:2] for c in move_at(state).candidates if c.is_tabu} == tabu
        assert not tabu & {(c.variable, c.after.min) for c in state.node_changes}


def test_annealing_accepts_as_often_as_its_odds_say(replay_of):
    replay = replay_of("qap", search="annealing", temperature=20, cooling=10**9, node_limit=600)
    expected = taken = 0
    for state, _ in list(moves_of(replay))[1:]:
        rise = move_at(state).candidates[0].cost.objective - move_at(state).before.objective
        expected += min(1, 2.718281828 ** (-rise / 20))
        taken += move_at(state).reason != reasons.REJECTED
    assert 100 < expected < 500
    assert abs(taken - expected) < 30


def test_pheromone_evaporates_and_the_best_ant_lays_more(replay_of):
    replay = replay_of("tsp", search="aco", ants=3, evaporation=25, node_limit=8)
    steps = list(moves_of(replay))
    bests = [min(steps[at : at + 3], key=lambda s: move_at(s[0]).after)[1] for at in (0, 4)]
    ground, levels = pheromones(steps[7][0])
    assert ground == pytest.approx(0.75**2, abs=1e-3)
    for x, value in product(range(9), repeat=2):
        laid = 0.25 * (0.75 * (bests[0][x] == value) + (bests[1][x] == value))
        assert levels.get((x, value), ground) == pytest.approx(0.75**2 + laid, abs=1e-3)


def test_ants_that_propagate_bound_the_complete_search(replay_of):
    replay = replay_of("tsp", search="aco-cp")
    assert replay.trace.summary.objective == cp.solve(example("tsp")).objective
    assert replay.trace.summary.status == "optimal"
    last_tree = replay.trace.landmarks.event[replay.trace.landmarks.rows(Iteration)[-1]]
    assert replay.at(int(last_tree)).bound is not None
    assert pheromones(replay.at(int(last_tree)))[1]


def test_hill_climbing_is_stuck_where_the_others_get_out(replay_of):
    stuck = replay_of("stuck")
    (_, start), *_, (last, _) = moves_of(stuck)
    assert stuck.trace.summary.status == "unknown"
    assert "local minimum" in caption(last)
    for method in ("mcrw", "tabu", "annealing", "genet", "gls", "vns"):
        other = replay_of("stuck", search=method)
        assert (next(moves_of(other))[1], other.trace.summary.status) == (start, "sat")


def test_a_greedy_start_is_the_nearest_neighbour_tour(replay_of):
    replay = replay_of("tsp", search="tabu", start="greedy", node_limit=1)
    ((state, _),) = moves_of(replay)
    legs = [(change.variable, change.after.min) for change in state.node_changes]
    for number, (here, there) in enumerate(legs[:-1]):
        unvisited = [city for city, _ in legs[number + 1 :]]
        costs = example("tsp").costs[here]
        assert costs[there] == min(costs[city] for city in unvisited)


def test_what_cannot_be_used_is_refused_with_the_reason():
    with pytest.raises(cp.InputError, match=r"needs clauses over Booleans, and q\[0\]"):
        cp.solve(example("queens"), search="gsat")
    with pytest.raises(cp.InputError, match="no circuit"):
        cp.solve(example("queens"), search="tabu", moves="2-opt")
    with pytest.raises(cp.InputError, match="from 0 to 100"):
        cp.solve(example("queens"), search="mcrw", walk=101)


def test_a_wide_domain_is_sampled():
    m = cp.Model()
    x, y = m.int_vars("x", 2, range(10**9))
    m.add(x + 2 * y == 777_777_777)
    assert cp.solve(m, search="tabu").status == "sat"


@needs_instances
@pytest.mark.parametrize("file", ["cnf/uf20-01.cnf", "cnf/uf20-02.cnf"])
def test_gsat_solves_satlib(file):
    model = example(INSTANCES / file)
    assert sum(cp.solve(model, search="gsat", seed=s).status == "sat" for s in range(10)) >= 9


@needs_instances
@pytest.mark.parametrize("method", ["tabu", "annealing"])
@pytest.mark.parametrize("file", ["qap/nug12.dat", "qap/had12.dat"])
def test_comes_near_the_published_optimum(method, file):
    optimum = published_answer(file)
    assert optimum <= cp.solve(example(INSTANCES / file), search=method).objective <= optimum * 1.03
