"""How much work each constraint has done up to an event."""

import numpy as np

from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, of_kind
from cpviz.trace.reader import TraceFile

COLUMNS = ("calls", "checks", "prunings", "failures")
_is_change = of_kind(*codes.CHANGES)


class Tallies:
    def __init__(self, trace: TraceFile) -> None:
        self._events = trace.events
        self._constraints = len(trace.header.model.constraints)
        self._causes = np.array([p.cause for p in trace.header.propagators], dtype=np.int64)
        # The totals before each chunk, as far as anyone has asked.
        self._totals = [np.zeros((len(COLUMNS), self._constraints), dtype=np.int64)]

    def until(self, position: int) -> Ints:
        """A row for each of `COLUMNS`, a column for each constraint."""
        number = self._events.chunk_number(position)
        while len(self._totals) <= number:
            chunk = self._events.chunk(len(self._totals) - 1)
            self._totals.append(self._totals[-1] + self._count(chunk, len(chunk)))
        chunk = self._events.chunk(number)
        total: Ints = self._totals[number] + self._count(chunk, position + 1 - chunk.first)
        return total

    def _count(self, chunk: Chunk, rows: int) -> Ints:
        kind, a = chunk.kind[:rows], chunk.a[:rows]
        causes = (
            self._causes[a[kind == codes.CALL]],
            a[kind == codes.CHECK],
            chunk.c[:rows][_is_change(chunk)[:rows]],
            a[kind == codes.FAIL],
        )
        return np.array([np.bincount(c[c >= 0], minlength=self._constraints) for c in causes])
