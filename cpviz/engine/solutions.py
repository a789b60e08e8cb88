"""The solutions found so far, and the bound that the next one must reach."""

from collections.abc import Callable

from cpviz.engine.options import Options
from cpviz.engine.rounded_objective import exact_chance
from cpviz.engine.signals import Stop
from cpviz.engine.solver import Solver
from cpviz.engine.variable import SolverVariable
from cpviz.model.model import Model
from cpviz.trace import codes

Values = tuple[int, ...]


class Solutions:
    """Counts and records the solutions of a run, for every family of methods."""

    def __init__(self, solver: Solver, model: Model, on_new: Callable[[Values], None]) -> None:
        self._solver, self._emit = solver, solver.recorder.emit
        self._variables = solver.variables[: len(model.variables)]
        self._objective = model.objective
        self._on_new = on_new
        outputs = None if model.objective else model.flattening.outputs
        # If set, two solutions that agree on these variables count as one.
        self._outputs = None if outputs is None else [solver.variables[i] for i in outputs]
        # The number of each solution so far. None while none can come twice.
        self._numbers: dict[Values, int] | None = None if outputs is None else {}
        # The latest new solution, its objective, and what the next one must reach.
        self.last: Values | None = None
        self.best: int | None = None
        self.bound: int | None = None
        # Set where a better solution may have the same objective, since that is rounded.
        self.exact = exact_chance(solver, model)
        # Times this, a better objective is always a smaller one.
        self.sign = -1 if model.objective and model.objective.maximize else 1

    @property
    def demand(self) -> str:
        """The bound in words, as the title of an iteration."""
        if self._objective is None or self.bound is None:
            return "any solution"
        return f"{self._objective.name} {'≤' if self.sign > 0 else '≥'} {self.bound}"

    def expect_repeats(self) -> None:
        """Remember every solution from now on, since the method may pass one twice."""
        if self._numbers is None:
            self._numbers = {}

    def is_known(self, is_open: Callable[[SolverVariable], bool]) -> bool:
        """Whether all that lies below this node would pass for a solution already found."""
        if self._outputs is None or not self._numbers or any(map(is_open, self._outputs)):
            return False
        return tuple([x.min for x in self._outputs]) in self._numbers

    def record(self) -> bool:
        """All variables are fixed, or `is_known` holds. Returns whether this is a new solution."""
        return self.accept(tuple([x.min for x in self._variables]))

    def accept(self, values: Values) -> bool:
        """Record these values as a solution, and say whether it is a new one."""
        stats = self._solver.stats
        if not self._solver.recorder.has_details:
            # Nothing else in such a trace tells the values.
            for index, value in enumerate(values):
                self._emit((codes.FIX, index, value, codes.BY_SOLVER))
        if self._numbers is not None:
            key = (
                values if self._outputs is None else tuple([values[x.index] for x in self._outputs])
            )
            if key in self._numbers:
                self._emit((codes.SOLUTION, self._numbers[key], 0, True))
                return False
            self._numbers[key] = stats.solutions + 1
        stats.solutions += 1
        self.last = values
        if self._objective:
            self.best = int(self._objective.expression.value(values))
        if self.exact:
            self.exact.record()
        self._emit((codes.SOLUTION, stats.solutions, self.best or 0, False))
        self._on_new(values)
        return True

    def demand_better(self) -> None:
        if self._objective and self.best is not None:
            self.bound = self.best if self.exact else self.best - self.sign
            self._emit((codes.BOUND, self.bound, False, 0))

    def try_for(self, target: int) -> None:
        """Set the bound to a value that may turn out to be out of reach."""
        self.bound = target
        self._emit((codes.BOUND, target, True, 0))

    def prove(self, limit: int) -> None:
        """No solution is better than `limit`."""
        self._emit((codes.PROVED, limit, 0, 0))

    def stop_if_enough(self, options: Options) -> None:
        if self._solver.stats.solutions == options.solution_limit:
            raise Stop("solution limit", interrupts=False)
        if not (options.solution_limit or options.all_solutions or self._objective):
            raise Stop("first solution", interrupts=False)
        enough = options.good_enough
        if enough is not None and self.best is not None and self.sign * (self.best - enough) <= 0:
            raise Stop("first solution that is good enough", interrupts=False)
