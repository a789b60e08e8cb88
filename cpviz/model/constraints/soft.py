"""Soft constraints, and the semirings that combine their levels (Bistarelli et al., 1997)."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from itertools import product
from math import floor, prod
from typing import NamedTuple

from cpviz.model.constraints.general import Table
from cpviz.model.domain import Range
from cpviz.model.expressions import Assignment, Box, Condition, Expression, Variable
from cpviz.model.statements import Softness

Level = Fraction | int
# A constraint with more tuples left than this is taken to be able to reach any level.
MAX_TUPLES = 1000


class Semiring(NamedTuple):
    """How good each soft constraint is under an assignment (its level), and how levels combine."""

    title: str
    summary: str
    objective: str
    # The level of a constraint: from its softness, whether it holds, and how well if so.
    level: Callable[[Softness, bool, Fraction], Level]
    combine: Callable[[Level, Level], Level]
    # The level that changes nothing when combined, and is the best there is.
    unit: Level
    # An objective is a whole number: the level times this, rounded down.
    scale: int = 1

    @property
    def is_maximised(self) -> bool:
        return self.unit == 1

    def best(self, levels: Iterable[Level]) -> Level:
        return max(levels) if self.is_maximised else min(levels)

    def total(self, levels: Iterable[Level]) -> int:
        return floor(reduce(self.combine, levels, self.unit) * self.scale)


def _degree(softness: Softness, holds: bool, degree: Fraction) -> Level:
    return degree if holds else Fraction(softness.percent, 100)


SEMIRINGS = {
    "max-csp": Semiring(
        "Max-CSP",
        "Branch and bound on the number of violated constraints.",
        "violations",
        lambda softness, holds, degree: int(not holds),
        operator.add,
        0,
    ),
    "weighted": Semiring(
        "Weighted CSP",
        "Branch and bound on the summed weights of the violated constraints.",
        "penalty",
        lambda softness, holds, degree: 0 if holds else softness.weight,
        operator.add,
        0,
    ),
    "fuzzy": Semiring(
        "Fuzzy CSP",
        "Branch and bound on the preference of the least satisfied constraint.",
        "satisfaction (%)",
        _degree,
        min,
        1,
        100,
    ),
    "probabilistic": Semiring(
        "Probabilistic CSP",
        "Branch and bound on the product of the preferences, read as probabilities.",
        "chance in a billion",
        _degree,
        operator.mul,
        1,
        10**9,
    ),
}


@dataclass(frozen=True, eq=False, repr=False)
class Valuation(Expression, kind="valuation"):
    """The soft constraints of a model, combined into its objective."""

    semiring: str
    conditions: tuple[Condition, ...]
    names: tuple[str, ...]
    softness: tuple[Softness, ...]

    @cached_property
    def _degrees(self) -> list[dict[tuple[int, ...], Fraction]]:
        """For each constraint: the preference of each of its rows, if it is a soft table."""
        degrees = []
        for condition, softness in zip(self.conditions, self.softness, strict=True):
            rows = condition.rows if isinstance(condition, Table) else ()
            percents = zip(rows, Softness(*softness).row_percents, strict=False)
            degrees.append({row: Fraction(percent, 100) for row, percent in percents})
        return degrees

    def level(self, number: int, values: Assignment) -> Level:
        """The level of the constraint of this number, under an assignment."""
        condition, degree = self.conditions[number], Fraction(1)
        if isinstance(condition, Table):
            row = tuple(item.value(values) for item in condition.items)
            degree = self._degrees[number].get(row, degree)
        softness = Softness(*self.softness[number])
        return SEMIRINGS[self.semiring].level(softness, bool(condition.value(values)), degree)

    def levels(
        self, number: int, left: Callable[[Variable], Iterable[int]], size: int
    ) -> list[tuple[Mapping[int, int], Level]]:
        """Each tuple that is left for a constraint, with its level. There are `size` of them, and
        `left` gives a variable's values. With too many, only the best and worst levels are given.
        """
        if size > MAX_TUPLES:
            semiring, softness = SEMIRINGS[self.semiring], Softness(*self.softness[number])
            extremes = (
                semiring.unit,
                *(semiring.level(softness, holds, Fraction(0)) for holds in (False, True)),
            )
            return [({}, level) for level in extremes]
        xs = self.conditions[number].variables
        tuples = (
            dict(zip([x.index for x in xs], row, strict=True)) for row in product(*map(left, xs))
        )
        return [(values, self.level(number, values)) for values in tuples]

    def value(self, values: Assignment) -> int:
        return SEMIRINGS[self.semiring].total(
            self.level(n, values) for n in range(len(self.conditions))
        )

    def bounds(self, box: Box) -> Range:
        def left(x: Variable) -> Sequence[int]:
            return x.domain.at_least(box(x)[0]).at_most(box(x)[1])  # type: ignore[return-value]

        sizes = (prod(box(x)[1] - box(x)[0] + 1 for x in c.variables) for c in self.conditions)
        each = [[level for _, level in self.levels(n, left, size)] for n, size in enumerate(sizes)]
        total = SEMIRINGS[self.semiring].total
        return total(map(min, each)), total(map(max, each))

    def __str__(self) -> str:
        return SEMIRINGS[self.semiring].objective
