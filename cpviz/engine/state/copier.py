"""Copying: keep the value of every cell at every save, whether it will change or not."""

from cpviz.engine.state.manager import Cell, StateManager
from cpviz.trace.recorder import Recorder


class Copier(StateManager):
    """Keeps all cells at each save, and nothing in between."""

    def __init__(self, recorder: Recorder) -> None:
        super().__init__(recorder)
        self._cells: list[Cell] = []

    def register(self, cell: Cell) -> None:
        super().register(cell)
        self._cells.append(cell)

    def save(self) -> None:
        super().save()
        for cell in self._cells:
            self.keep(cell)
