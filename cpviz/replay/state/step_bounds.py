"""Which events belong to the step that an event sums up."""

from cpviz.trace import codes
from cpviz.trace.event_log import any_of
from cpviz.trace.reader import TraceFile
from cpviz.trace.records import events


def start_of_step(trace: TraceFile, event: events.Event) -> int:
    is_failure = isinstance(event, events.Fail)
    if isinstance(event, events.WorkDone) or (is_failure and not trace.header.has_tree):
        return trace.events.previous_where(any_of(events.WorkDone), event.position) or 0
    end = event_before(trace, event) if is_failure else event
    if isinstance(end, events.PropagatorReturn) and (event is end or end.has_failed):
        return trace.events.previous_where(any_of(events.PropagatorCall), end.position) or 0
    has_emptied = isinstance(event, events.Fail) and event.variable != codes.NONE
    if has_emptied and isinstance(end, events.ChangeEvent | events.Note):
        return end.position
    return event.position


def event_before(
    trace: TraceFile, event: events.Event, *skipped: type[events.Event]
) -> events.Event:
    """The event before this one, apart from table updates and any `skipped` kinds."""
    before = trace.events.at(event.position - 1)
    while isinstance(before, (events.TableUpdate, *skipped)):
        before = trace.events.at(before.position - 1)
    return before
