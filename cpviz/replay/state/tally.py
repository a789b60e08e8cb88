"""How much work each constraint has done up to an event."""

from typing import NamedTuple

import numpy as np

from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import ChangeEvent, Check, Event, Fail, PropagatorCall


class Tally(NamedTuple):
    """Each has a number for every constraint."""

    calls: Ints
    checks: Ints
    prunings: Ints
    failures: Ints


class Tallies:
    def __init__(self, trace: TraceFile) -> None:
        self._events = trace.events
        self._constraints = len(trace.header.model.constraints)
        self._causes = np.array([p.cause for p in trace.header.propagators], dtype=np.int64)
        # The totals before each chunk, as far as anyone has asked.
        self._totals = [np.zeros((len(Tally._fields), self._constraints), dtype=np.int64)]

    def until(self, position: int) -> Tally:
        number = self._events.chunk_number(position)
        while len(self._totals) <= number:
            chunk = self._events.chunk(len(self._totals) - 1)
            self._totals.append(self._totals[-1] + self._count(chunk, len(chunk)))
        chunk = self._events.chunk(number)
        return Tally(*(self._totals[number] + self._count(chunk, position + 1 - chunk.first)))

    def _count(self, chunk: Chunk, length: int) -> Ints:
        def field(kind: type[Event], name: str) -> Ints:
            return chunk.column(kind, name)[:length][chunk.is_a(kind)[:length]]

        causes = Tally(
            calls=self._causes[field(PropagatorCall, "propagator")],
            checks=field(Check, "cause"),
            prunings=field(ChangeEvent, "cause"),
            failures=field(Fail, "cause"),
        )
        return np.array([np.bincount(c[c >= 0], minlength=self._constraints) for c in causes])
