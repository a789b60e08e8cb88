"""A method's tables at any event, from the checkpoint at the start of that event's chunk."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from cpviz.trace import codes
from cpviz.trace.codes import RawEvent
from cpviz.trace.event_log import Chunk
from cpviz.trace.header import CURVE
from cpviz.trace.reader import TraceFile
from cpviz.trace.tables import OF_A_WALK

# For a table's number and a key: the event that last set that row.
_Rows = dict[tuple[int, int], RawEvent]


class WorkingData:
    def __init__(self, trace: TraceFile) -> None:
        self._trace = trace
        # The rows before each chunk, as far as anyone has asked.
        self._checkpoints: list[_Rows] = [{}]

    def at(self, position: int) -> dict[str, dict[int, RawEvent]]:
        """By table and key, the event that set each row."""
        if self._trace.header.stage == CURVE:
            return self._of_a_walk(position)
        events = self._trace.events
        number = events.chunk_number(position)
        while len(self._checkpoints) <= number:
            chunk = events.chunk(len(self._checkpoints) - 1)
            self._checkpoints.append(self._checkpoints[-1] | _latest(chunk, len(chunk)))
        chunk = events.chunk(number)
        rows = self._checkpoints[number] | _latest(chunk, position + 1 - chunk.first)
        tables: dict[str, dict[int, RawEvent]] = {}
        for (table, key), event in sorted(rows.items()):
            if event.payload:
                tables.setdefault(self._trace.strings[table], {})[key] = event
        return tables

    def _of_a_walk(self, position: int) -> dict[str, dict[int, RawEvent]]:
        """A local search writes each table whole and often, so the latest is never far back."""
        events, found = self._trace.events, {}
        for number, name in enumerate(self._trace.strings):
            if name in OF_A_WALK:
                select = partial(_sets_a_row_of, number)
                if (latest := events.previous_where(select, position + 1)) is not None:
                    found[name] = {0: events[latest]}
        return found


def _sets_a_row_of(table: int, chunk: Chunk) -> NDArray[np.bool_]:
    found: NDArray[np.bool_] = (chunk.kind == codes.DATA) & (chunk.a == table)
    return found


def _latest(chunk: Chunk, length: int) -> _Rows:
    newest_first = np.flatnonzero(chunk.kind[:length] == codes.DATA)[::-1]
    keys = chunk.a[newest_first].astype(np.int64) << 40 | chunk.b[newest_first]
    rows = newest_first[np.unique(keys, return_index=True)[1]]
    return {(event.a, event.b): event for event in chunk.events(rows)}
