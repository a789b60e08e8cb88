"""The joint position of two runs that are stepped together. No Qt here."""

from collections.abc import Callable, Sequence
from time import perf_counter

from cpviz.replay.compare.lockstep import Lockstep, line_up
from cpviz.replay.compare.standing import Standing, standing_at
from cpviz.trace.reader import TraceFile
from cpviz.ui.state.cursor import Cursor

_SECONDS_A_POLL = 0.03


class LockstepCursor:
    """Keeps a `Cursor` in each of two finished runs at the same joint step.

    `lockstep` is None until enough calls of `poll` have matched the nodes. When either cursor is
    moved by itself, as by a click on a node, the other follows.
    """

    def __init__(
        self,
        traces: Sequence[TraceFile],
        on_change: Callable[[], None],
        on_step: Callable[[], None],
    ) -> None:
        self.cursors = [Cursor(trace, self._follow) for trace in traces]
        self.lockstep: Lockstep | None = None
        self.number = 0
        self._on_change, self._on_step = on_change, on_step
        self._matching = line_up(*traces)
        self._is_moving = False

    @property
    def standing(self) -> Standing | None:
        states = [cursor.state for cursor in self.cursors]
        return standing_at(self.lockstep, self.number, states) if self.lockstep else None

    @property
    def last(self) -> int:
        return self.lockstep.last if self.lockstep else 0

    def poll(self) -> None:
        deadline = perf_counter() + _SECONDS_A_POLL
        while self.lockstep is None and perf_counter() < deadline:
            try:
                next(self._matching)
            except StopIteration as done:
                self.lockstep = done.value
                self._follow()

    def go_to(self, number: int) -> bool:
        """Says whether the step has changed."""
        if self.lockstep is None:
            return False
        before, self.number = self.number, min(max(number, 0), self.last)
        self._is_moving = True
        for cursor, position in zip(
            self.cursors, self.lockstep.positions(self.number), strict=True
        ):
            cursor.go_to(position)
        self._is_moving = False
        self._on_step()
        self._on_change()
        return self.number != before

    def step(self, forwards: bool) -> bool:
        return self.go_to(self.number + (1 if forwards else -1))

    @property
    def next_parting(self) -> int | None:
        return self.lockstep.next_parting(self.number) if self.lockstep else None

    def go_to_next_parting(self) -> None:
        if (number := self.next_parting) is not None:
            self.go_to(number)

    def _follow(self) -> None:
        if self._is_moving:
            return
        if self.lockstep:
            for side, position in enumerate(self.lockstep.positions(self.number)):
                if (moved_to := self.cursors[side].position) != position:
                    self.go_to(self.lockstep.step_at(side, moved_to))
                    return
        self._on_change()
