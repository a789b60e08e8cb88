"""The events of one kind, variable or constraint, numbered without listing them all."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpviz.trace import codes
from cpviz.trace.codes import RawEvent
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, of_kind
from cpviz.trace.reader import TraceFile

GROUPS = {
    "Search": (
        *(codes.ENTER, codes.DECIDE, codes.BRANCH, codes.LEAVE, codes.BACKJUMP, codes.KEEP),
        *(codes.CUTOFF, codes.SKIP, codes.ITERATION, codes.END, codes.MOVE, codes.STUCK),
    ),
    "Changes": codes.CHANGES,
    "Calls": (codes.SCHEDULE, codes.CALL, codes.RETURN),
    "Checks": (codes.CHECK,),
    "Rules": (codes.NOTE,),
    "Working data": (codes.DATA,),
    "Trail": (codes.SAVE, codes.TRAIL, codes.RESTORE),
    "Failures": (codes.FAIL,),
    "Solutions": (codes.SOLUTION, codes.BOUND, codes.PROVED),
}


class Criteria(NamedTuple):
    kinds: tuple[int, ...] = ()
    variable: int | None = None
    constraint: int | None = None


class FilteredEvents:
    def __init__(self, trace: TraceFile, criteria: Criteria) -> None:
        self._trace = trace
        self._events = trace.events
        self._criteria = criteria
        # How many events pass before each chunk. With no criteria, the log knows that already.
        self._starts = trace.events.starts if criteria == Criteria() else [0]

    def __len__(self) -> int:
        while len(self._starts) < len(self._events.starts):
            self._starts.append(self._starts[-1] + len(self._rows(len(self._starts) - 1)))
        return self._starts[-1]

    def row_of(self, position: int) -> int:
        """The last row that is not after `position`, or -1."""
        number = self._events.chunk_number(position)
        offset = position - self._events.starts[number]
        inside = int(np.searchsorted(self._rows(number), offset, side="right"))
        return (self._starts[number] if len(self) else 0) + inside - 1

    def rows(self, first: int, count: int) -> Iterator[RawEvent]:
        stop = min(first + count, len(self))
        while first < stop:
            number = bisect_right(self._starts, first) - 1
            start = self._starts[number]
            rows = self._rows(number)[first - start : stop - start]
            yield from self._events.chunk(number).events(rows)
            first += len(rows)

    def _rows(self, number: int) -> Ints:
        chunk = self._events.chunk(number)
        kinds, variable, constraint = self._criteria
        passes = of_kind(*kinds)(chunk) if kinds else np.ones(len(chunk), dtype=bool)
        if variable is not None:
            passes &= _mentions_variable(chunk, variable)
        if constraint is not None:
            passes &= self._mentions_constraint(chunk, constraint)
        return np.flatnonzero(passes)

    def _mentions_constraint(self, chunk: Chunk, constraint: int) -> NDArray[np.bool_]:
        own = [n for n, p in enumerate(self._trace.header.propagators) if p.cause == constraint]
        found: NDArray[np.bool_] = (
            of_kind(*codes.CHANGES)(chunk) & (chunk.c == constraint)
            | of_kind(codes.CHECK, codes.FAIL)(chunk) & (chunk.a == constraint)
            | (chunk.kind == codes.NOTE) & (chunk.b == constraint)
            | of_kind(codes.SCHEDULE, codes.CALL, codes.RETURN)(chunk) & np.isin(chunk.a, own)
        )
        return found


def _mentions_variable(chunk: Chunk, variable: int) -> NDArray[np.bool_]:
    in_b = (chunk.kind == codes.FAIL) | (chunk.kind == codes.TRAIL) & (chunk.a == codes.DOMAIN_CELL)
    found: NDArray[np.bool_] = of_kind(*codes.CHANGES, codes.DECIDE, codes.BRANCH)(chunk) & (
        chunk.a == variable
    ) | in_b & (chunk.b == variable)
    owners, places, numbers = chunk.payload_cells()
    found[
        owners[(chunk.kind[owners] == codes.CHECK) & (places % 2 == 0) & (numbers == variable)]
    ] = True
    return found
