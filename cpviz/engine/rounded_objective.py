"""Keeps an optimum exact where the objective is a rounded number.

A product of probabilities is reported in whole billionths, and a long product can be less than
one. So the objective need only equal the best so far, and the exact products decide the rest.
"""

from math import gcd, prod

from cpviz.engine.signals import Failure
from cpviz.engine.solver import Solver
from cpviz.model.constraints.soft import SEMIRINGS, Level, Valuation
from cpviz.model.model import Model
from cpviz.model.statements import Softness
from cpviz.trace import codes
from cpviz.trace.records.notes import NoBetterUnrounded


class ExactChance:
    """The exact probability of the best solution, which each later node has to beat."""

    def __init__(self, solver: Solver, valuation: Valuation) -> None:
        self._solver, self._valuation = solver, valuation
        self._best: Level | None = None

    def record(self) -> None:
        """The variables hold a new best solution."""
        self._best = self._best_conceivable()

    def fail_unless_better(self) -> None:
        if self._best is not None and self._best_conceivable() <= self._best:
            self._solver.cause = codes.BY_BOUND
            self._solver.record_note(NoBetterUnrounded(), codes.BY_BOUND)
            raise Failure

    def _best_conceivable(self) -> Level:
        variables = self._solver.variables
        chance: Level = 1
        for number, condition in enumerate(self._valuation.conditions):
            size = prod(variables[x.index].size for x in condition.variables)
            tuples = self._valuation.levels(number, lambda x: variables[x.index], size)
            chance *= max(level for _, level in tuples)
        return chance


def exact_chance(solver: Solver, model: Model) -> ExactChance | None:
    """None unless rounding can make two different levels look the same."""
    goal = model.objective.expression if model.objective else None
    if not isinstance(goal, Valuation) or goal.semiring != "probabilistic":
        return None
    each = (Softness(*softness) for softness in goal.softness)
    denominators = (100 // gcd(100, one.percent, *one.row_percents) for one in each)
    is_rounded = SEMIRINGS[goal.semiring].scale % prod(denominators) != 0
    return ExactChance(solver, goal) if is_rounded else None
