"""The events of one kind, variable or constraint, numbered without listing them all."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, Mask
from cpviz.trace.reader import TraceFile
from cpviz.trace.records import events
from cpviz.trace.records.events import Event

GROUPS: dict[str, tuple[type[Event], ...]] = {
    "Search": (
        *(events.Enter, events.Decide, events.Branch, events.Leave, events.Backjump, events.Keep),
        *(events.PassOver, events.Iteration, events.End, events.MoveMade, events.Stuck),
    ),
    "Changes": (events.ChangeEvent,),
    "Calls": (events.PropagatorEvent,),
    "Checks": (events.Check,),
    "Rules": (events.Note,),
    "Working data": (events.TableUpdate,),
    "Trail": (events.Save, events.TrailEntry, events.Restore),
    "Failures": (events.Fail,),
    "Solutions": (events.SolutionFound, events.NewBound, events.Proved),
}


class Criteria(NamedTuple):
    kinds: tuple[type[Event], ...] = ()
    variable: int | None = None
    constraint: int | None = None


class FilteredEvents:
    """The events that pass, as the rows of a list. Only the rows that are asked for are read."""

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

    def rows(self, first: int, count: int) -> Iterator[Event]:
        stop = min(first + count, len(self))
        while first < stop:
            number = bisect_right(self._starts, first) - 1
            start = self._starts[number]
            rows = self._rows(number)[first - start : stop - start]
            yield from self._events.chunk(number).read(rows)
            first += len(rows)

    def _rows(self, number: int) -> Ints:
        chunk = self._events.chunk(number)
        kinds, variable, constraint = self._criteria
        passes = chunk.is_a(*kinds) if kinds else np.ones(len(chunk), dtype=bool)
        if variable is not None:
            passes &= _mentions_variable(chunk, variable)
        if constraint is not None:
            passes &= self._mentions_constraint(chunk, constraint)
        return np.flatnonzero(passes)

    def _mentions_constraint(self, chunk: Chunk, constraint: int) -> Mask:
        own = [n for n, p in enumerate(self._trace.header.propagators) if p.cause == constraint]
        found = chunk.matches(events.PropagatorEvent, propagator=own)
        for kind in (events.ChangeEvent, events.Check, events.Fail, events.Note):
            found |= chunk.matches(kind, cause=constraint)
        return found


def _mentions_variable(chunk: Chunk, variable: int) -> Mask:
    found = chunk.matches(events.TrailEntry, cell=codes.DOMAIN_CELL, owner=variable)
    for kind in (events.ChangeEvent, events.Decide, events.Branch, events.Fail):
        found |= chunk.matches(kind, variable=variable)
    found[chunk.checks_of(variable)] = True
    return found
