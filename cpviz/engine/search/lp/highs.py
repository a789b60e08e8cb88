"""Linear programs in floating point, solved by HiGHS. What it says is a guess until checked."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cpviz.model.analysis.linear import LinearRow
from cpviz.model.domain import Domain

_ITERATIONS_PER_DIMENSION = 1000


class Guess(NamedTuple):
    """An optimum has `values`, and one of the `multipliers` for each row. Else both are None."""

    values: list[float] | None = None
    multipliers: list[float] | None = None
    is_infeasible: bool = False


class LinearProgram:
    """Minimise `costs` under `rows`, over `count` variables whose bounds come with each call."""

    def __init__(self, count: int, rows: Sequence[LinearRow], costs: Mapping[int, int]) -> None:
        # Imported here, so that no other method waits for it.
        import highspy

        self._statuses = highspy.HighsModelStatus
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.silent()
        self._highs.setOptionValue("presolve", "off")
        # Rounding can make the simplex method go in circles, where no time limit reaches it.
        most = min(_ITERATIONS_PER_DIMENSION * (count + len(rows) + 1), 2**31 - 1)
        self._highs.setOptionValue("simplex_iteration_limit", most)
        self._rows, self._columns = rows, np.arange(count, dtype=np.int32)
        # One column to spare, since HiGHS does not solve a program that has none.
        self._highs.addVars(count + 1, np.zeros(count + 1), np.zeros(count + 1))
        dense = np.array([costs.get(index, 0) for index in range(count)], float)
        self._highs.changeColsCost(count, self._columns, dense)
        for weights, constant, is_equality, _ in rows:
            least = -constant if is_equality else -np.inf
            entries = np.array(list(weights), np.int32), np.array(list(weights.values()), float)
            self._highs.addRow(least, -constant, len(weights), *entries)

    def allow_violations(self) -> None:
        """From now on a row may be broken, at a cost of 1 for each unit."""
        for number, row in enumerate(self._rows):
            sides = (-1, 1) if row.is_equality else (-1,)
            for side in sides:
                entry = np.array([number], np.int32), np.array([side], float)
                self._highs.addCol(1, 0, np.inf, 1, *entry)

    def solve(self, domains: Sequence[Domain]) -> Guess:
        lows = np.array([domain.min for domain in domains], float)
        highs = np.array([domain.max for domain in domains], float)
        try:
            self._highs.changeColsBounds(len(domains), self._columns, lows, highs)
            self._highs.run()
            status, solution = self._highs.getModelStatus(), self._highs.getSolution()
        except RuntimeError:
            return Guess()
        if status == self._statuses.kInfeasible:
            return Guess(is_infeasible=True)
        values, duals = np.array(solution.col_value[: len(domains)]), np.array(solution.row_dual)
        if status != self._statuses.kOptimal or not np.isfinite([*values, *duals]).all():
            # The next node should not start from a basis that has led nowhere.
            self._highs.clearSolver()
            return Guess()
        return Guess(np.clip(values, lows, highs).tolist(), (-duals).tolist())
