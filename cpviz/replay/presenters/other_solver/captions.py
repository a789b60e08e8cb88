"""Captions for another solver's run, which tells what it did and seldom why."""

from functools import singledispatch

from cpviz.replay.names import label_parts
from cpviz.replay.presenters.tree_search import steps as tree_search
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.reader import TraceFile
from cpviz.trace.records import events
from cpviz.trace.records.notes import SentNogood, SentText
from cpviz.words import capital, count, shorten


def sent_text(state: ReplayState, kind: type[SentText]) -> str:
    """What the solver has sent with this node so far. Empty if nothing."""
    if not state.levels:
        return ""
    stop = min(state.position, state.levels[-1].last_event) + 1
    rules = [note.rule for note in state.trace.events.within(state.node_start, stop, events.Note)]
    return next((rule.text for rule in reversed(rules) if isinstance(rule, kind)), "")


def nogood_text(nogood: str) -> str:
    """Chuffed sends the literals of a clause with only spaces between them."""
    literals = nogood.split()
    return " or ".join(literals) if all(map(label_parts, literals)) else nogood


def outcome(trace: TraceFile) -> str:
    end = trace.landmarks.latest(events.End)
    return end.reason if end and not trace.summary.complete else tree_search.outcome(trace)


def _label(state: ReplayState, node: int) -> str:
    is_root = state.trace.nodes.parent[node] == codes.NONE
    return "the root" if is_root else shorten(state.names.node(node), 80)


def _here(state: ReplayState) -> str:
    return _label(state, state.node)


@singledispatch
def caption(event: events.Event, state: ReplayState) -> str:
    return ""


@caption.register
def _enter(event: events.Enter, state: ReplayState) -> str:
    if event.parent != codes.NONE:
        return f"The solver tries {_here(state)}, at depth {event.depth}."
    return f"The solver starts{' again' if event.node else ''} at the root."


@caption.register
def _branch(event: events.Branch, state: ReplayState) -> str:
    ways = f" {count(event.alternatives, 'way')}" if event.alternatives else ""
    return f"{'At' if state.is_root else 'After'} {_here(state)}, the solver branches{ways}."


@caption.register
def _fail(event: events.Fail, state: ReplayState) -> str:
    nogood = sent_text(state, SentNogood)
    learned = f" The solver learns: {shorten(nogood_text(nogood), 160)}." if nogood else ""
    return f"{'The root' if state.is_root else _here(state)} fails.{learned}"


@caption.register
def _solution(event: events.SolutionFound, state: ReplayState) -> str:
    return f"Solution {event.number} is found at {_here(state)}."


@caption.register
def _note(event: events.Note, state: ReplayState) -> str:
    what = "a nogood" if isinstance(event.rule, SentNogood) else "a report"
    return f"The solver sends {what} with {_here(state)}."


@caption.register
def _skip(event: events.Skip, state: ReplayState) -> str:
    skipped = state.names.node(state.trace.nodes.begun_by(state.position) - 1)
    return f"The solver skips {shorten(skipped, 80)}, below {_label(state, event.node)}."


@caption.register
def _backjump(event: events.Backjump, state: ReplayState) -> str:
    return f"The solver jumps back to {_label(state, event.target)}, over what it has skipped."


@caption.register
def _iteration(event: events.Iteration, state: ReplayState) -> str:
    return f"A new tree begins: {event.title}."


@caption.register
def _end(event: events.End, state: ReplayState) -> str:
    stats = state.trace.summary.stats
    if not stats.nodes:
        return "The run is empty: the solver sent no node. It may have failed before any search."
    found = count(stats.solutions, "solution") if stats.solutions else "no solution"
    return f"{capital(outcome(state.trace))}, with {found}."
