"""Captions for branch and bound on linear relaxations."""

from collections.abc import Callable

from cpviz.replay.captions.search import here
from cpviz.replay.relaxation import Unconfirmed, relaxed, unconfirmed, unconfirmed_at, unrounded
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, rules
from cpviz.words import capital, listing

_DOUBTS = {
    rules.NO_ANSWER: "floating point gives no answer for the relaxation",
    rules.SEEMS_INFEASIBLE: "the relaxation looks infeasible in floating point, "
    "but an exact check does not confirm it",
    rules.SEEMS_A_SOLUTION: "the relaxation's optimum looks integral in floating point, "
    "but in whole numbers it breaks a constraint",
    rules.SEEMS_OPTIMAL: "the relaxation's optimum looks integral in floating point, "
    "but an exact check does not rule out a better solution",
    rules.SEEMS_WORSE: "an exact check does not confirm the bound that floating point gives",
}


def _reach(state: ReplayState) -> str:
    optimum = relaxed(state)
    if not (optimum and state.replay.model.objective):
        return "is feasible"
    return f"reaches {state.names.objective} {unrounded(optimum.objective)}"


def _at(state: ReplayState) -> str:
    return "At the root" if len(state.levels) == 1 else f"With {here(state)}"


def _doubt(state: ReplayState, proved: Unconfirmed) -> str:
    doubt = _DOUBTS.get(proved.doubt, "the relaxation is in doubt")
    if not state.replay.model.objective:
        return f"{doubt}."
    return f"{doubt}. It is proved only that {_no_better(state, proved)}."


def _no_better(state: ReplayState, proved: Unconfirmed) -> str:
    return f"{state.names.objective} is no better than {proved.bound}"


def _solved(state: ReplayState) -> str:
    if proved := unconfirmed(state):
        return capital(_doubt(state, proved))
    optimum = relaxed(state)
    values = enumerate(optimum.values if optimum else [])
    point = listing((f"{state.names.variable(x)} = {unrounded(v)}" for x, v in values), most=6)
    # The next note may say that this is not borne out.
    is_in_doubt = unconfirmed_at(state.trace, state.node, state.position + 1)
    subject = "In floating point, the relaxation" if is_in_doubt else "The relaxation"
    return f"{subject} {_reach(state)}, at {point or 'its only point'}."


def _branch(state: ReplayState) -> str:
    optimum, x = relaxed(state), state.event.a
    if proved := unconfirmed(state):
        name = state.names.variable(x)
        return f"{_at(state)}, {_doubt(state, proved)} The node stays open, to divide on {name}."
    value = optimum.values[x] if optimum else 0
    fault = "is no value of its domain" if value == round(value) else "is fractional"
    return (
        f"{_at(state)}, the relaxation {_reach(state)}, but {state.names.variable(x)} = "
        f"{unrounded(value)} {fault}, so the node stays open."
    )


def _fail(state: ReplayState) -> str:
    if state.event.a == codes.BY_RELAXATION:
        return f"{_at(state)}, the relaxation is infeasible, so the node is closed."
    best = state.trace.landmarks.b[state.trace.landmarks.solutions(state.position)[-1]]
    optimum, goal = relaxed(state), state.replay.model.objective
    lead = 1 if goal and goal.maximize else -1
    if not optimum or lead * (optimum.objective - best) >= 1:
        return (
            f"{_at(state)}, an exact bound shows that nothing here beats {best}, "
            "so the node is bounded."
        )
    return (
        f"{_at(state)}, the relaxation {_reach(state)}. "
        f"No whole number up to there beats {best}, so the node is bounded."
    )


def _solution(state: ReplayState) -> str:
    best = f", the best so far, with {state.names.objective} {state.event.b}" * bool(
        state.replay.model.objective
    )
    return f"{_at(state)}, the relaxation's optimum is integral: a solution{best}."


def _resume(state: ReplayState) -> str:
    name = "the root" if len(state.levels) == 1 else here(state)
    if proved := unconfirmed(state):
        known = f", where {_no_better(state, proved)}" if state.replay.model.objective else ""
        return f"The next open node is {name}{known}."
    return f"The next open node is {name}, whose relaxation {_reach(state)}."


def _data(state: ReplayState) -> str:
    verb = "joins" if state.event.payload else "leaves"
    name = state.names.node(state.event.b)
    return f"{'The root' if name == 'root' else name} {verb} the open nodes."


WRITERS: dict[int, Callable[[ReplayState], str]] = {
    codes.NOTE: _solved,
    codes.BRANCH: _branch,
    codes.FAIL: _fail,
    codes.SOLUTION: _solution,
    codes.RESUME: _resume,
    codes.DATA: _data,
    codes.SKIP: lambda state: f"The node is closed undivided: {state.names.string(state.event.c)}.",
    codes.FIX: lambda state: (
        f"The optimum has {state.names.decision(state.event.a, codes.EQUAL, state.event.b)}."
    ),
}
