"""The depth, and the domain of one variable, at every event of a chunk at once."""

from collections.abc import Callable
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from cpviz.model.domain import Domain
from cpviz.replay.state.levels import APPLY, Level
from cpviz.replay.state.replay import Replay
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk
from cpviz.trace.records.events import ChangeEvent, Enter, Restore


@lru_cache(2**14)
def narrowed(domain: Domain, kind: int, value: int) -> Domain:
    """A search makes the same few changes over and over."""
    return APPLY[kind](domain, value)


class Tracks:
    """Each array has one more row than the chunk: the state before its first event."""

    def __init__(self, replay: Replay, chunk: Chunk) -> None:
        self.chunk = chunk
        self._variables = replay.trace.header.variables
        self._replay = replay
        self._has_moves = replay.trace.header.has_moves
        self._followed: dict[int, tuple[list[Domain], Ints]] = {}

    @cached_property
    def depth(self) -> Ints:
        """-1 outside the tree. A local search takes nothing back, and stays at 0."""
        chunk = self.chunk
        if self._has_moves:
            return np.zeros(len(chunk) + 1, np.int64)
        moves = np.flatnonzero(chunk.is_a(Enter, Restore))
        entered = chunk.column(Enter, "depth")[moves]
        left = chunk.column(Restore, "level")[moves].astype(int)
        after = np.where(chunk.is_a(Enter)[moves], entered, left - 1)
        return _held(np.append(len(self._path) - 1, after), moves, len(chunk))

    def of(self, variable: int, measure: Callable[[Domain], int]) -> Ints:
        """`measure` of the domain, or 0 where that is empty."""
        if variable not in self._followed:
            self._followed[variable] = self._follow(variable)
        domains, states = self._followed[variable]
        return np.array([measure(domain) if domain else 0 for domain in domains], np.int64)[states]

    @cached_property
    def _path(self) -> tuple[Level, ...]:
        return self._replay.at(self.chunk.first - 1).levels if self.chunk.first else ()

    def _follow(self, variable: int) -> tuple[list[Domain], Ints]:
        """Only this variable's changes, and the restores that may undo them, are looked at."""
        chunk, depth = self.chunk, self.depth[1:]
        stack = [(-1, self._variables[variable].domain)] + [
            (level_depth, change.after)
            for level_depth, level in enumerate(self._path)
            for change in level.changes
            if change.variable == variable and change.position < chunk.first
        ]
        if self._has_moves and chunk.first:
            stack = [(0, self._replay.at(chunk.first - 1).domains[variable])]
        changes = chunk.matches(ChangeEvent, variable=variable)
        rows = np.flatnonzero(changes | _new_lows(depth, changes))
        numbers = {stack[-1][1]: 0}
        states = [0]
        for kind, value, here in zip(
            *(c[rows].tolist() for c in (chunk.kind, chunk.column(ChangeEvent, "value"), depth)),
            strict=True,
        ):
            while stack[-1][0] > here:
                stack.pop()
            if kind in APPLY:
                stack.append((here, narrowed(stack[-1][1], kind, value)))
            states.append(numbers.setdefault(stack[-1][1], len(numbers)))
        return list(numbers), _held(np.array(states), rows, len(chunk))


def _new_lows(depth: Ints, changes: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Where the search gets higher up the tree than it has been since the last change."""
    # Each change starts a stretch that lies wholly below the one before.
    lows = np.minimum.accumulate(depth - np.cumsum(changes) * (int(depth.max()) + 2))
    return np.diff(lows, prepend=lows[0] + 1) < 0


def _held(values: Ints, rows: Ints, length: int) -> Ints:
    """The first value from the start, and each other from its row on."""
    return np.repeat(values, np.diff(rows, prepend=-1, append=length))
