"""Reads the steps within a node: calls, checks, domain changes, working data and the trail."""

from collections.abc import Collection, Iterable, Sequence
from functools import singledispatch

from cpviz.model.domain import Domain
from cpviz.replay.meaning import propagation as steps
from cpviz.replay.meaning.step import Delta, Step, UnknownStep
from cpviz.replay.presenters.common.failures import MOST_GIVEN, failure_reason
from cpviz.replay.presenters.common.sums import missed_sum, pruning_sum
from cpviz.replay.state.levels import DomainChange, undo
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records import events
from cpviz.trace.records.notes import Rule
from cpviz.trace.records.rows import WatchedLiterals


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


def _others(
    state: ReplayState, domains: Sequence[Domain], changed: Collection[int]
) -> dict[int, Domain]:
    """The constraint's other variables, if they are few enough to be a reason worth reading."""
    if state.constraint is None:
        return {}
    scope = [x.index for x in state.replay.model.constraints[state.constraint].condition.variables]
    others = [x for x in scope if x not in changed]
    if len(others) >= MOST_GIVEN or not all(map(state.names.is_own, changed)):
        return {}
    return {x: domains[x] for x in others}


def _imposes_the_bound(event: events.Narrowing, state: ReplayState) -> bool:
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
    argument, weight = None, 0
    if not changes[0].after:
        argument = missed_sum(state.replay, event.cause, before)
    elif inequality := pruning_sum(state.replay, event.cause, before, changes):
        argument = inequality.argument(before, without=event.variable)
        weight = inequality.weights[event.variable]
    return steps.Pruning(
        changes=changes,
        constraint=state.constraint,
        rules=rules_of(state),
        cause=event.cause,
        relation=event.relation,
        value=event.value,
        is_the_bound=_imposes_the_bound(event, state),
        argument=argument,
        weight=weight,
        others=_others(state, before, [event.variable]),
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
    inequality = pruning_sum(state.replay, cause, before, changes) if changes else None
    return steps.CallEnds(
        changes=changes,
        constraint=state.constraint,
        rules=rules_of(state),
        propagator=event.propagator,
        cause=cause,
        is_entailed=event.outcome == codes.ENTAILED,
        moves_a_watch=isinstance(last, events.TableUpdate)
        and isinstance(last.row, WatchedLiterals),
        argument=inequality.argument(before) if inequality else None,
        others=_others(state, before, [change.variable for change in changes]) if changes else {},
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
