"""Captions for branch and bound on linear relaxations."""

from functools import singledispatch

from cpviz.replay.presenters.lp.relaxation import noted_at, relaxed, unconfirmed, unrounded
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records import events
from cpviz.trace.records.notes import Doubt, Unconfirmed
from cpviz.words import capital, listing

_DOUBTS = {
    Doubt.NO_ANSWER: "floating point gives no answer for the relaxation",
    Doubt.SEEMS_INFEASIBLE: "the relaxation looks infeasible in floating point, "
    "but an exact check does not confirm it",
    Doubt.SEEMS_A_SOLUTION: "the relaxation's optimum looks integral in floating point, "
    "but in whole numbers it breaks a constraint",
    Doubt.SEEMS_OPTIMAL: "the relaxation's optimum looks integral in floating point, "
    "but an exact check does not rule out a better solution",
    Doubt.SEEMS_WORSE: "an exact check does not confirm the bound that floating point gives",
}


def _reach(state: ReplayState) -> str:
    optimum = relaxed(state)
    if not (optimum and state.replay.model.objective):
        return "is feasible"
    return f"reaches {state.names.objective} {unrounded(optimum.objective)}"


def _at(state: ReplayState) -> str:
    return "At the root" if state.is_root else f"With {state.names.node(state.node)}"


def _doubt(state: ReplayState, proved: Unconfirmed) -> str:
    if not state.replay.model.objective:
        return f"{_DOUBTS[proved.doubt]}."
    return f"{_DOUBTS[proved.doubt]}. It is proved only that {_no_better(state, proved)}."


def _no_better(state: ReplayState, proved: Unconfirmed) -> str:
    return f"{state.names.objective} is no better than {proved.bound}"


@singledispatch
def caption(event: events.Event, state: ReplayState) -> str:
    return ""


@caption.register
def _solved(event: events.Note, state: ReplayState) -> str:
    if proved := unconfirmed(state):
        return capital(_doubt(state, proved))
    optimum = relaxed(state)
    values = enumerate(optimum.values if optimum else [])
    point = listing((f"{state.names.variable(x)} = {unrounded(v)}" for x, v in values), most=6)
    # The next note may say that this is not borne out.
    is_in_doubt = noted_at(state.trace, state.node, state.position + 1, Unconfirmed)
    subject = "In floating point, the relaxation" if is_in_doubt else "The relaxation"
    return f"{subject} {_reach(state)}, at {point or 'its only point'}."


@caption.register
def _branch(event: events.Branch, state: ReplayState) -> str:
    optimum, name = relaxed(state), state.names.variable(event.variable)
    if proved := unconfirmed(state):
        return f"{_at(state)}, {_doubt(state, proved)} The node stays open, to divide on {name}."
    value = optimum.values[event.variable] if optimum else 0
    fault = "is no value of its domain" if value == round(value) else "is fractional"
    return (
        f"{_at(state)}, the relaxation {_reach(state)}, but {name} = {unrounded(value)} {fault}, "
        "so the node stays open."
    )


@caption.register
def _fail(event: events.Fail, state: ReplayState) -> str:
    incumbent = state.trace.landmarks.latest_solution(state.position)
    if event.cause == codes.BY_RELAXATION or incumbent is None:
        return f"{_at(state)}, the relaxation is infeasible, so the node is closed."
    optimum, goal, best = relaxed(state), state.replay.model.objective, incumbent.objective
    direction = 1 if goal and goal.maximize else -1
    if not optimum or direction * (optimum.objective - best) >= 1:
        return (
            f"{_at(state)}, an exact bound shows that nothing here beats {best}, "
            "so the node is bounded."
        )
    return (
        f"{_at(state)}, the relaxation {_reach(state)}. "
        f"No whole number up to there beats {best}, so the node is bounded."
    )


@caption.register
def _solution(event: events.SolutionFound, state: ReplayState) -> str:
    sentence = f"{_at(state)}, the relaxation's optimum is integral: a solution"
    if state.replay.model.objective:
        sentence += f", the best so far, with {state.names.objective} {event.objective}"
    return f"{sentence}."


@caption.register
def _resume(event: events.Resume, state: ReplayState) -> str:
    name = "the root" if state.is_root else state.names.node(state.node)
    if proved := unconfirmed(state):
        known = f", where {_no_better(state, proved)}" if state.replay.model.objective else ""
        return f"The next open node is {name}{known}."
    return f"The next open node is {name}, whose relaxation {_reach(state)}."


@caption.register
def _open_nodes(event: events.TableUpdate, state: ReplayState) -> str:
    verb = "joins" if event.row else "leaves"
    name = state.names.node(event.key)
    return f"{'The root' if name == 'root' else name} {verb} the open nodes."


@caption.register
def _skip(event: events.Skip, state: ReplayState) -> str:
    return f"The node is closed undivided: {event.reason}."


@caption.register
def _value(event: events.Fix, state: ReplayState) -> str:
    return f"The optimum has {state.names.assignment(event.variable, event.value)}."
