"""Captions for what happens within a node: calls, checks, domain changes, and the trail."""

from functools import singledispatch

from cpviz.replay.presenters.common.filtering import work_text
from cpviz.replay.presenters.common.rows import update_text
from cpviz.replay.presenters.common.rules import explain
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records import events
from cpviz.trace.records.notes import HallRule
from cpviz.trace.records.rows import WatchedLiterals
from cpviz.words import capital, count, listing

UNKNOWN = "This step is of a kind that a newer cpviz explains."


def bound_text(state: ReplayState, bound: int) -> str:
    objective = state.trace.header.model.objective
    return f"at {'least' if objective and objective.maximize else 'most'} {bound}"


def checked_text(state: ReplayState) -> str:
    """` for x = 1 and y = 2`, to follow a sentence on this step's check."""
    pairs = state.checked_values.items()
    values = listing((state.names.assignment(x, value) for x, value in pairs), most=4)
    return f" for {values}" if values else ""


@singledispatch
def caption(event: events.Event, state: ReplayState) -> str:
    return UNKNOWN


@caption.register
def _narrowing(event: events.Narrowing, state: ReplayState) -> str:
    if state.notes and (sentence := explain(state, state.notes[-1])):
        return sentence
    names, x = state.names, event.variable
    name, label, left = names.variable(x), names.value(x, event.value), state.domains[x]
    subject = names.quoted(event.cause)
    if event.cause == codes.BY_BOUND and not _is_in_a_call(state):
        subject = "the bound"
    match event:
        case events.Fix() if left:
            return f"{capital(subject)} fixes {name} to {label}."
        case events.Fix():
            action = f"needs {name} to be {label}"
        case events.RaiseMin():
            action = f"needs {name} to be at least {label}"
        case events.LowerMax():
            action = f"needs {name} to be at most {label}"
        case _:
            action = f"removes {label} from {name}"
    only = "only " if left.size == 1 else ""
    return f"{capital(subject)} {action}, which leaves {only}{names.domain(x, left)}."


def _is_in_a_call(state: ReplayState) -> bool:
    return any(state.trace.events.within(state.node_start, state.position, events.PropagatorCall))


@caption.register
def _enqueue(event: events.Enqueue, state: ReplayState) -> str:
    return f"“{state.names.propagator(event.propagator)}” joins the queue."


@caption.register
def _call(event: events.PropagatorCall, state: ReplayState) -> str:
    return f"“{state.names.propagator(event.propagator)}” runs."


@caption.register
def _return(event: events.PropagatorReturn, state: ReplayState) -> str:
    names, notes = state.names, state.notes
    arguments = {(note.rule_name, note.numbers) for note in notes}
    one_rule_says_it = len(arguments) == 1 or (arguments and event.has_failed)
    if one_rule_says_it and (sentence := explain(state, notes[-1])):
        return sentence
    if notes and isinstance(notes[0].rule, HallRule):
        return f"{explain(state, notes[-1])} This call finds {len(arguments)} such sets."
    subject = capital(names.quoted(state.trace.header.propagators[event.propagator].cause))
    if event.has_failed:
        changes = state.step_changes
        if changes and not changes[-1].after:
            return f"{subject} leaves no value for {names.variable(changes[-1].variable)}."
        return f"{subject} can no longer hold."
    if event.outcome != codes.ENTAILED:
        return f"{subject} {_effect_of_call(state)}."
    what = "this part of it" if names.is_part(event.propagator) else "it"
    return f"{subject} {_effect_of_call(state)}; {what} now always holds."


def _effect_of_call(state: ReplayState) -> str:
    names, last = state.names, state.trace.events.at(state.position - 1)
    if isinstance(last, events.TableUpdate) and isinstance(last.row, WatchedLiterals):
        return "moves a watch from a false literal to one that is not, so nothing follows yet"
    narrowed = [
        f"{names.variable(x)} from {names.domain(x, old)} to {names.domain(x, state.domains[x])}"
        for x, old in state.before_step.items()
    ]
    return f"narrows {listing(narrowed, most=3)}" if narrowed else "finds nothing to remove"


@caption.register
def _check(event: events.Check, state: ReplayState) -> str:
    verdict = "holds" if event.holds else "does not hold"
    return f"{state.names.quoted(event.cause)} {verdict}{checked_text(state)}."


@caption.register
def _note(event: events.Note, state: ReplayState) -> str:
    subject = capital(state.names.quoted(event.cause))
    return explain(state, event) or f"{subject} applies the rule “{event.rule_name}”."


@caption.register
def _table_update(event: events.TableUpdate, state: ReplayState) -> str:
    return update_text(event, state)


@caption.register
def _work_done(event: events.WorkDone, state: ReplayState) -> str:
    return work_text(event.work, state) or UNKNOWN


@caption.register
def _save(event: events.Save, state: ReplayState) -> str:
    return f"Level {event.level} begins: what changes from here on can be taken back."


@caption.register
def _trail_entry(event: events.TrailEntry, state: ReplayState) -> str:
    names, owner = state.names, event.owner
    if event.is_domain:
        kept = names.domain(owner, state.domains[owner])
        return f"The domain of {names.variable(owner)}, {kept}, is kept for the way back."
    whose = f"“{names.propagator(owner)}”" if owner != codes.NONE else "the search"
    if event.cell == codes.ACTIVE_CELL:
        return f"That {whose} is {'active' if event.old else 'asleep'} is kept for the way back."
    return f"A counter of {whose}, now {event.old}, is kept for the way back."


@caption.register
def _restore(event: events.Restore, state: ReplayState) -> str:
    entries = count(event.entries, "entry", "entries")
    if not state.levels:
        return f"Putting back {entries} restores the state from before the search."
    where = "the root" if state.is_root else state.names.node(state.node)
    return f"Putting back {entries} restores the state at {where}."
