"""Captions for propagator calls, checks and domain changes."""

from collections.abc import Callable

from cpviz.replay.captions.rules import explain
from cpviz.replay.moment import Moment
from cpviz.trace import events as ev
from cpviz.trace import rules, tables
from cpviz.words import capital, listing


def bound_text(moment: Moment, bound: int) -> str:
    objective = moment.trace.header.model.objective
    return f"at {'least' if objective and objective.maximize else 'most'} {bound}"


def checked_text(moment: Moment) -> str:
    pairs = moment.checked_values.items()
    values = listing((moment.names.decision(x, ev.EQUAL, value) for x, value in pairs), most=4)
    return f" for {values}" if values else ""


def _change(moment: Moment) -> str:
    names, (_, kind, x, value, cause, _) = moment.names, moment.event
    if moment.notes and (sentence := explain(moment, moment.notes[-1])):
        return sentence
    name, label, left = names.variable(x), names.value(x, value), moment.domains[x]
    action = {
        ev.REMOVE: f"removes {label} from {name}",
        ev.FIX: f"fixes {name} to {label}" if left else f"needs {name} to be {label}",
        ev.RAISE_MIN: f"needs {name} to be at least {label}",
        ev.LOWER_MAX: f"needs {name} to be at most {label}",
    }[kind]
    only = "only " * (left.size == 1)
    result = "" if kind == ev.FIX and left else f", which leaves {only}{names.domain(x, left)}"
    subject = names.quoted(cause)
    if cause == ev.BY_BOUND and not _is_in_call(moment):
        subject = "the bound"
    return f"{capital(subject)} {action}{result}."


def _is_in_call(moment: Moment) -> bool:
    first = int(moment.trace.nodes.first_event[moment.node])
    return any(moment.trace.events.between(first, moment.position, [ev.CALL]))


def _subject(moment: Moment) -> str:
    return capital(moment.names.quoted(moment.trace.header.propagators[moment.event.a].cause))


def _schedule(moment: Moment) -> str:
    return f"“{moment.names.propagator(moment.event.a)}” joins the queue."


def _call(moment: Moment) -> str:
    return f"“{moment.names.propagator(moment.event.a)}” runs."


def _return(moment: Moment) -> str:
    names, outcome = moment.names, moment.event.b
    arguments = {(note.a, note.payload): note for note in moment.notes}
    one_rule_says_it = len(arguments) == 1 or (arguments and outcome == ev.FAILED)
    if one_rule_says_it and (sentence := explain(moment, moment.notes[-1])):
        return sentence
    if arguments and names.string(moment.notes[0].a) in (rules.HALL_SET, rules.HALL_INTERVAL):
        return f"{explain(moment, moment.notes[-1])} This call finds {len(arguments)} such sets."
    if outcome == ev.FAILED:
        last = moment.step_changes[-1:]
        if last and not last[0].after:
            return f"{_subject(moment)} leaves no value for {names.variable(last[0].variable)}."
        return f"{_subject(moment)} can no longer hold."
    narrowed = [
        f"{names.variable(x)} from {names.domain(x, old)} to {names.domain(x, moment.domains[x])}"
        for x, old in moment.before_step.items()
    ]
    done = f"narrows {listing(narrowed, most=3)}" if narrowed else "finds nothing to remove"
    last_step = moment.trace.events[moment.position - 1]
    if last_step.kind == ev.DATA and names.string(last_step.a) == tables.WATCHES:
        done = "moves a watch from a false literal to one that is not, so nothing follows yet"
    if outcome != ev.ENTAILED:
        return f"{_subject(moment)} {done}."
    what = "this part of it" if names.is_part(moment.event.a) else "it"
    return f"{_subject(moment)} {done}; {what} now always holds."


def _check(moment: Moment) -> str:
    verdict = "holds" if moment.event.b else "does not hold"
    return f"{moment.names.quoted(moment.event.a)} {verdict}{checked_text(moment)}."


def _note(moment: Moment) -> str:
    rule, subject = moment.names.string(moment.event.a), moment.names.quoted(moment.event.b)
    return explain(moment, moment.event) or f"{capital(subject)} applies the rule “{rule}”."


WRITERS: dict[int, Callable[[Moment], str]] = {
    **dict.fromkeys(ev.CHANGES, _change),
    ev.SCHEDULE: _schedule,
    ev.CALL: _call,
    ev.RETURN: _return,
    ev.CHECK: _check,
    ev.NOTE: _note,
}
