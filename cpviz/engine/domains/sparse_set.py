"""A variable whose values are a sparse set: it shrinks by swaps, and grows back by its size."""

from cpviz.engine.solver import Solver
from cpviz.engine.variable import SolverVariable
from cpviz.model.domain import Domain
from cpviz.trace.codes import FIX, REMOVE
from cpviz.trace.records.rows import SparseArray

MAX_SPARSE_SPAN = 64


class SparseVariable(SolverVariable):
    """The members are the first `size` of `values`, in any order.

    A removed value is swapped to just behind them and never moves again, so an earlier size
    gives the earlier set.
    """

    __slots__ = ("positions", "values")

    def __init__(self, solver: Solver, index: int, domain: Domain) -> None:
        super().__init__(solver, index, domain)
        self.values = list(domain)
        self.positions = {value: position for position, value in enumerate(self.values)}

    def __contains__(self, value: int) -> bool:
        return value in self.positions and self.positions[value] < self.size

    def ascending(self) -> list[int]:
        return sorted(self.values[: self.size])

    def remove(self, value: int) -> None:
        # This is the solver's busiest spot, so `in` and `_move` are written out.
        positions = self.positions
        if value not in positions or (position := positions[value]) >= self.size:
            return
        if self.stamp != self.state.stamp:
            self.state.before_change(self)
        values = self.values
        self.size = last = self.size - 1
        values[position] = other = values[last]
        values[last] = value
        positions[other] = position
        positions[value] = last
        if last and value == self.min:
            while (value_above := self.min + 1) not in positions or positions[value_above] >= last:
                self.min = value_above
            self.min = value_above
        elif last and value == self.max:
            while (value_below := self.max - 1) not in positions or positions[value_below] >= last:
                self.max = value_below
            self.max = value_below
        self._changed(REMOVE, value, not self.min < value < self.max)

    def snapshot(self) -> tuple[int, int, int]:
        return self.size, self.min, self.max

    def reinstate(self, snapshot: tuple[int, ...]) -> None:
        self.size, self.min, self.max = snapshot
        self.is_fixed = self.size == 1

    def _narrow(self, kind: int, value: int, low: int, high: int) -> None:
        if self.stamp != self.state.stamp:
            self.state.before_change(self)
        if kind == FIX and value in self:
            self._move(value, 0)
            self.size, self.min, self.max = 1, value, value
        elif kind == FIX or low > self.max or high < self.min:
            self.size = 0
        else:
            for gone in (*range(self.min, low), *range(high + 1, self.max + 1)):
                if gone in self:
                    self.size -= 1
                    self._move(gone, self.size)
            members = self.values[: self.size]
            self.min, self.max = min(members), max(members)
        self._changed(kind, value, True)

    def _move(self, value: int, position: int) -> None:
        values, positions = self.values, self.positions
        other, vacated = values[position], positions[value]
        values[position], values[vacated] = value, other
        positions[value], positions[other] = position, vacated


class RecordedSparseVariable(SparseVariable):
    """Also records the order of its values, which no other event tells."""

    __slots__ = ()

    def _changed(self, kind: int, value: int, is_at_a_bound: bool) -> None:
        self._solver.record_row(SparseArray(tuple(self.values)), self.index)
        super()._changed(kind, value, is_at_a_bound)
