"""The solutions found so far, and the bound that the next one must reach."""

from collections.abc import Callable

from cpviz.engine.solver import Solver
from cpviz.model.model import Model
from cpviz.trace import events as ev

Values = tuple[int, ...]


class Solutions:
    def __init__(self, solver: Solver, model: Model, on_new: Callable[[Values], None]) -> None:
        self._solver = solver
        self._variables = solver.variables[: len(model.variables)]
        self._objective = model.objective
        self._on_new = on_new
        self._numbers: dict[Values, int] | None = None
        self.last: Values | None = None
        self.best: int | None = None
        self.bound: int | None = None

    def expect_repeats(self) -> None:
        """Remember every solution from now on, since the method may pass one twice."""
        if self._numbers is None:
            self._numbers = {}

    def record(self) -> bool:
        """All variables are fixed. Returns whether their values are a new solution."""
        values = tuple([x.min for x in self._variables])
        stats = self._solver.stats
        if self._numbers is not None:
            if values in self._numbers:
                self._solver.emit((ev.SOLUTION, self._numbers[values], 0, True))
                return False
            self._numbers[values] = stats.solutions + 1
        stats.solutions += 1
        self.last = values
        if self._objective:
            self.best = int(self._objective.expression.value(values))
        self._solver.emit((ev.SOLUTION, stats.solutions, self.best or 0, False))
        self._on_new(values)
        return True

    def demand_better(self) -> None:
        if self._objective and self.best is not None:
            self.bound = self.best + (1 if self._objective.maximize else -1)
            self._solver.emit((ev.BOUND, self.bound, 0, 0))
