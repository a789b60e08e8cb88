"""The optimum of a node's linear relaxation, as the trace has it."""

from typing import NamedTuple

from cpviz.replay.moment import Moment
from cpviz.trace import events as ev
from cpviz.trace import rules
from cpviz.trace.reader import TraceFile


class Relaxed(NamedTuple):
    objective: float
    values: list[float]


def relaxed_at(trace: TraceFile, node: int, until: int) -> Relaxed | None:
    """None if it is infeasible, or is not solved by the event `until`."""
    first, last = int(trace.nodes.first_event[node]), min(int(trace.nodes.last_event[node]), until)
    for note in trace.events.between(first, last + 1, [ev.NOTE]):
        objective, *values = (number / rules.PRECISION for number in note.payload)
        return Relaxed(objective, values)
    return None


def relaxed(moment: Moment) -> Relaxed | None:
    return relaxed_at(moment.trace, moment.node, moment.position) if moment.levels else None


def decimal(number: float, places: int = 3) -> str:
    """With no needless zeros."""
    return f"{round(number, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")
