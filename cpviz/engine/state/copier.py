"""Copying: keep the value of every cell at every save, whether it will change or not."""

from cpviz.engine.state.manager import Cell, StateManager
from cpviz.trace.recorder import Recorder


class Copier(StateManager):
    """Keeps all cells at each save, and nothing in between."""

    def __init__(self, recorder: Recorder) -> None:
        super().__init__(recorder)
        # A set that keeps its order.
        self._cells: dict[Cell, None] = {}

    def register(self, cell: Cell) -> None:
        super().register(cell)
        self._cells[cell] = None

    def unregister(self, cell: Cell) -> None:
        del self._cells[cell]

    def save(self) -> None:
        super().save()
        for cell in self._cells:
            self.keep(cell)
