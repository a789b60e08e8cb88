"""Captions for a local search: above all, why this move was made."""

from functools import singledispatch

from cpviz.replay.presenters.local_search.moves import MoveDetails
from cpviz.replay.presenters.tree_search import steps as tree_search
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import reasons
from cpviz.trace.records import events, rows
from cpviz.trace.records.notes import MILLION
from cpviz.words import capital, count, listing

_NEW_BEGINNINGS = {
    "restart": "The search restarts.",
    "reheating": "It has frozen, and is heated again.",
}


def cost_text(state: ReplayState, cost: rows.MoveCost) -> str:
    violation = f"violation {cost.violation:,}"
    if not state.replay.model.objective:
        return violation
    objective = f"{state.names.objective} {cost.objective}"
    return f"{violation} and {objective}" if cost.violation else objective


def feature_text(state: ReplayState, feature: rows.PenalisedFeature) -> str:
    return ", ".join(state.names.assignment(x, value) for x, value in feature.values) or "always"


def percent(millionths: int) -> str:
    return f"{100 * millionths / MILLION:.3g}%" if millionths >= MILLION / 10**4 else "under 0.01%"


def _with_penalties(move: MoveDetails) -> str:
    return ", with the penalties" if move.has_penalties else ""


def _what(state: ReplayState) -> str:
    names, changes = state.names, state.node_changes
    if not changes:
        return "Nothing can change"
    if len(changes) == 1:
        x, old, new = changes[0].variable, changes[0].before.min, changes[0].after.min
        return f"{names.variable(x)} goes from {names.value(x, old)} to {names.value(x, new)}"
    if len(changes) == 2:
        return f"{listing(names.variable(c.variable) for c in changes)} swap their values"
    first, second = (names.assignment(c.variable, c.after.min) for c in changes[:2])
    return f"{first} and {second} turn {len(changes) - 1} places of the trip around"


def _effect(state: ReplayState, move: MoveDetails) -> str:
    before, after = move.before or move.after, move.after
    name, old, new = "violation", before.violation, after.violation
    if old == new and state.replay.model.objective:
        name, old, new = state.names.objective, before.objective, after.objective
    if old == new:
        return f"{name} stays at {new}"
    return f"{name} {'rises' if new > old else 'falls'} from {old} to {new}"


def _why(state: ReplayState, move: MoveDetails) -> str:
    """For a single move of the neighbourhood."""
    moves = count(move.weighed.weighed if move.weighed else 0, "move")
    match move.reason:
        case reasons.BEST if move.stuck and move.stuck.plateau:
            return f"none of {moves} is better, and this one is no worse"
        case reasons.BEST if move.stuck:
            return f"none of {moves} is better, and this is the least bad"
        case reasons.BEST:
            return f"that is the best of {moves}{_with_penalties(move)}"
        case reasons.SIDEWAYS:
            return f"none of {moves} is better, so it steps along the plateau"
        case reasons.REPAIR:
            return f"that is the best of its {moves}{_with_penalties(move)}"
        case reasons.RANDOM_WALK:
            return "this move is left to chance"
        case reasons.ALLOWED if move.stuck:
            return "no move is better, and this is the least bad that is not tabu"
        case reasons.ALLOWED:
            return "that is the best move that is not tabu"
        case reasons.ASPIRATION:
            return "that is tabu, but it beats the best so far"
        case reasons.ALL_TABU:
            return "every move is tabu, so chance picks one"
        case reasons.LUCKY:
            return f"that is worse, but {_odds(state)}, and the draw is for it"
    return "a random move that is no worse is always made"


def _odds(state: ReplayState) -> str:
    row = state.row(rows.AnnealingOdds)
    assert row
    return f"at temperature {row.temperature / MILLION:.3g} its odds are {percent(row.odds)}"


def _penalising(state: ReplayState) -> str:
    row = state.row(rows.PenaltyList)
    if not (row and row.raised):
        return "Nothing is left to penalise."
    feature = row.features[0]
    target = feature_text(state, feature)
    if feature.cause >= 0:
        target += f", which violates {state.names.quoted(feature.cause)}"
    if row.raised > 1:
        target += f", and on {row.raised - 1:,} more"
    return f"The search is stuck, so a penalty of {row.amount} goes on {target}."


def _minimum(move: MoveDetails) -> str:
    if move.stuck is None or not move.stuck.certain:
        return "None of the moves that were sampled is better"
    if move.stuck.plateau:
        return "This is a local minimum on a plateau: some moves are as good, and none is better"
    return "This is a local minimum: every move is worse"


@singledispatch
def caption(event: events.Event, state: ReplayState) -> str:
    return ""


@caption.register
def _move(event: events.MoveMade, state: ReplayState) -> str:
    move, names = state.derived(MoveDetails), state.names
    cost = cost_text(state, move.after)
    match move.reason:
        case reasons.RANDOM_START | reasons.GREEDY_START:
            way = "random" if move.reason == reasons.RANDOM_START else "greedy"
            again = " again" if move.number else ""
            return f"The search starts{again} from a {way} assignment, with {cost}."
        case reasons.ANT:
            return f"An ant has drawn a value for each variable, and arrives at {cost}."
        case reasons.LAY:
            return f"The best ant of the round, with {cost}, lays pheromone on its values."
        case reasons.SHAKE if shake := state.row(rows.ShakeSize):
            return f"A shake of {count(shake.random_moves, 'random move')} leads to {cost}."
        case reasons.NEW_HOME:
            return f"With {cost}, this is the best minimum so far, and is kept."
        case reasons.BACK_HOME:
            return (
                f"That minimum is no better than the one kept, so the search goes back to {cost}."
            )
        case reasons.STUCK:
            return f"{_minimum(move)}, so the climb ends, with {cost}."
        case reasons.KEEP if move.candidates:
            name = names.variable(move.candidates[0].variable)
            return f"Each move of {name} would make things worse, so it stays."
        case reasons.KEEP:
            return "The variable that was picked has no move."
        case reasons.REJECTED:
            target = listing(names.assignment(c.variable, c.value) for c in move.candidates)
            return (
                f"A move to {target} would lead to {cost_text(state, move.candidates[0].cost)}. "
                f"{capital(_odds(state))}, and the draw is against it."
            )
        case reasons.LEARN:
            return _penalising(state)
    return f"{_what(state)}: {_why(state, move)}. {capital(_effect(state, move))}."


@caption.register
def _stuck(event: events.Stuck, state: ReplayState) -> str:
    move = state.derived(MoveDetails)
    return f"{_minimum(move)}{_with_penalties(move)}."


@caption.register
def _enter(event: events.Enter, state: ReplayState) -> str:
    before = state.derived(MoveDetails).before
    if before is None:
        return "A local search needs a value for every variable before it can begin."
    return f"Move {state.node:,} begins at {cost_text(state, before)}."


@caption.register
def _assign(event: events.Assign, state: ReplayState) -> str:
    names, x = state.names, event.variable
    return f"{names.variable(x)} becomes {names.value(x, event.value)}."


@caption.register
def _table_update(event: events.TableUpdate, state: ReplayState) -> str:
    names = state.names
    match row := event.row:
        case rows.CandidateMoves(best_first=()):
            return "There is no move to weigh."
        case rows.CandidateMoves():
            cost = cost_text(state, row.best_first[0].cost)
            cost += _with_penalties(state.derived(MoveDetails))
            if row.weighed == 1:
                return f"One move is weighed. It would lead to {cost}."
            return f"{row.weighed:,} moves are weighed. The best would lead to {cost}."
        case rows.CurrentViolations():
            broken = dict.fromkeys(names.quoted(each.constraint) for each in row.violated)
            return f"Now violated: {listing(broken, most=4) or 'nothing'}."
        case rows.TabuList():
            entries = [names.assignment(entry.variable, entry.value) for entry in row.entries]
            return f"Tabu for now: {listing(entries, most=5) or 'nothing'}."
        case rows.AnnealingOdds():
            return f"The move would add {row.rise} to the cost: {_odds(state)}."
        case rows.PenaltyList():
            return _penalising(state)
        case rows.ShakeSize():
            return f"The next shake makes {count(row.random_moves, 'random move')}."
    return ""


@caption.register
def _iteration(event: events.Iteration, state: ReplayState) -> str:
    return _NEW_BEGINNINGS.get(event.title, f"{capital(event.title)} begins.")


@caption.register
def _snapshot(event: events.Snapshot, state: ReplayState) -> str:
    return "Nothing changes: the trace notes all values, so that seeking is quick."


@caption.register
def _end(event: events.End, state: ReplayState) -> str:
    summary, ended = state.trace.summary, capital(tree_search.outcome(state.trace))
    if summary.solution is None:
        return f"{ended}, with no solution. That does not prove that there is none."
    if summary.objective is None:
        return "No constraint is violated, so the search ends with this solution."
    best = f"{state.names.objective} {summary.objective}"
    return f"{ended}. The best solution, with {best}, is shown; it is not proved optimal."
