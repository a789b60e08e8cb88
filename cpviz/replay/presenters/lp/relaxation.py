"""The optimum of a node's linear relaxation, as the trace has it."""

from typing import TypeVar

from cpviz.replay.state.replay import ReplayState
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import Note
from cpviz.trace.records.notes import RelaxedOptimum, Rule, Unconfirmed

R = TypeVar("R", bound=Rule)


def noted_at(trace: TraceFile, node: int, until: int, kind: type[R]) -> R | None:
    """What this node has noted by the event `until`."""
    first, last = int(trace.nodes.first_event[node]), min(int(trace.nodes.last_event[node]), until)
    rules = (note.rule for note in trace.events.within(first, last + 1, Note))
    return next((rule for rule in rules if isinstance(rule, kind)), None)


def relaxed(state: ReplayState) -> RelaxedOptimum | None:
    """None if the current node has no optimum, or none yet."""
    if not state.levels:
        return None
    return noted_at(state.trace, state.node, state.position, RelaxedOptimum)


def unconfirmed(state: ReplayState) -> Unconfirmed | None:
    return noted_at(state.trace, state.node, state.position, Unconfirmed) if state.levels else None


def bound_at(trace: TraceFile, node: int, until: int) -> float | None:
    """What the relaxation reaches. Where that is in doubt, the bound that is proved."""
    if proved := noted_at(trace, node, until, Unconfirmed):
        return proved.bound
    optimum = noted_at(trace, node, until, RelaxedOptimum)
    return optimum.objective if optimum else None
