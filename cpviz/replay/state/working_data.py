"""A method's tables at any event, from the checkpoint at the start of that event's chunk."""

from functools import partial
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from cpviz.trace.event_log import Chunk
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import TableUpdate
from cpviz.trace.records.rows import ONLY, MoveRow, TableRow

R = TypeVar("R", bound=TableRow, covariant=True)

# By table and key: the update that last set that row.
_Rows = dict[tuple[str, int], TableUpdate]


class Stored(NamedTuple, Generic[R]):
    """A row, with the position of the event that set it. They sort from old to new."""

    position: int
    row: R


class WorkingData:
    def __init__(self, trace: TraceFile) -> None:
        self._trace = trace
        # The rows before each chunk, as far as anyone has asked.
        self._checkpoints: list[_Rows] = [{}]

    def at(self, position: int) -> dict[str, dict[int, TableUpdate]]:
        """By table and key, the update that set each row."""
        if self._trace.header.has_moves:
            return self._latest_move_rows(position)
        log = self._trace.events
        number = log.chunk_number(position)
        while len(self._checkpoints) <= number:
            chunk = log.chunk(len(self._checkpoints) - 1)
            self._checkpoints.append(self._checkpoints[-1] | _latest(chunk, len(chunk)))
        chunk = log.chunk(number)
        rows = self._checkpoints[number] | _latest(chunk, position + 1 - chunk.first)
        tables: dict[str, dict[int, TableUpdate]] = {}
        for (table, key), update in sorted(rows.items()):
            if update.numbers:
                tables.setdefault(table, {})[key] = update
        return tables

    def _latest_move_rows(self, position: int) -> dict[str, dict[int, TableUpdate]]:
        """A local search writes each table whole and often, so the latest is never far back."""
        log, found = self._trace.events, {}
        for table in MoveRow.__subclasses__():
            if table.name in self._trace.strings:
                latest = log.previous_where(partial(Chunk.sets_a_row_of, table=table), position + 1)
                if latest is not None and isinstance(update := log.at(latest), TableUpdate):
                    found[table.name] = {ONLY: update}
        return found


def _latest(chunk: Chunk, length: int) -> _Rows:
    """The last update of each row, among the chunk's first events."""
    newest_first = np.flatnonzero(chunk.is_a(TableUpdate)[:length])[::-1]
    tables = chunk.column(TableUpdate, "table")[newest_first].astype(np.int64)
    keys = tables << 40 | chunk.column(TableUpdate, "key")[newest_first]
    _, firsts = np.unique(keys, return_index=True)
    updates = (
        event for event in chunk.read(newest_first[firsts]) if isinstance(event, TableUpdate)
    )
    return {(update.table, update.key): update for update in updates}
