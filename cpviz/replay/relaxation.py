"""The optimum of a node's linear relaxation, as the trace has it."""

from typing import NamedTuple

from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, rules
from cpviz.trace.reader import TraceFile


class Relaxed(NamedTuple):
    objective: float
    values: list[float]


class Unconfirmed(NamedTuple):
    """Floating point has said something of a node that exact arithmetic does not bear out."""

    # One of those listed with `rules.UNCONFIRMED`.
    doubt: int
    # On the objective, and exact.
    bound: int


def relaxed_at(trace: TraceFile, node: int, until: int) -> Relaxed | None:
    """None if no optimum is found, or none by the event `until`."""
    if numbers := _noted(trace, node, until, rules.RELAXED):
        objective, *values = (number / rules.PRECISION for number in numbers)
        return Relaxed(objective, values)
    return None


def relaxed(state: ReplayState) -> Relaxed | None:
    return relaxed_at(state.trace, state.node, state.position) if state.levels else None


def unconfirmed_at(trace: TraceFile, node: int, until: int) -> Unconfirmed | None:
    numbers = _noted(trace, node, until, rules.UNCONFIRMED)
    return Unconfirmed(*numbers) if len(numbers) == len(Unconfirmed._fields) else None


def unconfirmed(state: ReplayState) -> Unconfirmed | None:
    return unconfirmed_at(state.trace, state.node, state.position) if state.levels else None


def bound_at(trace: TraceFile, node: int, until: int) -> float | None:
    """What the relaxation reaches. Where that is in doubt, the bound that is proved."""
    if proved := unconfirmed_at(trace, node, until):
        return proved.bound
    optimum = relaxed_at(trace, node, until)
    return optimum.objective if optimum else None


def _noted(trace: TraceFile, node: int, until: int, rule: str) -> tuple[int, ...]:
    first, last = int(trace.nodes.first_event[node]), min(int(trace.nodes.last_event[node]), until)
    notes = trace.events.between(first, last + 1, [codes.NOTE])
    return next((note.payload for note in notes if trace.strings[note.a] == rule), ())


def unrounded(number: float) -> str:
    """As `decimal`, but a fraction never looks like a whole number."""
    return decimal(number) if "." in decimal(number) else decimal(number, 6)


def decimal(number: float, places: int = 3) -> str:
    """With no needless zeros."""
    return f"{round(number, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")
