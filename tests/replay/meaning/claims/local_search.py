"""The steps and the rows of a local search."""

from math import exp

import pytest

from cpviz.replay.meaning.local_search import moves as steps
from cpviz.replay.meaning.local_search import weighing
from cpviz.trace import reasons
from cpviz.trace.records import events, rows
from cpviz.trace.records.notes import MILLION
from tests.replay.meaning.claims.details import DETAILS, detail
from tests.replay.meaning.claims.landscape import landscape_of, moved
from tests.replay.meaning.claims.scene import claim

ONE_VARIABLE_AT_A_TIME = ("min-conflicts", "mcrw", "genet")


def method(scene):
    return scene.trace.header.method.name


def the_move(step):
    return {x: after.min for x, _, after in step.changes}


def options(scene, step):
    """Each move that the method chooses from, with the rank of its cost. Empty if not known."""
    land = landscape_of(scene)
    values, penalties = land.after(step.number - 1), land.penalties(step.number)
    moves = land.moves(values)
    if moves is None or penalties is None or method(scene) == "annealing":
        return []
    if method(scene) in ONE_VARIABLE_AT_A_TIME:
        first = step.weighing.best_first[:1]
        moves = land.moves_of(values, first[0].variable) if first else []
    return [(land.rank(land.weight(moved(values, move), penalties)), move) for move in moves]


def rank_after(scene, step, number):
    """With the penalties that the step's move has."""
    land = landscape_of(scene)
    return land.rank(land.weight(land.after(number), land.penalties(step.number) or []))


def check_weighing(scene, step):
    land, weighed = landscape_of(scene), step.weighing
    values, penalties = land.after(step.number - 1), land.penalties(step.number)
    if penalties is None:
        assert weighed.has_penalties
        return
    assert weighed.has_penalties or not penalties
    assert weighed.staying == land.weight(values, penalties)
    for x, value, cost, is_tabu in weighed.best_first[:20]:
        move = land.move_to(values, x, value)
        assert cost == land.weight(moved(values, move), penalties)
        assert is_tabu == (method(scene) == "tabu" and land.is_tabu(move, step.number))
    if ranked := options(scene, step):
        least = min(rank for rank, _ in ranked)
        assert (weighed.moves, land.rank(weighed.best_first[0].cost)) == (len(ranked), least)
        if weighed.minimum:
            assert least >= land.rank(weighed.staying)
            assert weighed.minimum.is_a_plateau == (least == land.rank(weighed.staying))
    if weighed.minimum:
        assert weighed.minimum.is_certain == land.is_whole


def check_move(scene, step):
    land = landscape_of(scene)
    assert scene.position == land.made[step.number].position
    before, after = land.after(max(step.number - 1, 0)), land.after(step.number)
    assert (step.cost_before, step.cost) == (land.cost(before), land.cost(after))
    if step.number:
        changed = {x: (before[x], value) for x, value in enumerate(after) if value != before[x]}
        assert {x: (old.min, new.min) for x, old, new in step.changes} == changed
    if step.weighing:
        check_weighing(scene, step)


def check_neighbour(scene, step):
    check_move(scene, step)
    land = landscape_of(scene)
    assert step.moved == step.changes
    for x, _, after in step.changes[:1]:
        assert the_move(step) == land.move_to(land.after(step.number - 1), x, after.min)


def check_stays(scene, step):
    check_move(scene, step)
    assert not step.changes


def check_is_least(scene, step, ranked):
    if ranked:
        assert rank_after(scene, step, step.number) == min(rank for rank, _ in ranked)


def check_tie(step, ranked):
    if ranked:
        least = min(rank for rank, _ in ranked)
        best = {frozenset(move.items()) for rank, move in ranked if rank == least}
        assert step.is_tied == (len(best) > 1)


def check_odds(scene, odds, before, after):
    """A violation counts for some multiple of the objective."""
    land = landscape_of(scene)
    (v0, o0), (v1, o1) = land.rank(before), land.rank(after)
    of_the_violation = odds.rise - (o1 - o0)
    assert of_the_violation == 0 if v0 == v1 else of_the_violation / (v1 - v0) >= 1
    assert land.model.objective or odds.rise == v1 - v0
    probability = exp(-max(odds.rise, 0) / (odds.temperature / MILLION))
    assert odds.odds / MILLION == pytest.approx(probability, abs=1e-4)


def numbers_with(scene, reason, stop):
    made = landscape_of(scene).made[:stop]
    return [number for number, move in enumerate(made) if move.reason == reason]


@claim(steps.FirstAssignment)
def _start(scene, step):
    check_move(scene, step)
    assert step.is_greedy == (scene.trace.header.options["start"] == "greedy")
    land = landscape_of(scene)
    broken = [not each.condition.value(land.after(step.number)) for each in land.model.constraints]
    assert step.violated in (None, sum(broken))


@claim(steps.BestMove)
def _best(scene, step):
    check_neighbour(scene, step)
    check_is_least(scene, step, ranked := options(scene, step))
    check_tie(step, ranked)
    if ranked:
        improves = rank_after(scene, step, step.number) < rank_after(scene, step, step.number - 1)
        assert improves == (step.weighing.minimum is None)


@claim(steps.Repair)
def _repair(scene, step):
    check_neighbour(scene, step)
    check_is_least(scene, step, ranked := options(scene, step))
    check_tie(step, ranked)
    land, x = landscape_of(scene), step.changes[0].variable
    assert x == step.weighing.best_first[0].variable
    if step.violated is not None:
        condition = land.model.constraints[step.violated].condition
        assert x in [y.index for y in condition.variables]
        assert not condition.value(land.after(step.number - 1))


@claim(steps.RandomWalk)
def _walk(scene, step):
    check_neighbour(scene, step)
    assert step.weighing is None


@claim(steps.BestMoveNotTabu)
def _not_tabu(scene, step):
    check_neighbour(scene, step)
    land, ranked = landscape_of(scene), options(scene, step)
    assert not land.is_tabu(the_move(step), step.number)
    allowed = [each for each in ranked if not land.is_tabu(each[1], step.number)]
    check_is_least(scene, step, allowed)
    check_tie(step, allowed)
    if ranked:
        least = min(rank for rank, _ in ranked)
        assert (step.forbidden is not None) == (least < land.rank(step.cost))
    if step.forbidden:
        x, value, cost, _ = step.forbidden
        assert (x, value) in land.tabu(step.number)
        assert land.rank(cost) < land.rank(step.cost)


@claim(steps.Aspiration)
def _aspiration(scene, step):
    check_neighbour(scene, step)
    land = landscape_of(scene)
    assert land.is_tabu(the_move(step), step.number)
    best = min((land.cost(land.after(number)) for number in range(step.number)), key=land.rank)
    assert step.best_so_far == best
    assert land.rank(step.cost) < land.rank(best)


@claim(steps.AllMovesTabu)
def _all_tabu(scene, step):
    check_neighbour(scene, step)
    assert all(landscape_of(scene).is_tabu(move, step.number) for _, move in options(scene, step))


@claim(steps.MoveAccepted)
def _accepted(scene, step):
    check_neighbour(scene, step)
    check_odds(scene, step.odds, step.cost_before, step.cost)
    assert step.odds.draw <= step.odds.odds


@claim(steps.MoveRejected)
def _rejected(scene, step):
    check_stays(scene, step)
    check_odds(scene, step.odds, step.cost, step.weighing.best_first[0].cost)
    assert step.odds.rise > 0 and step.odds.draw >= step.odds.odds


@claim(steps.VariableStays)
def _variable_stays(scene, step):
    check_stays(scene, step)
    assert all(rank > landscape_of(scene).rank(step.cost) for rank, _ in options(scene, step))


@claim(steps.ClimbEnds)
def _climb_ends(scene, step):
    check_stays(scene, step)
    assert step.weighing.minimum


@claim(steps.Penalising)
def _penalising(scene, step):
    check_stays(scene, step)
    DETAILS[rows.PenaltyList](scene, step.penalties)
    land = landscape_of(scene)
    values, penalties = land.after(step.number), land.penalties(step.number)
    if step.weighing or penalties is None or land.moves(values) is None:
        return
    for feature in step.penalties.features[: step.penalties.raised]:
        for move in (move for x, _ in feature.values for move in land.moves_of(values, x)):
            weight = land.weight(moved(values, move), penalties)
            assert land.rank(weight) >= rank_after(scene, step, step.number)


@claim(steps.MinimumKept)
def _kept(scene, step):
    check_stays(scene, step)
    # Each earlier descent has ended in the move before one of these.
    ends = [numbers_with(scene, why, step.number) for why in (reasons.NEW_HOME, reasons.BACK_HOME)]
    earlier = [rank_after(scene, step, number - 1) for numbers in ends for number in numbers]
    assert all(rank_after(scene, step, step.number) < rank for rank in earlier)


@claim(steps.BackToTheKeptMinimum)
def _back(scene, step):
    check_move(scene, step)
    land = landscape_of(scene)
    kept = numbers_with(scene, reasons.NEW_HOME, step.number)[-1]
    assert land.after(step.number) == land.after(kept)
    assert land.rank(step.cost_before) >= land.rank(step.cost)


def shake_size(scene, number):
    """1 after a new best minimum, and one more after each that is no better, up to 8."""
    kept = numbers_with(scene, reasons.NEW_HOME, number)[-1]
    return sum(back > kept for back in numbers_with(scene, reasons.BACK_HOME, number)) % 8 + 1


@claim(steps.Shake)
def _shake(scene, step):
    check_move(scene, step)
    assert step.random_moves == shake_size(scene, step.number)


@claim(steps.AntArrives)
def _ant(scene, step):
    check_move(scene, step)


@claim(steps.PheromoneLaid)
def _laid(scene, step):
    check_move(scene, step)
    land = landscape_of(scene)
    first = max([-1, *numbers_with(scene, reasons.LAY, step.number)]) + 1
    reached = [land.after(number) for number in range(first, step.number)]
    assert step.values == land.after(step.number) and step.values in reached
    assert land.rank(step.cost) == min(land.rank(land.cost(values)) for values in reached)


@claim(steps.LocalSearchEnds)
def _ends(scene, step):
    land, oracle = landscape_of(scene), scene.oracle
    best = min((rows.MoveCost(move.violation, move.objective) for move in land.made), key=land.rank)
    assert step.has_a_solution == (best.violation == 0)
    starts = reasons.RANDOM_START, reasons.GREEDY_START
    if step.reason == "last climb":
        assert step.climbs == sum(move.reason in starts for move in land.made)
    if step.objective is not None:
        assert land.cost(tuple(scene.after[x.index].min for x in land.model.variables)) == best
        assert step.objective == best.objective
    if step.reason == "best conceivable value" and step.objective is not None:
        better = step.objective + (1 if land.model.objective.maximize else -1)
        assert not oracle.within(scene.declared, better)


# The steps that lead up to a move.


def check_number(scene, step):
    assert step.number == sum(move.position < scene.position for move in landscape_of(scene).made)


@claim(weighing.MoveBegins)
def _begins(scene, step):
    check_number(scene, step)
    land = landscape_of(scene)
    assert step.cost == (land.cost(land.after(step.number - 1)) if step.number else None)


@claim(weighing.ValuesNoted)
def _noted(scene, step):
    assert scene.state.event.values == landscape_of(scene).after(step.number - 1)


@claim(weighing.PhaseBegins)
def _phase(scene, step):
    reason = landscape_of(scene).made[step.number].reason
    assert (step.title == "restart") == (reason in (reasons.RANDOM_START, reasons.GREEDY_START))
    assert (step.title == "reheating") == (method(scene) == "annealing")


@claim(weighing.MovesWeighed, weighing.NoMoveIsBetter)
def _weighed(scene, step):
    check_number(scene, step)
    check_weighing(scene, step)
    assert bool(step.weighing.minimum) == isinstance(step, weighing.NoMoveIsBetter)


@claim(weighing.ValueAssigned)
def _assigned(scene, step):
    assert list(scene.after[step.variable]) == [step.value]
    assert landscape_of(scene).after(step.number)[step.variable] == step.value


@claim(weighing.MoveRowSet)
def _row_set(scene, step):
    check_number(scene, step)
    assert scene.state.row(type(step.row)) == step.row


@detail(rows.CandidateMoves)
def _candidates(scene, row):
    land = landscape_of(scene)
    ranks = [land.rank(move.cost) for move in row.best_first]
    assert ranks == sorted(ranks)


@detail(rows.CurrentViolations)
def _violations(scene, row):
    land = landscape_of(scene)
    values = land.after(scene.step.number)
    broken = {each.index for each in land.model.constraints if not each.condition.value(values)}
    listed = {each.constraint for each in row.violated}
    # The trace lists at most so many.
    assert listed == broken if len(row.violated) < 200 else listed <= broken


@detail(rows.TabuList)
def _tabu(scene, row):
    listed = {(x, value): left for x, value, left in row.entries}
    assert listed == landscape_of(scene).tabu(scene.step.number)


@detail(rows.AnnealingOdds)
def _odds(scene, row):
    weighed = scene.step.weighing
    check_odds(
        scene, row, weighed.staying, [weighed.staying, *(m.cost for m in weighed.best_first)][-1]
    )


@detail(rows.PenaltyList)
def _penalties(scene, row):
    land = landscape_of(scene)
    values = land.after(scene.step.number)
    for feature in row.features[: row.raised]:
        assert all(values[x] == value for x, value in feature.values)
        if feature.cause >= 0:
            assert not land.model.constraints[feature.cause].condition.value(values)
        else:
            assert land.cost(values).violation == 0


@detail(rows.ShakeSize)
def _shake_size(scene, row):
    assert row.random_moves == shake_size(scene, scene.step.number)


@detail(rows.PheromoneLevels)
def _pheromones(scene, row):
    """Under a tree search, the trace does not tell which ant has laid it."""
    updates = scene.trace.events.within(0, scene.position, events.TableUpdate)
    earlier = [each.row for each in updates if each.table == row.name]
    before = earlier[-1] if earlier else rows.PheromoneLevels(rows.FULL_PHEROMONE, ())
    share = scene.trace.header.options["evaporation"] / 100
    assert row.usual == pytest.approx(max(before.usual * (1 - share), 10), abs=1)
    if not scene.trace.header.has_moves:
        return
    laid = set(enumerate(landscape_of(scene).after(scene.step.number)))
    old = {(x, value): level for x, value, level in before.others}
    assert laid <= {(x, value) for x, value, _ in row.others}
    for x, value, level in row.others:
        faded = max(old.get((x, value), before.usual) * (1 - share), 10)
        added = share * rows.FULL_PHEROMONE if (x, value) in laid else 0
        assert level == pytest.approx(min(faded + added, rows.FULL_PHEROMONE), abs=1)
