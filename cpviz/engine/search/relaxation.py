"""The linear relaxation of a model, solved by HiGHS within the bounds of a node."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cpviz.errors import RunError
from cpviz.model import linear
from cpviz.model.domain import Domain
from cpviz.model.model import Model


class Optimum(NamedTuple):
    objective: float
    values: list[float]


class Relaxation:
    def __init__(self, model: Model) -> None:
        # Imported here, so that no other method waits for it.
        import highspy

        self._statuses = highspy.HighsModelStatus
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.silent()
        self._highs.setOptionValue("presolve", "off")
        goal, count = linear.objective_row(model), len(model.variables)
        self._goal, self._columns = goal, np.arange(count, dtype=np.int32)
        sign = -1 if model.objective and model.objective.maximize else 1
        # One column to spare, since HiGHS does not solve a program that has none.
        self._highs.addVars(count + 1, np.zeros(count + 1), np.zeros(count + 1))
        costs = [sign * goal.weights.get(index, 0) for index in range(count)]
        self._highs.changeColsCost(count, self._columns, np.array(costs, float))
        for weights, constant, is_equality, _ in linear.rows(model):
            least = -constant if is_equality else -highspy.kHighsInf
            entries = np.array(list(weights), np.int32), np.array(list(weights.values()), float)
            self._highs.addRow(least, -constant, len(weights), *entries)

    def solve(self, domains: Sequence[Domain]) -> Optimum | None:
        """None if it is infeasible."""
        lows, highs = (
            np.array(ends, float) for ends in ([d.min for d in domains], [d.max for d in domains])
        )
        self._highs.changeColsBounds(len(domains), self._columns, lows, highs)
        self._highs.run()
        if (status := self._highs.getModelStatus()) == self._statuses.kInfeasible:
            return None
        if status != self._statuses.kOptimal:
            raise RunError(
                f"HiGHS could not solve a relaxation: {self._highs.modelStatusToString(status)}."
            )
        values = np.clip(self._highs.getSolution().col_value[:-1], lows, highs).tolist()
        total = sum(weight * values[index] for index, weight in self._goal.weights.items())
        return Optimum(total + self._goal.constant, values)
