"""Captions for branch and bound on linear relaxations."""

from collections.abc import Callable

from cpviz.replay.captions.search import here
from cpviz.replay.moment import Moment
from cpviz.replay.relaxation import Unconfirmed, relaxed, unconfirmed, unconfirmed_at, unrounded
from cpviz.trace import events as ev
from cpviz.trace import rules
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


def _reach(moment: Moment) -> str:
    optimum = relaxed(moment)
    if not (optimum and moment.replay.model.objective):
        return "is feasible"
    return f"reaches {moment.names.objective} {unrounded(optimum.objective)}"


def _at(moment: Moment) -> str:
    return "At the root" if len(moment.levels) == 1 else f"With {here(moment)}"


def _doubt(moment: Moment, proved: Unconfirmed) -> str:
    doubt = _DOUBTS.get(proved.doubt, "the relaxation is in doubt")
    if not moment.replay.model.objective:
        return f"{doubt}."
    return f"{doubt}. It is proved only that {_no_better(moment, proved)}."


def _no_better(moment: Moment, proved: Unconfirmed) -> str:
    return f"{moment.names.objective} is no better than {proved.bound}"


def _solved(moment: Moment) -> str:
    if proved := unconfirmed(moment):
        return capital(_doubt(moment, proved))
    optimum = relaxed(moment)
    values = enumerate(optimum.values if optimum else [])
    point = listing((f"{moment.names.variable(x)} = {unrounded(v)}" for x, v in values), most=6)
    # The next note may say that this is not borne out.
    is_in_doubt = unconfirmed_at(moment.trace, moment.node, moment.position + 1)
    subject = "In floating point, the relaxation" if is_in_doubt else "The relaxation"
    return f"{subject} {_reach(moment)}, at {point or 'its only point'}."


def _branch(moment: Moment) -> str:
    optimum, x = relaxed(moment), moment.event.a
    if proved := unconfirmed(moment):
        name = moment.names.variable(x)
        return f"{_at(moment)}, {_doubt(moment, proved)} The node stays open, to divide on {name}."
    value = optimum.values[x] if optimum else 0
    fault = "is no value of its domain" if value == round(value) else "is fractional"
    return (
        f"{_at(moment)}, the relaxation {_reach(moment)}, but {moment.names.variable(x)} = "
        f"{unrounded(value)} {fault}, so the node stays open."
    )


def _fail(moment: Moment) -> str:
    if moment.event.a == ev.BY_RELAXATION:
        return f"{_at(moment)}, the relaxation is infeasible, so the node is closed."
    best = moment.trace.landmarks.b[moment.trace.landmarks.solutions(moment.position)[-1]]
    optimum, goal = relaxed(moment), moment.replay.model.objective
    lead = 1 if goal and goal.maximize else -1
    if not optimum or lead * (optimum.objective - best) >= 1:
        return (
            f"{_at(moment)}, an exact bound shows that nothing here beats {best}, "
            "so the node is bounded."
        )
    return (
        f"{_at(moment)}, the relaxation {_reach(moment)}. "
        f"No whole number up to there beats {best}, so the node is bounded."
    )


def _solution(moment: Moment) -> str:
    best = f", the best so far, with {moment.names.objective} {moment.event.b}" * bool(
        moment.replay.model.objective
    )
    return f"{_at(moment)}, the relaxation's optimum is integral: a solution{best}."


def _resume(moment: Moment) -> str:
    name = "the root" if len(moment.levels) == 1 else here(moment)
    if proved := unconfirmed(moment):
        known = f", where {_no_better(moment, proved)}" if moment.replay.model.objective else ""
        return f"The next open node is {name}{known}."
    return f"The next open node is {name}, whose relaxation {_reach(moment)}."


def _data(moment: Moment) -> str:
    verb = "joins" if moment.event.payload else "leaves"
    name = moment.names.node(moment.event.b)
    return f"{'The root' if name == 'root' else name} {verb} the open nodes."


WRITERS: dict[int, Callable[[Moment], str]] = {
    ev.NOTE: _solved,
    ev.BRANCH: _branch,
    ev.FAIL: _fail,
    ev.SOLUTION: _solution,
    ev.RESUME: _resume,
    ev.DATA: _data,
    ev.SKIP: lambda moment: f"The node is closed undivided: {moment.names.string(moment.event.c)}.",
    ev.FIX: lambda moment: (
        f"The optimum has {moment.names.decision(moment.event.a, ev.EQUAL, moment.event.b)}."
    ),
}
