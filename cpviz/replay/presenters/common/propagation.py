"""Reads the steps within a node: calls, checks, domain changes, working data and the trail."""

from collections.abc import Iterable
from functools import singledispatch

from cpviz.model.domain import Domain
from cpviz.replay.meaning import propagation as steps
from cpviz.replay.meaning.step import Delta, Step, UnknownStep
from cpviz.replay.meaning.theta import ThetaCallEnds
from cpviz.replay.presenters.common.clashes import clashes
from cpviz.replay.presenters.common.failures import failure_reason, others_of
from cpviz.replay.presenters.common.sums import missed_sum, pruning_sum, sides_of
from cpviz.replay.presenters.common.task_pairs import pair_argument
from cpviz.replay.presenters.common.theta import read_theta_tree, records_trees
from cpviz.replay.propagation.inside import running_call, running_propagator
from cpviz.replay.state.levels import DomainChange, undo
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records import events
from cpviz.trace.records.notes import HallRule, Rule, SetRule
from cpviz.trace.records.rectangles import ForbiddenOrigins
from cpviz.trace.records.rows import ThetaLeaves, WatchedLiterals


def net_effect(changes: Iterable[DomainChange]) -> tuple[Delta, ...]:
    """For each variable: from before its first change to after its last."""
    deltas: dict[int, Delta] = {}
    for change in changes:
        x = change.variable
        deltas[x] = Delta(x, deltas[x].before if x in deltas else change.before, change.after)
    return tuple(deltas.values())


def rules_of(state: ReplayState) -> tuple[Rule, ...]:
    return tuple(note.rule for note in state.notes if note.rule)


def _domains_before(state: ReplayState) -> list[Domain]:
    domains = state.domains.copy()
    undo(state.step_changes, domains)
    return domains


def _rules_behind(state: ReplayState) -> tuple[Rule, ...]:
    """Of one change. The note of a Hall set, or of a hole, stands for all the removals after it."""
    call, rules = state.derived(running_call), rules_of(state)
    if rules or not call:
        return rules
    note = state.trace.events.latest(events.Note, state.position, call.position)
    return (note.rule,) if note and isinstance(note.rule, HallRule | ForbiddenOrigins) else ()


def imposes_the_bound(event: events.Narrowing, state: ReplayState) -> bool:
    goal = state.replay.model.objective
    if goal is None or event.cause != codes.BY_BOUND:
        return False
    relation = codes.AT_LEAST if goal.maximize else codes.AT_MOST
    wanted = state.names.objective_variable, relation, state.bound
    return (event.variable, event.relation, event.value) == wanted


@singledispatch
def read_step(event: events.Event, state: ReplayState) -> Step:
    return UnknownStep()


@read_step.register
def _narrowing(event: events.Narrowing, state: ReplayState) -> Step:
    changes, before = net_effect(state.step_changes), _domains_before(state)
    if event.cause in (codes.BY_DECISION, codes.BY_FREEZING):
        return steps.Assignment(changes=changes, cause=event.cause)
    argument, weight, propagator = None, 0, running_propagator(state)
    sides = sides_of(state.replay, event.cause, propagator)
    if not changes[0].after:
        argument = missed_sum(sides, before)
    elif inequality := pruning_sum(sides, before, changes):
        argument = inequality.argument(before, without=event.variable)
        weight = inequality.weights[event.variable]
    return steps.Pruning(
        changes=changes,
        constraint=state.constraint,
        rules=_rules_behind(state),
        cause=event.cause,
        relation=event.relation,
        value=event.value,
        is_the_bound=imposes_the_bound(event, state),
        argument=argument,
        weight=weight,
        others=others_of(state, before, [event.variable]),
        clashes=clashes(state.trace.header, propagator, before, changes),
        pair=None if rules_of(state) else pair_argument(state, event.cause, before, changes),
    )


@read_step.register
def _enqueue(event: events.Enqueue, state: ReplayState) -> Step:
    return steps.PropagatorQueued(constraint=state.constraint, propagator=event.propagator)


@read_step.register
def _call(event: events.PropagatorCall, state: ReplayState) -> Step:
    return steps.CallBegins(constraint=state.constraint, propagator=event.propagator)


@read_step.register
def _return(event: events.PropagatorReturn, state: ReplayState) -> Step:
    cause = state.trace.header.propagators[event.propagator].cause
    changes = net_effect(state.step_changes)
    if event.has_failed:
        return steps.CallFails(
            changes=changes,
            constraint=state.constraint,
            rules=rules_of(state),
            propagator=event.propagator,
            reason=failure_reason(state, cause),
        )
    before, last = _domains_before(state), state.trace.events.at(state.position - 1)
    sides = sides_of(state.replay, cause, event.propagator) if changes else []
    inequality = pruning_sum(sides, before, changes)
    has_pushed = any(isinstance(rule, SetRule) for rule in rules_of(state))
    kind = ThetaCallEnds if has_pushed and records_trees(state.trace) else steps.CallEnds
    return kind(
        changes=changes,
        constraint=state.constraint,
        rules=rules_of(state),
        propagator=event.propagator,
        cause=cause,
        is_entailed=event.outcome == codes.ENTAILED,
        moves_a_watch=isinstance(last, events.TableUpdate)
        and isinstance(last.row, WatchedLiterals),
        argument=inequality.argument(before) if inequality else None,
        others=others_of(state, before, [delta.variable for delta in changes]) if changes else {},
        clashes=clashes(state.trace.header, event.propagator, state.domains, changes),
        pair=None if rules_of(state) else pair_argument(state, cause, before, changes),
    )


@read_step.register
def _check(event: events.Check, state: ReplayState) -> Step:
    return steps.CheckMade(
        constraint=state.constraint,
        tested=event.values,
        is_violated=not event.holds,
        cause=event.cause,
    )


@read_step.register
def _note(event: events.Note, state: ReplayState) -> Step:
    return steps.RuleFires(
        constraint=state.constraint,
        rules=rules_of(state),
        cause=event.cause,
        rule_name=event.rule_name,
    )


@read_step.register
def _table_update(event: events.TableUpdate, state: ReplayState) -> Step:
    if isinstance(event.row, ThetaLeaves):
        return read_theta_tree(event, event.row, state)
    return steps.RowChanges(table=event.table, key=event.key, row=event.row)


@read_step.register
def _work_done(event: events.WorkDone, state: ReplayState) -> Step:
    if event.work is None:
        return UnknownStep()
    return steps.WorkEnds(
        changes=net_effect(state.step_changes),
        rules=rules_of(state),
        work=event.work,
        values_removed=len(state.node_changes),
    )


@read_step.register
def _save(event: events.Save, state: ReplayState) -> Step:
    return steps.StateSaved(level=event.level, entries=event.entries)


@read_step.register
def _trail_entry(event: events.TrailEntry, state: ReplayState) -> Step:
    if event.is_domain:
        return steps.DomainKept(variable=event.owner, domain=state.domains[event.owner])
    is_activity = event.cell == codes.ACTIVE_CELL
    return steps.CellKept(propagator=event.owner, is_activity=is_activity, old=event.old)


@read_step.register
def read_restore(event: events.Restore, state: ReplayState) -> steps.StateRestored:
    # The event before a restore is the one that leaves the node.
    left = state.replay.at(state.position - 1).levels[-1]
    regained = (Delta(x, after, before) for x, before, after in net_effect(left.changes))
    return steps.StateRestored(
        changes=tuple(regained), left=left.node, node=state.node, entries=event.entries
    )
