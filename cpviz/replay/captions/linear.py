"""Captions for branch and bound on linear relaxations."""

from collections.abc import Callable

from cpviz.replay.captions.search import here
from cpviz.replay.moment import Moment
from cpviz.replay.relaxation import decimal, relaxed
from cpviz.trace import events as ev
from cpviz.words import listing


def _reach(moment: Moment) -> str:
    optimum = relaxed(moment)
    if not (optimum and moment.replay.model.objective):
        return "is feasible"
    return f"reaches {moment.names.objective} {decimal(optimum.objective)}"


def _at(moment: Moment) -> str:
    return "At the root" if len(moment.levels) == 1 else f"With {here(moment)}"


def _solved(moment: Moment) -> str:
    optimum = relaxed(moment)
    values = enumerate(optimum.values if optimum else [])
    point = listing((f"{moment.names.variable(x)} = {decimal(v)}" for x, v in values), most=6)
    return f"The relaxation {_reach(moment)}, at {point or 'its only point'}."


def _branch(moment: Moment) -> str:
    optimum, x = relaxed(moment), moment.event.a
    value = optimum.values[x] if optimum else 0
    fault = "is no value of its domain" if value == round(value) else "is fractional"
    return (
        f"{_at(moment)}, the relaxation {_reach(moment)}, but {moment.names.variable(x)} = "
        f"{decimal(value)} {fault}, so the node stays open."
    )


def _fail(moment: Moment) -> str:
    if moment.event.a == ev.BY_RELAXATION:
        return f"{_at(moment)}, the relaxation is infeasible, so the node is closed."
    best = moment.trace.landmarks.b[moment.trace.landmarks.solutions(moment.position)[-1]]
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
