"""Trailing: keep the old value of a cell only when it is about to change."""

from cpviz.engine.state.manager import Cell, StateManager


class Trail(StateManager):
    def before_change(self, cell: Cell) -> None:
        # With the stamp renewed, further changes before the next save or restore cost nothing.
        cell.stamp = self.stamp
        self._push(cell)
