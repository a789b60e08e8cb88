"""Copies of the rare events that shape the whole picture: solutions, bounds, jumps and moves."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from cpviz.trace.codes import RawEvent
from cpviz.trace.columns import ColumnTable, Ints
from cpviz.trace.records.events import Event, SolutionFound

E = TypeVar("E", bound=Event)


class Landmarks(ColumnTable):
    """They are held in memory beside the nodes, so the tree and the timeline read no events.

    `rows` and `solutions` pick rows. `event` and `column` give a field of all rows at once, and
    `read` one row as a record. A backjump is copied without its culprits.
    """

    # The position of each.
    event: Ints
    kind: Ints
    a: Ints
    b: Ints
    c: Ints

    def __init__(self, strings: Sequence[str]) -> None:
        super().__init__(dict.fromkeys(("event", "kind", "a", "b", "c"), np.int64))
        self._strings = strings

    def column(self, kind: type[Event], field: str) -> Ints:
        """This field of every row. It means something only in the rows of that kind."""
        return (self.a, self.b, self.c)[kind.column(field)]

    def read(self, kind: type[E], row: int) -> E:
        numbers = (int(column[row]) for column in (self.event, self.kind, self.a, self.b, self.c))
        position, code, a, b, c = numbers
        return kind.decode(RawEvent(position, code, a, b, c), self._strings)

    def rows(self, kind: type[Event], until: int | None = None) -> Ints:
        """The rows of one kind, up to and including the event `until`."""
        code = kind.code
        return self._until(self.remembered(code, lambda: np.flatnonzero(self.kind == code)), until)

    def latest(self, kind: type[E], until: int | None = None) -> E | None:
        rows = self.rows(kind, until)
        return self.read(kind, rows[-1]) if len(rows) else None

    def solutions(self, until: int | None = None) -> Ints:
        """The rows of the solutions, without those that a later iteration passes again."""
        return self._until(self.remembered("solutions", self._new_solutions), until)

    def latest_solution(self, until: int | None = None) -> SolutionFound | None:
        """When optimising, that is the incumbent."""
        rows = self.solutions(until)
        return self.read(SolutionFound, rows[-1]) if len(rows) else None

    def _new_solutions(self) -> Ints:
        rows = self.rows(SolutionFound)
        return np.compress(self.column(SolutionFound, "repeated")[rows] == 0, rows)

    def _until(self, rows: Ints, event: int | None) -> Ints:
        stop = len(self) if event is None else np.searchsorted(self.event, event, side="right")
        return rows[: np.searchsorted(rows, stop)]
