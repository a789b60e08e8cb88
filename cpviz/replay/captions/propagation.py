"""Captions for propagator calls, checks and domain changes."""

from collections.abc import Callable

from cpviz.replay.captions.rules import explain
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, rules, tables
from cpviz.words import capital, listing


def bound_text(state: ReplayState, bound: int) -> str:
    objective = state.trace.header.model.objective
    return f"at {'least' if objective and objective.maximize else 'most'} {bound}"


def checked_text(state: ReplayState) -> str:
    pairs = state.checked_values.items()
    values = listing((state.names.decision(x, codes.EQUAL, value) for x, value in pairs), most=4)
    return f" for {values}" if values else ""


def _change(state: ReplayState) -> str:
    names, (_, kind, x, value, cause, _) = state.names, state.event
    if state.notes and (sentence := explain(state, state.notes[-1])):
        return sentence
    name, label, left = names.variable(x), names.value(x, value), state.domains[x]
    action = {
        codes.REMOVE: f"removes {label} from {name}",
        codes.FIX: f"fixes {name} to {label}" if left else f"needs {name} to be {label}",
        codes.RAISE_MIN: f"needs {name} to be at least {label}",
        codes.LOWER_MAX: f"needs {name} to be at most {label}",
    }[kind]
    only = "only " * (left.size == 1)
    result = "" if kind == codes.FIX and left else f", which leaves {only}{names.domain(x, left)}"
    subject = names.quoted(cause)
    if cause == codes.BY_BOUND and not _is_in_call(state):
        subject = "the bound"
    return f"{capital(subject)} {action}{result}."


def _is_in_call(state: ReplayState) -> bool:
    first = int(state.trace.nodes.first_event[state.node])
    return any(state.trace.events.between(first, state.position, [codes.CALL]))


def _subject(state: ReplayState) -> str:
    return capital(state.names.quoted(state.trace.header.propagators[state.event.a].cause))


def _schedule(state: ReplayState) -> str:
    return f"“{state.names.propagator(state.event.a)}” joins the queue."


def _call(state: ReplayState) -> str:
    return f"“{state.names.propagator(state.event.a)}” runs."


def _return(state: ReplayState) -> str:
    names, outcome = state.names, state.event.b
    arguments = {(note.a, note.payload): note for note in state.notes}
    one_rule_says_it = len(arguments) == 1 or (arguments and outcome == codes.FAILED)
    if one_rule_says_it and (sentence := explain(state, state.notes[-1])):
        return sentence
    if arguments and names.string(state.notes[0].a) in (rules.HALL_SET, rules.HALL_INTERVAL):
        return f"{explain(state, state.notes[-1])} This call finds {len(arguments)} such sets."
    if outcome == codes.FAILED:
        last = state.step_changes[-1:]
        if last and not last[0].after:
            return f"{_subject(state)} leaves no value for {names.variable(last[0].variable)}."
        return f"{_subject(state)} can no longer hold."
    narrowed = [
        f"{names.variable(x)} from {names.domain(x, old)} to {names.domain(x, state.domains[x])}"
        for x, old in state.before_step.items()
    ]
    done = f"narrows {listing(narrowed, most=3)}" if narrowed else "finds nothing to remove"
    last_step = state.trace.events[state.position - 1]
    if last_step.kind == codes.DATA and names.string(last_step.a) == tables.WATCHES:
        done = "moves a watch from a false literal to one that is not, so nothing follows yet"
    if outcome != codes.ENTAILED:
        return f"{_subject(state)} {done}."
    what = "this part of it" if names.is_part(state.event.a) else "it"
    return f"{_subject(state)} {done}; {what} now always holds."


def _check(state: ReplayState) -> str:
    verdict = "holds" if state.event.b else "does not hold"
    return f"{state.names.quoted(state.event.a)} {verdict}{checked_text(state)}."


def _note(state: ReplayState) -> str:
    rule, subject = state.names.string(state.event.a), state.names.quoted(state.event.b)
    return explain(state, state.event) or f"{capital(subject)} applies the rule “{rule}”."


WRITERS: dict[int, Callable[[ReplayState], str]] = {
    **dict.fromkeys(codes.CHANGES, _change),
    codes.SCHEDULE: _schedule,
    codes.CALL: _call,
    codes.RETURN: _return,
    codes.CHECK: _check,
    codes.NOTE: _note,
}
