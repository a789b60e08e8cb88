"""A trace's events. They stay on disk, and a few chunks at a time are held in memory."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, lru_cache
from typing import TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from cpviz.trace import codes
from cpviz.trace.codes import RawEvent
from cpviz.trace.columns import Ints
from cpviz.trace.records.events import Check, Event, TableUpdate, decode
from cpviz.trace.records.rows import TableRow

_CHUNKS_IN_MEMORY = 20

E = TypeVar("E", bound=Event)
# For each event of a chunk: whether it is picked.
Mask = NDArray[np.bool_]


class Chunk:
    """The events of one block, as columns, for questions about all of them at once."""

    def __init__(self, first: int, columns: list[Ints], strings: Sequence[str]) -> None:
        self.first, self._strings = first, strings
        self.kind, self.a, self.b, self.c, self._payloads = columns[:5]

    def __len__(self) -> int:
        return len(self.kind)

    def column(self, kind: type[Event], field: str) -> Ints:
        """This field of every event. It means something only in the rows of that kind."""
        return (self.a, self.b, self.c)[kind.column(field)]

    def is_a(self, *kinds: type[Event]) -> Mask:
        return _wanted(_codes_of(kinds)).take(self.kind, mode="clip")

    def matches(self, kind: type[Event], **fields: int | Sequence[int]) -> Mask:
        """The events of this kind in which each of these fields has that value, or one of those."""
        found = self.is_a(kind)
        for field, wanted in fields.items():
            column = self.column(kind, field)
            found &= np.isin(column, wanted) if isinstance(wanted, Sequence) else column == wanted
        return found

    def sets_a_row_of(self, table: type[TableRow]) -> Mask:
        if table.name not in self._strings:
            return np.zeros(len(self), dtype=bool)
        return self.matches(TableUpdate, table=self._strings.index(table.name))

    def checks_of(self, variable: int) -> Ints:
        """The rows of the checks that test a value of this variable."""
        owners, places, numbers = self.payload_cells()
        is_tested = self.is_a(Check)[owners] & (places % 2 == 0) & (numbers == variable)
        return np.compress(is_tested, owners)

    def read(self, rows: slice | Ints) -> Iterator[Event]:
        return (decode(raw, self._strings) for raw in self.events(rows))

    @cached_property
    def _payload_ends(self) -> Ints:
        return np.cumsum(np.where(self.kind >= codes.FIRST_WITH_PAYLOAD, self.c, 0), dtype=np.int64)

    def payload_cells(self) -> tuple[Ints, Ints, Ints]:
        """For every number in a payload: the row of its event, its place there, and itself."""
        lengths = np.diff(self._payload_ends, prepend=0)
        owners = np.repeat(np.arange(len(self)), lengths)
        places = np.arange(len(owners)) - (self._payload_ends - lengths)[owners]
        return owners, places, self._payloads[: len(owners)]

    def events(self, rows: slice | Ints) -> Iterator[RawEvent]:
        offsets = range(len(self))[rows] if isinstance(rows, slice) else rows.tolist()
        cells = (column[rows].tolist() for column in (self.kind, self.a, self.b, self.c))
        for offset, kind, a, b, c in zip(offsets, *cells, strict=True):
            payload: tuple[int, ...] = ()
            if kind >= codes.FIRST_WITH_PAYLOAD:
                end = self._payload_ends[offset]
                payload = tuple(self._payloads[end - c : end].tolist())
            yield RawEvent(self.first + offset, kind, a, b, c, payload)


# Picks events out of a chunk, all at once.
Selector = Callable[[Chunk], Mask]


def _codes_of(kinds: Iterable[type[Event]]) -> tuple[int, ...]:
    return tuple(code for kind in kinds for code in kind.all_codes)


@cache
def _wanted(codes: tuple[int, ...]) -> Mask:
    """By code: whether it is one of these."""
    wanted = np.zeros(256, dtype=bool)
    wanted[list(codes)] = True
    return wanted


def any_of(*kinds: type[Event]) -> Selector:
    return lambda chunk: chunk.is_a(*kinds)


def matching(kind: type[Event], **fields: int | Sequence[int]) -> Selector:
    return lambda chunk: chunk.matches(kind, **fields)


def _with_code(codes: tuple[int, ...]) -> Selector:
    return lambda chunk: _wanted(codes).take(chunk.kind, mode="clip")


class EventLog:
    """All events, by position. `at` and `within` read a few, and a `Selector` searches many."""

    def __init__(self, load: Callable[[int, int], list[Ints]], strings: Sequence[str]) -> None:
        """`load` gives the columns of the block at a file offset, which holds so many events."""
        self._load, self._strings = load, strings
        self._offsets: list[int] = []
        self.starts = [0]
        self.chunk = lru_cache(_CHUNKS_IN_MEMORY)(self._read_chunk)

    def __len__(self) -> int:
        return self.starts[-1]

    def at(self, position: int) -> Event:
        if not 0 <= position < len(self):
            raise IndexError(f"There is no event {position}: the trace has {len(self):,} events.")
        return decode(next(self.between(position, position + 1)), self._strings)

    def within(self, start: int, stop: int, *kinds: type[E]) -> Iterator[E]:
        """The events of these kinds from `start` up to but not including `stop`."""
        wanted = () if Event in kinds else _codes_of(kinds)
        return (cast(E, decode(raw, self._strings)) for raw in self.between(start, stop, wanted))

    def latest(self, kind: type[E], before: int, start: int = 0) -> E | None:
        position = self.previous_where(any_of(kind), before, start)
        return None if position is None else cast(E, self.at(position))

    def append_block(self, offset: int, length: int) -> None:
        if length:
            self._offsets.append(offset)
            self.starts.append(len(self) + length)

    def chunk_number(self, position: int) -> int:
        return bisect_right(self.starts, position) - 1

    def between(self, start: int, stop: int, kinds: Iterable[int] = ()) -> Iterator[RawEvent]:
        """As `within`, but as the file holds them. With no `kinds`, all of them."""
        wanted = frozenset(kinds)
        for chunk, rows in self._pieces(start, stop):
            if wanted and rows.stop - rows.start > 64:
                yield from chunk.events(_hits(chunk, rows, _with_code(tuple(wanted))))
            else:
                yield from (e for e in chunk.events(rows) if not wanted or e.kind in wanted)

    def next_where(self, select: Selector, after: int, stop: int | None = None) -> int | None:
        for chunk, rows in self._pieces(after + 1, len(self) if stop is None else stop):
            if len(hits := _hits(chunk, rows, select)):
                return chunk.first + int(hits[0])
        return None

    def previous_where(self, select: Selector, before: int, start: int = 0) -> int | None:
        for chunk, rows in self._pieces(start, before, backwards=True):
            if len(hits := _hits(chunk, rows, select)):
                return chunk.first + int(hits[-1])
        return None

    def _pieces(
        self, start: int, stop: int, backwards: bool = False
    ) -> Iterator[tuple[Chunk, slice]]:
        start, stop = max(start, 0), min(stop, len(self))
        if start >= stop:
            return
        numbers = range(self.chunk_number(start), self.chunk_number(stop - 1) + 1)
        for number in reversed(numbers) if backwards else numbers:
            chunk = self.chunk(number)
            yield chunk, slice(max(start - chunk.first, 0), min(stop - chunk.first, len(chunk)))

    def _read_chunk(self, number: int) -> Chunk:
        first, stop = self.starts[number : number + 2]
        return Chunk(first, self._load(self._offsets[number], stop - first), self._strings)


def _hits(chunk: Chunk, rows: slice, select: Selector) -> Ints:
    hits: Ints = np.flatnonzero(select(chunk)[rows]) + rows.start
    return hits
