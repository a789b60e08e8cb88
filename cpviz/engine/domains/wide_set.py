"""A variable with too many values to list: two bounds, and the holes between them."""

from typing import Any

from cpviz.engine.solver import Solver
from cpviz.engine.variable import SolverVariable
from cpviz.model.domain import Domain
from cpviz.trace.codes import REMOVE


class WideVariable(SolverVariable):
    """Only a domain with holes pays for more than its bounds."""

    __slots__ = ("_with_holes",)
    _with_holes: Domain | None

    def __init__(self, solver: Solver, index: int, domain: Domain) -> None:
        super().__init__(solver, index, domain)
        self._set_domain(domain)

    def __contains__(self, value: int) -> bool:
        if self._with_holes is not None:
            return value in self._with_holes
        return self.size > 0 and self.min <= value <= self.max

    def ascending(self) -> Domain:
        if self._with_holes is not None:
            return self._with_holes
        return Domain.between(self.min, self.max) if self.size else Domain()

    def remove(self, value: int) -> None:
        if value in self:
            if self.stamp != self.state.stamp:
                self.state.before_change(self)
            self._set_domain(self.ascending().without(value))
            self._changed(REMOVE, value, not self.min < value < self.max)

    def snapshot(self) -> tuple[Any, ...]:
        return self.size, self.min, self.max, self._with_holes

    def reinstate(self, snapshot: tuple[Any, ...]) -> None:
        self.size, self.min, self.max, self._with_holes = snapshot
        self.is_fixed = self.size == 1

    def _narrow(self, kind: int, value: int, low: int, high: int) -> None:
        if self.stamp != self.state.stamp:
            self.state.before_change(self)
        if self._with_holes is not None:
            self._set_domain(self._with_holes.at_least(low).at_most(high))
        elif low > self.max or high < self.min:
            self.size = 0
        else:
            self.size, self.min, self.max = high - low + 1, low, high
        self._changed(kind, value, True)

    def _set_domain(self, domain: Domain) -> None:
        self.size = domain.size
        self._with_holes = domain if len(domain.ranges) > 1 else None
        if domain:
            self.min, self.max = domain.min, domain.max
