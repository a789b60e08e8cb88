"""The linear relaxation of a node: HiGHS proposes, and whole numbers prove.

Each row says that a sum is at most 0, or is 0. So in a solution, adding multiples of the rows to
the cost cannot raise it, as long as no inequality has a negative multiplier. The least of that
total within the variables' bounds is therefore a bound on the cost. This holds for any multipliers:
rounding errors in those that HiGHS gives can weaken the bound, but cannot make it wrong
(Neumaier and Shcherbina, 2004). With no cost at all, a bound above 0 proves infeasibility (Farkas).
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import NamedTuple

from cpviz.engine.search.lp.highs import LinearProgram
from cpviz.model.analysis import linear
from cpviz.model.analysis.linear import LinearRow
from cpviz.model.domain import Domain
from cpviz.model.model import Model

# Multipliers are rounded to whole numbers of this many parts.
_PARTS = 2**80
_NO_COST = LinearRow({}, 0)


class Estimate(NamedTuple):
    """What is known of a node that is not proved infeasible."""

    # Exact: no solution within the node costs less.
    bound: int
    # The optimum that HiGHS has found, if any.
    values: list[float] | None
    seems_infeasible: bool = False


class Relaxation:
    """Works on the cost: the objective, negated if it is maximised."""

    def __init__(self, model: Model) -> None:
        goal = linear.objective_row(model)
        sign = -1 if model.objective and model.objective.maximize else 1
        self._cost = LinearRow({i: sign * w for i, w in goal.weights.items()}, sign * goal.constant)
        self._rows, self._count = list(linear.rows(model)), len(model.variables)
        self._program = LinearProgram(self._count, self._rows, self._cost.weights)

    def solve(self, domains: Sequence[Domain]) -> Estimate | None:
        """None if the node is proved infeasible."""
        guess = self._program.solve(domains)
        if all(domain.size == 1 for domain in domains):
            if self._breaks_a_row(domains):
                return None
            return Estimate(_least(self._cost, [], domains), [domain.min for domain in domains])
        if guess.values is None and self._is_infeasible(domains):
            return None
        multiples = zip(guess.multipliers or (), self._rows, strict=False)
        bound = max(_least(self._cost, multiples, domains), _least(self._cost, [], domains))
        return Estimate(bound, guess.values, guess.is_infeasible)

    def cost(self, values: Sequence[float]) -> float:
        return sum(w * values[i] for i, w in self._cost.weights.items()) + self._cost.constant

    def _is_infeasible(self, domains: Sequence[Domain]) -> bool:
        multipliers = self._least_violation.solve(domains).multipliers
        multiples = zip(multipliers or (), self._rows, strict=False)
        return _least(_NO_COST, multiples, domains) > 0 or self._breaks_a_row(domains)

    def _breaks_a_row(self, domains: Sequence[Domain]) -> bool:
        return any(
            _least(_NO_COST, [(side, row)], domains) > 0 for row in self._rows for side in (1, -1)
        )

    @cached_property
    def _least_violation(self) -> LinearProgram:
        """Where the rows cannot all hold, this program's multipliers show it."""
        program = LinearProgram(self._count, self._rows, {})
        program.allow_violations()
        return program


def _least(
    cost: LinearRow, multiples: Iterable[tuple[float, LinearRow]], domains: Sequence[Domain]
) -> int:
    """The least of the cost plus these multiples of rows, within the bounds, rounded up."""
    factors = [(_PARTS, cost)]
    for multiplier, row in multiples:
        if multiplier > 0 or (multiplier < 0 and row.is_equality):
            factors.append((int(Fraction(multiplier) * _PARTS), row))
    total, weights = 0, defaultdict[int, int](int)
    for factor, row in factors:
        total += factor * row.constant
        for index, weight in row.weights.items():
            weights[index] += factor * weight
    for index, weight in weights.items():
        total += weight * (domains[index].min if weight > 0 else domains[index].max)
    return ceil(Fraction(total, _PARTS))
