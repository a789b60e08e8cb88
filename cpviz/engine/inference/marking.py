"""Backchecking and backmarking (Gaschnig): checks whose outcome is known are not made again."""

from bisect import bisect_right
from typing import NamedTuple

from cpviz.engine.builder import Builder
from cpviz.engine.inference.checking import Checking
from cpviz.engine.signals import Failure
from cpviz.trace.records.notes import KnownFailure
from cpviz.trace.records.rows import ChangedFrom, ChecksSaved, ValueMark


class Mark(NamedTuple):
    """How far the checks of one value got last time: the depth, and the place of a violation."""

    key: int
    depth: int
    violated: int | None


class Backchecking(Checking):
    """A value that failed against a past variable fails again until that variable changes."""

    skips_successes = False

    def __init__(self, builder: Builder) -> None:
        super().__init__(builder)
        self._marks: dict[tuple[int, int], Mark] = {}
        self._saved = 0
        # A clock that ticks at each assignment: when each on the path was made, and when each
        # variable last had its turn.
        self._clock = 0
        self._assigned_when: list[int] = []
        self._turn_when: dict[int, int] = {}
        self._changed_from: dict[int, int] = {}

    def before_branching(self, index: int) -> None:
        last_turn = self._turn_when.get(index)
        changed = 0 if last_turn is None else bisect_right(self._assigned_when, last_turn) + 1
        self._changed_from[index], self._turn_when[index] = changed, self._clock
        self.solver.record_row(ChangedFrom(changed), index)

    def retract(self, depth: int) -> None:
        super().retract(depth)
        del self._assigned_when[max(0, depth - 1) :]

    def after_assigning(self, index: int) -> None:
        self._clock += 1
        self._assigned_when.append(self._clock)
        pieces, changed_from = self.completed_by(index), self._changed_from[index]
        mark = self._marks.get((index, self.values[index]))
        if mark and mark.violated is not None and mark.depth < changed_from:
            self._count_saved(mark.violated + 1)
            self.solver.cause = pieces[mark.violated].cause
            self.solver.record_note(KnownFailure(pieces[mark.violated].scope), self.solver.cause)
            raise Failure(index)
        start = 0
        if mark and self.skips_successes:
            start = sum(self.latest_past(piece, index) < changed_from for piece in pieces)
            self._count_saved(start)
        for place, piece in enumerate(pieces[start:], start):
            try:
                self.test([piece], index)
            except Failure:
                self._mark(index, self.latest_past(piece, index), place)
                raise
        self._mark(index, self.depths[index] - 1, None)

    def _mark(self, index: int, depth: int, violated: int | None) -> None:
        choice = index, self.values[index]
        key = self._marks[choice].key if choice in self._marks else len(self._marks)
        self._marks[choice] = Mark(key, depth, violated)
        self.solver.record_row(ValueMark(*choice, depth, violated is not None), key)

    def _count_saved(self, checks: int) -> None:
        if checks:
            self._saved += checks
            self.solver.record_row(ChecksSaved(self._saved, checks))


class Backmarking(Backchecking):
    """A value that passed against past variables also passes again until they change."""

    skips_successes = True
