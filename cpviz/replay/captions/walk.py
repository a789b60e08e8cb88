"""Captions for a local search: above all, why this move was made."""

from collections.abc import Callable

from cpviz.replay.captions import search
from cpviz.replay.state.replay_state import ReplayState
from cpviz.replay.walk import Cost, Feature, MoveDetails
from cpviz.trace import codes, reasons, tables
from cpviz.trace.rules import PRECISION
from cpviz.words import capital, count, listing


def cost_text(state: ReplayState, cost: Cost) -> str:
    parts = [f"violation {cost.violation:,}"] * bool(
        cost.violation or not state.replay.model.objective
    )
    if state.replay.model.objective:
        parts.append(f"{state.names.objective} {cost.objective}")
    return " and ".join(parts)


def feature_text(state: ReplayState, feature: Feature) -> str:
    return ", ".join(state.names.decision(x, codes.EQUAL, v) for x, v in feature.values) or "always"


def percent(share: int) -> str:
    """Of `PRECISION`."""
    return f"{100 * share / PRECISION:.3g}%" if share >= PRECISION / 10**4 else "under 0.01%"


def _what(state: ReplayState) -> str:
    names, changes = state.names, state.node_changes
    if len(changes) == 1:
        x, old, new = changes[0].variable, changes[0].before.min, changes[0].after.min
        return f"{names.variable(x)} goes from {names.value(x, old)} to {names.value(x, new)}"
    if len(changes) == 2:
        return f"{listing(names.variable(c.variable) for c in changes)} swap their values"
    if not changes:
        return "Nothing can change"
    first, second = (names.decision(c.variable, codes.EQUAL, c.after.min) for c in changes[:2])
    return f"{first} and {second} turn {len(changes) - 1} places of the trip around"


def _effect(state: ReplayState, stride: MoveDetails) -> str:
    before, after = stride.before or stride.after, stride.after
    name, old, new = "violation", before.violation, after.violation
    if old == new and state.replay.model.objective:
        name, old, new = state.names.objective, before.objective, after.objective
    if old == new:
        return f"{name} stays at {new}"
    return f"{name} {'rises' if new > old else 'falls'} from {old} to {new}"


def _why(state: ReplayState, stride: MoveDetails) -> str:
    """For a single move of the neighbourhood."""
    moves = count(stride.weighed[0] if stride.weighed else 0, "move")
    penalised = ", with the penalties" * bool(stride.row(tables.PENALTIES))
    match stride.reason:
        case reasons.BEST if stride.stuck and stride.stuck.a:
            return f"none of {moves} is better, and this one is no worse"
        case reasons.BEST if stride.stuck:
            return f"none of {moves} is better, and this is the least bad"
        case reasons.BEST:
            return f"that is the best of {moves}{penalised}"
        case reasons.SIDEWAYS:
            return f"none of {moves} is better, so it steps along the plateau"
        case reasons.REPAIR:
            return f"that is the best of its {moves}{penalised}"
        case reasons.RANDOM_WALK:
            return "this move is left to chance"
        case reasons.ALLOWED if stride.stuck:
            return "no move is better, and this is the least bad that is not tabu"
        case reasons.ALLOWED:
            return "that is the best move that is not tabu"
        case reasons.ASPIRATION:
            return "that is tabu, but it beats the best so far"
        case reasons.ALL_TABU:
            return "every move is tabu, so chance picks one"
        case reasons.LUCKY:
            return f"that is worse, but {_odds(stride)}, and the draw is for it"
    return "a random move that is no worse is always made"


def _odds(stride: MoveDetails) -> str:
    _, temperature, odds, _ = stride.row(tables.TEMPERATURE)
    return f"at temperature {temperature / PRECISION:.3g} its odds are {percent(odds)}"


def _learning(state: ReplayState, stride: MoveDetails) -> str:
    raised, amount = stride.row(tables.PENALTIES)[:2]
    if not raised:
        return "Nothing is left to penalise."
    feature = stride.features[0]
    first = feature_text(state, feature)
    first += f", which violates {state.names.quoted(feature.cause)}" * (feature.cause >= 0)
    others = f", and on {raised - 1:,} more" * (raised > 1)
    return f"The search is stuck, so a penalty of {amount} goes on {first}{others}."


def _move(state: ReplayState) -> str:
    stride = state.stride
    assert stride is not None
    cost, names = cost_text(state, stride.after), state.names
    match stride.reason:
        case reasons.RANDOM_START | reasons.GREEDY_START:
            way, again = stride.reason.split()[0], " again" * bool(stride.number)
            return f"The search starts{again} from a {way} assignment, with {cost}."
        case reasons.ANT:
            return f"An ant has drawn a value for each variable, and arrives at {cost}."
        case reasons.LAY:
            return f"The best ant of the round, with {cost}, lays pheromone on its values."
        case reasons.SHAKE:
            moves = count(stride.row(tables.NEIGHBOURHOOD)[0], "random move")
            return f"A shake of {moves} leads to {cost}."
        case reasons.NEW_HOME:
            return f"With {cost}, this is the best minimum so far, and is kept."
        case reasons.BACK_HOME:
            return (
                f"That minimum is no better than the one kept, so the search goes back to {cost}."
            )
        case reasons.STUCK:
            return f"{_minimum(stride)}, so the climb ends, with {cost}."
        case reasons.KEEP if stride.candidates:
            name = names.variable(stride.candidates[0].variable)
            return f"Each move of {name} would make things worse, so it stays."
        case reasons.KEEP:
            return "The variable that was picked has no move."
        case reasons.REJECTED:
            move = listing(
                names.decision(x, codes.EQUAL, value) for x, value, *_ in stride.candidates
            )
            return (
                f"A move to {move} would lead to {cost_text(state, stride.candidates[0].cost)}. "
                f"{capital(_odds(stride))}, and the draw is against it."
            )
        case reasons.LEARN:
            return _learning(state, stride)
    return f"{_what(state)}: {_why(state, stride)}. {capital(_effect(state, stride))}."


def _minimum(stride: MoveDetails) -> str:
    if stride.stuck is None or not stride.stuck.b:
        return "None of the moves that were sampled is better"
    if stride.stuck.a:
        return "This is a local minimum on a plateau: some moves are as good, and none is better"
    return "This is a local minimum: every move is worse"


def _stuck(state: ReplayState) -> str:
    assert state.stride is not None
    penalised = ", with the penalties" * bool(state.stride.row(tables.PENALTIES))
    return f"{_minimum(state.stride)}{penalised}."


def _enter(state: ReplayState) -> str:
    assert state.stride is not None
    if state.stride.before is None:
        return "A local search needs a value for every variable before it can begin."
    return f"Move {state.node:,} begins at {cost_text(state, state.stride.before)}."


def _assign(state: ReplayState) -> str:
    _, _, x, value, _, _ = state.event
    return f"{state.names.variable(x)} becomes {state.names.value(x, value)}."


def _data(state: ReplayState) -> str:
    stride, row = state.stride, state.event.payload
    assert stride is not None
    match state.names.string(state.event.a):
        case tables.CANDIDATES if not stride.candidates:
            return "There is no move to weigh."
        case tables.CANDIDATES:
            cost = cost_text(state, stride.candidates[0].cost)
            cost += ", with the penalties" * bool(stride.row(tables.PENALTIES))
            if row[0] == 1:
                return f"One move is weighed. It would lead to {cost}."
            return f"{row[0]:,} moves are weighed. The best would lead to {cost}."
        case tables.CONFLICTS:
            broken = dict.fromkeys(state.names.quoted(c.constraint) for c in stride.conflicts)
            return f"Now violated: {listing(broken, most=4) or 'nothing'}."
        case tables.TABU:
            marks = [
                state.names.decision(row[at], codes.EQUAL, row[at + 1])
                for at in range(0, len(row), 3)
            ]
            return f"Tabu for now: {listing(marks, most=5) or 'nothing'}."
        case tables.TEMPERATURE:
            return f"The move would add {row[0]} to the cost: {_odds(stride)}."
        case tables.PENALTIES:
            return _learning(state, stride)
        case tables.NEIGHBOURHOOD:
            return f"The next shake makes {count(row[0], 'random move')}."
    return PHEROMONES


def _iteration(state: ReplayState) -> str:
    title = state.names.string(state.event.b)
    known = {"restart": "The search restarts.", "reheating": "It has frozen, and is heated again."}
    return known.get(title, f"{capital(title)} begins.")


def _end(state: ReplayState) -> str:
    summary, ended = state.trace.summary, capital(search.outcome(state.trace))
    if summary.solution is None:
        return f"{ended}, with no solution. That does not prove that there is none."
    if summary.objective is None:
        return "No constraint is violated, so the search ends with this solution."
    best = f"{state.names.objective} {summary.objective}"
    return f"{ended}. The best solution, with {best}, is shown; it is not proved optimal."


PHEROMONES = "All pheromone evaporates a little, and the best ant of the round lays more."
WRITERS: dict[int, Callable[[ReplayState], str]] = {
    codes.ENTER: _enter,
    codes.ASSIGN: _assign,
    codes.MOVE: _move,
    codes.STUCK: _stuck,
    codes.DATA: _data,
    codes.ITERATION: _iteration,
    codes.END: _end,
    codes.SNAPSHOT: lambda _: (
        "Nothing changes: the trace notes all values, so that seeking is quick."
    ),
}
