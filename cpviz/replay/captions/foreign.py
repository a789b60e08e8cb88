"""Captions for another solver's run, which tells what it did and seldom why."""

from collections.abc import Callable

from cpviz.replay.captions.search import outcome
from cpviz.replay.moment import Moment
from cpviz.replay.names import label_parts
from cpviz.trace import events as ev
from cpviz.trace import rules
from cpviz.words import capital, count, shorten


def _here(moment: Moment) -> str:
    label = shorten(moment.names.node(moment.node), 80)
    return "the root" if len(moment.levels) == 1 else label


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


def _backjump(moment: Moment) -> str:
    target = moment.event.b
    label = "the root" if moment.trace.nodes.parent[target] < 0 else moment.names.node(target)
    return f"The solver jumps back to {shorten(label, 80)}, over the alternatives that it skipped."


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
    ev.BACKJUMP: _backjump,
    ev.ITERATION: lambda moment: f"A new tree begins: {moment.names.string(moment.event.b)}.",
    ev.END: _end,
}
