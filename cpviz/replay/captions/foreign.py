"""Captions for another solver's run, which tells what it did and seldom why."""

from collections.abc import Callable

from cpviz.replay.captions.search import outcome
from cpviz.replay.names import label_parts
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, rules
from cpviz.words import capital, count, shorten


def _label(state: ReplayState, node: int) -> str:
    is_root = state.trace.nodes.parent[node] == codes.NONE
    return "the root" if is_root else shorten(state.names.node(node), 80)


def _here(state: ReplayState) -> str:
    return _label(state, state.node)


def _enter(state: ReplayState) -> str:
    if state.event.b == codes.NONE:
        return f"The solver starts{' again' * bool(state.event.a)} at the root."
    return f"The solver tries {_here(state)}, at depth {state.event.c}."


def _branch(state: ReplayState) -> str:
    ways = f" {count(state.event.b, 'way')}" * bool(state.event.b)
    when = "At" if len(state.levels) == 1 else "After"
    return f"{when} {_here(state)}, the solver branches{ways}."


def _fail(state: ReplayState) -> str:
    nogood = state.report.get(rules.NOGOOD)
    learnt = f" The solver learns: {shorten(nogood_text(nogood), 160)}." if nogood else ""
    return f"{'The root' if len(state.levels) == 1 else _here(state)} fails.{learnt}"


def _note(state: ReplayState) -> str:
    what = "a nogood" if state.names.string(state.event.a) == rules.NOGOOD else "a report"
    return f"The solver sends {what} with {_here(state)}."


def _skip(state: ReplayState) -> str:
    skipped = state.names.node(state.trace.nodes.begun_by(state.position) - 1)
    return f"The solver skips {shorten(skipped, 80)}, below {_label(state, state.event.a)}."


def _backjump(state: ReplayState) -> str:
    return f"The solver jumps back to {_label(state, state.event.b)}, over what it has skipped."


def _end(state: ReplayState) -> str:
    stats = state.trace.summary.stats
    if not stats.nodes:
        return "The run is empty: the solver sent no node. It may have failed before any search."
    found = count(stats.solutions, "solution") if stats.solutions else "no solution"
    return f"{capital(outcome(state.trace))}, with {found}."


def nogood_text(nogood: str) -> str:
    """Chuffed sends the literals of a clause with only spaces between them."""
    literals = nogood.split()
    return " or ".join(literals) if all(map(label_parts, literals)) else nogood


WRITERS: dict[int, Callable[[ReplayState], str]] = {
    codes.ENTER: _enter,
    codes.BRANCH: _branch,
    codes.FAIL: _fail,
    codes.SOLUTION: lambda state: f"Solution {state.event.a} is found at {_here(state)}.",
    codes.NOTE: _note,
    codes.SKIP: _skip,
    codes.BACKJUMP: _backjump,
    codes.ITERATION: lambda state: f"A new tree begins: {state.names.string(state.event.b)}.",
    codes.END: _end,
}
