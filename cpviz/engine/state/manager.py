"""What every way of saving and restoring state has in common."""

from __future__ import annotations

from typing import Any

from cpviz.trace import codes
from cpviz.trace.recorder import Recorder


class Cell:
    """One piece of reversible state: a domain, or an integer.

    Before it changes, it calls `state.before_change` if its stamp differs from the manager's. So it
    does that only for its first change after a save or a restore.
    """

    __slots__ = ("kind", "owner", "stamp", "state")
    stamp: int

    def __init__(self, state: StateManager, kind: int, owner: int) -> None:
        self.state = state
        self.kind = kind
        self.owner = owner
        state.register(self)

    def snapshot(self) -> tuple[Any, ...]:
        """All that `reinstate` needs. The first item is the number that the trace shows."""
        raise NotImplementedError

    def reinstate(self, snapshot: tuple[Any, ...]) -> None:
        raise NotImplementedError


class StateManager:
    """Takes every `Cell` back to the value that it had at an earlier moment.

    Each solver has one. The search calls `save` when it enters a node and `restore` when it leaves
    it, so the two calls nest like brackets. `entries` is a stack of cells with their old values.
    `save` begins a new level on it, and `restore` pops that level and puts its values back.

    A subclass decides when `keep` pushes a value: `Trail` just before a cell first changes, and
    `Copier` for all cells at each save. Either way, a level must hold the old value of each cell
    that has changed since its save.
    """

    def __init__(self, recorder: Recorder) -> None:
        self._emit = recorder.emit_detail
        self.entries: list[tuple[Cell, tuple[Any, ...]]] = []
        self._level_starts: list[int] = []
        # Differs after every save and every restore.
        self.stamp = 0

    def register(self, cell: Cell) -> None:
        cell.stamp = self.stamp

    def unregister(self, cell: Cell) -> None:
        """The cell will never change, so there is nothing of it to keep."""

    def before_change(self, cell: Cell) -> None:
        cell.stamp = self.stamp

    def save(self) -> None:
        """Begin a level, which the matching `restore` takes back."""
        self._level_starts.append(len(self.entries))
        self.stamp += 1
        self._emit((codes.SAVE, len(self._level_starts), len(self.entries), 0))

    def restore(self) -> None:
        """Go back to the state at the latest save."""
        entries, start = self.entries, self._level_starts.pop()
        level = entries[start:]
        del entries[start:]
        for cell, snapshot in reversed(level):
            cell.reinstate(snapshot)
        self.stamp += 1
        self._emit((codes.RESTORE, len(self._level_starts), len(level), 0))

    def latest_level(self) -> list[tuple[Cell, tuple[Any, ...]]]:
        return self.entries[self._level_starts[-1] :]

    def keep(self, cell: Cell) -> None:
        """Push the current value of a cell."""
        cell.stamp = self.stamp
        snapshot = cell.snapshot()
        self.entries.append((cell, snapshot))
        self._emit((codes.TRAIL, cell.kind, cell.owner, snapshot[0]))
