"""Numbers the stops of a step unit, so that one step adds one."""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from functools import lru_cache
from time import perf_counter

import numpy as np

from cpviz.replay.navigation.steps import UNITS, ListedUnit, ScannedUnit
from cpviz.trace.columns import Ints
from cpviz.trace.forest import Floats
from cpviz.trace.reader import TraceFile

# All stops of so many blocks of events are kept, and of each later block only a sample.
_BLOCKS_KEPT_WHOLE, _SAMPLE_A_BLOCK = 4, 64


class StepNumbering(ABC):
    """Where each event stands when a run is counted in one unit.

    The first event has the number 0, and the stops after it 1, 2 and so on up to `total`. An event
    between two stops has a fraction. The counter shows these numbers, and the timeline has them as
    its axis.
    """

    def __init__(self, trace: TraceFile, unit: str) -> None:
        self.trace = trace
        # Stepping by node also stops at backtracks, so its stops cannot be called nodes.
        self.noun = unit if isinstance(UNITS[unit], ListedUnit) else "step"

    @property
    @abstractmethod
    def total(self) -> int:
        """How many stops there are."""

    @property
    def length(self) -> int:
        """The number of the last event. That is past the last stop, unless it is one."""
        return self.total

    def count_on(self, seconds: float) -> bool:
        """Work for about so long. Nothing else may be asked until this has returned True."""
        return True

    @abstractmethod
    def passed(self, position: int) -> int:
        """How many stops lie at or before an event."""

    @abstractmethod
    def stop(self, number: int) -> int:
        """The event that has this number, from 0 to `length`."""

    @abstractmethod
    def numbers(self, events: Ints) -> Floats:
        """For drawing. In a long run they may be a little off."""

    def words(self, position: int, with_total: bool = True) -> str:
        """`step 12 of 230`, or `after failure 3 of 17`."""
        noun, number = self.noun, self.passed(position)
        place = f"{noun} {number:,}"
        if not number and noun not in ("step", "event"):
            if not self.total:
                return f"no {noun}"
            place = f"before {noun} 1"
        elif self.stop(number) != position:
            place = f"after {place}"
        return f"{place} of {self.total:,}" if with_total else place


def numbering_of(trace: TraceFile, unit: str) -> StepNumbering:
    match UNITS[unit]:
        case ScannedUnit() as scanned:
            return _ScannedNumbering(trace, unit, scanned)
        case ListedUnit() as listed if unit != "event":
            return _ListedNumbering(trace, unit, listed)
    return _EventNumbering(trace, unit)


class _EventNumbering(StepNumbering):
    """An event's number is its position, as in the commands and in Python."""

    @property
    def total(self) -> int:
        return len(self.trace.events) - 1

    def passed(self, position: int) -> int:
        return position

    def stop(self, number: int) -> int:
        return number

    def numbers(self, events: Ints) -> Floats:
        return np.asarray(events, float)


class _ListedNumbering(StepNumbering):
    """For failures, solutions, iterations and bookmarks."""

    def __init__(self, trace: TraceFile, unit: str, listed: ListedUnit) -> None:
        super().__init__(trace, unit)
        self._listed = listed

    @property
    def _stops(self) -> Ints:
        return np.asarray(self._listed.stops(self.trace))

    @property
    def total(self) -> int:
        return len(self._stops)

    @property
    def length(self) -> int:
        ends_at_a_stop = self.total and self._stops[-1] == len(self.trace.events) - 1
        return self.total if ends_at_a_stop else self.total + 1

    def passed(self, position: int) -> int:
        return bisect_right(self._stops, position)

    def stop(self, number: int) -> int:
        if number > self.total:
            return len(self.trace.events) - 1
        return int(self._stops[number - 1]) if number else 0

    def numbers(self, events: Ints) -> Floats:
        stops, events = self._stops, np.asarray(events)
        if not len(stops):
            return events / max(1, len(self.trace.events) - 1)
        passed = stops.searchsorted(events.astype(stops.dtype), side="right")
        before = np.where(passed > 0, stops[passed - 1], 0)
        following = stops[np.minimum(passed, len(stops) - 1)]
        after = np.where(passed < len(stops), following, len(self.trace.events) - 1)
        return np.asarray(passed + (events - before) / np.maximum(after - before, 1))


class _ScannedNumbering(StepNumbering):
    """Goes through the events once, a block at a time, and keeps a count for each block."""

    def __init__(self, trace: TraceFile, unit: str, scanned: ScannedUnit) -> None:
        super().__init__(trace, unit)
        self._select = scanned.selector(trace)
        self._stops_in = lru_cache(2)(self._find_stops)
        # For each block: the stops before it, and a sample of its own with their numbers.
        self._before = [0]
        self._samples: list[tuple[Ints, Ints]] = []
        self._sampled_events = self._sampled_numbers = np.zeros(1)
        self._events_seen = 0

    @property
    def total(self) -> int:
        return self._before[-1]

    def count_on(self, seconds: float) -> bool:
        events, deadline = self.trace.events, perf_counter() + seconds
        if self._events_seen != len(events):
            self._events_seen = len(events)
            self._stops_in.cache_clear()
            if self._samples:
                # The run has grown, and the stops at the end of a block depend on what follows.
                del self._before[-1], self._samples[-1]
        blocks = len(events.starts) - 1
        while len(self._samples) < blocks:
            self._count_next_block()
            if len(self._samples) == blocks:
                self._sampled_events, self._sampled_numbers = (
                    np.concatenate([[0], *column]) for column in zip(*self._samples, strict=True)
                )
            elif perf_counter() > deadline:
                return False
        return True

    def passed(self, position: int) -> int:
        block = self.trace.events.chunk_number(position)
        return self._before[block] + bisect_right(self._stops_in(block), position)

    def stop(self, number: int) -> int:
        if not number:
            return 0
        block = bisect_left(self._before, number) - 1
        return int(self._stops_in(block)[number - self._before[block] - 1])

    def numbers(self, events: Ints) -> Floats:
        return np.asarray(np.interp(events, self._sampled_events, self._sampled_numbers))

    def _count_next_block(self) -> None:
        block = len(self._samples)
        stops = self._stops_in(block)
        numbers = self.total + 1 + np.arange(len(stops))
        every = 1 if block < _BLOCKS_KEPT_WHOLE else len(stops) // _SAMPLE_A_BLOCK + 1
        # Counted from the end, so that the last event of the run is among them.
        self._samples.append((stops[::-every][::-1].copy(), numbers[::-every][::-1].copy()))
        self._before.append(self.total + len(stops))

    def _find_stops(self, block: int) -> Ints:
        """The last event of the run is always one. The first is not counted."""
        chunk = self.trace.events.chunk(block)
        is_a_stop = self._select(chunk).copy()
        if chunk.first + len(chunk) == len(self.trace.events):
            is_a_stop[-1] = True
        if not chunk.first:
            is_a_stop[0] = False
        return np.flatnonzero(is_a_stop) + chunk.first
