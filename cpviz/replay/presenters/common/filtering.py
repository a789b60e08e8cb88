"""Reads the work of a consistency algorithm, which any method may run as preprocessing."""

from cpviz.model.analysis import network
from cpviz.replay.meaning import consistency as steps
from cpviz.replay.meaning.propagation import WorkEnds
from cpviz.replay.meaning.step import Step
from cpviz.replay.presenters.common import propagation
from cpviz.replay.presenters.common.propagation import net_effect, rules_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes
from cpviz.trace.records import events
from cpviz.trace.records.notes import NoSupport, Removal
from cpviz.trace.records.rows import Probe, QueuedArc, QueuedArcAndValue, QueueItem
from cpviz.trace.records.work import ArcWork, ValueProbed


def links_of(replay: Replay) -> list[network.NetworkEdge]:
    """The edges of the run's network. Edge n has the arcs 2·n and 2·n + 1."""
    return replay.names.links


def read_work(state: ReplayState) -> Step:
    """For the event that ends a unit of work."""
    step = propagation.read_step(state.event, state)
    if not isinstance(step, WorkEnds):
        return step
    work = step.work
    if isinstance(work, ArcWork) and step.changes:
        last_removal = state.step_changes[-1].position
        updates = state.trace.events.within(last_removal, state.position, events.TableUpdate)
        return steps.RevisionRemoves(
            **vars(step),
            causes=links_of(state.replay)[work.arc // 2].causes,
            candidates=state.domains[work.y],
            lost=_lost_value(state),
            queued=tuple(each.row for each in updates if isinstance(each.row, QueuedArc)),
        )
    if isinstance(work, ValueProbed) and work.stays and (probe := state.row(Probe)):
        return steps.ProbePasses(**vars(step), witnesses=probe.witnesses)
    return step


def _lost_value(state: ReplayState) -> int | None:
    """For AC-5: the value in the item that the step begins by taking from the queue."""
    first = state.trace.events.at(state.step_start + 1)
    if not (isinstance(first, events.TableUpdate) and first.table == QueueItem.name):
        return None
    taken = state.replay.working_data.at(state.step_start).get(first.table, {}).get(first.key)
    return taken.row.lost if taken and isinstance(taken.row, QueuedArcAndValue) else None


def read_failure(failure: events.Fail, state: ReplayState) -> Step:
    """For a run that is only a consistency algorithm."""
    removals = [rule for rule in rules_of(state) if isinstance(rule, Removal)]
    if failure.variable == codes.NONE or not removals:
        return steps.ConstantFails(constraint=state.constraint, cause=failure.cause)
    last, changes = removals[-1], net_effect(state.step_changes)
    if not isinstance(last, NoSupport):
        return steps.LastValueRemoved(changes=changes, constraint=state.constraint, removal=last)
    arc = _arc_of(state.replay, last, failure.cause)
    values = (
        note.rule.value
        for note in state.notes
        if isinstance(note.rule, NoSupport)
        and (note.rule.variable, note.rule.blamed) == (last.variable, last.blamed)
        and note.cause == failure.cause
    )
    return steps.LastSupportLost(
        changes=changes,
        constraint=state.constraint,
        removal=last,
        values=tuple(values),
        arc=arc,
        causes=links_of(state.replay)[arc // 2].causes,
        candidates=state.domains[last.blamed[0]],
    )


def _arc_of(replay: Replay, removal: NoSupport, cause: int) -> int:
    ends = {removal.variable, *removal.blamed}
    return next(
        2 * number + (0 if link.x == removal.variable else 1)
        for number, link in enumerate(links_of(replay))
        if {link.x, link.y} == ends and (cause < 0 or cause in link.causes)
    )
