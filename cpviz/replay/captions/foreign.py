"""Captions for another solver's run, which tells what it did and seldom why."""

from collections.abc import Callable

from cpviz.replay.captions.search import outcome
from cpviz.replay.moment import Moment
from cpviz.replay.names import label_parts
from cpviz.trace import events as ev
from cpviz.trace import rules
from cpviz.words import capital, count, shorten


def _label(moment: Moment, node: int) -> str:
    is_root = moment.trace.nodes.parent[node] == ev.NONE
    return "the root" if is_root else shorten(moment.names.node(node), 80)


def _here(moment: Moment) -> str:
    return _label(moment, moment.node)


def _enter(moment: Moment) -> str:
    if moment.event.b == ev.NONE:
        return f"The solver starts{' again' * bool(moment.event.a)} at the root."
    return f"The solver tries {_here(moment)}, at depth {moment.event.c}."


def _branch(moment: Moment) -> str:
    ways = f" {count(moment.event.b, 'way')}" * bool(moment.event.b)
    when = "At" if len(moment.levels) == 1 else "After"
    return f"{when} {_here(moment)}, the solver branches{ways}."


def _fail(moment: Moment) -> str:
    nogood = moment.report.get(rules.NOGOOD)
    learnt = f" The solver learns: {shorten(nogood_text(nogood), 160)}." if nogood else ""
    return f"{'The root' if len(moment.levels) == 1 else _here(moment)} fails.{learnt}"


def _note(moment: Moment) -> str:
    what = "a nogood" if moment.names.string(moment.event.a) == rules.NOGOOD else "a report"
    return f"The solver sends {what} with {_here(moment)}."


def _skip(moment: Moment) -> str:
    skipped = moment.names.node(moment.trace.nodes.begun_by(moment.position) - 1)
    return f"The solver skips {shorten(skipped, 80)}, below {_label(moment, moment.event.a)}."


def _backjump(moment: Moment) -> str:
    return f"The solver jumps back to {_label(moment, moment.event.b)}, over what it has skipped."


def _end(moment: Moment) -> str:
    stats = moment.trace.summary.stats
    if not stats.nodes:
        return "The run is empty: the solver sent no node. It may have failed before any search."
    found = count(stats.solutions, "solution") if stats.solutions else "no solution"
    return f"{capital(outcome(moment.trace))}, with {found}."


def nogood_text(nogood: str) -> str:
    """Chuffed sends the literals of a clause with only spaces between them."""
    literals = nogood.split()
    return " or ".join(literals) if all(map(label_parts, literals)) else nogood


WRITERS: dict[int, Callable[[Moment], str]] = {
    ev.ENTER: _enter,
    ev.BRANCH: _branch,
    ev.FAIL: _fail,
    ev.SOLUTION: lambda moment: f"Solution {moment.event.a} is found at {_here(moment)}.",
    ev.NOTE: _note,
    ev.SKIP: _skip,
    ev.BACKJUMP: _backjump,
    ev.ITERATION: lambda moment: f"A new tree begins: {moment.names.string(moment.event.b)}.",
    ev.END: _end,
}
