"""A set of integers too wide to list: two bounds, and the holes between them."""

from typing import Any

from cpviz.model.domain import Domain


class WideSet:
    """Offers what a `SparseSet` does. Only a set with holes pays for more than its bounds."""

    __slots__ = ("_with_holes", "max", "min", "size")
    size: int
    min: int
    max: int
    _with_holes: Domain | None

    def __init__(self, domain: Domain) -> None:
        self._become(domain)

    def __contains__(self, value: int) -> bool:
        if self._with_holes:
            return value in self._with_holes
        return self.size > 0 and self.min <= value <= self.max

    def ascending(self) -> Domain:
        return self._with_holes or (Domain.between(self.min, self.max) if self.size else Domain())

    def remove(self, value: int) -> None:
        self._become(self.ascending().without(value))

    def keep_only(self, value: int) -> None:
        self.keep_between(value, value)

    def keep_between(self, low: int, high: int) -> None:
        if self._with_holes:
            self._become(self._with_holes.at_least(low).at_most(high))
        else:
            self.min, self.max = max(low, self.min), min(high, self.max)
            self.size = max(0, self.max - self.min + 1)

    def snapshot(self) -> tuple[Any, ...]:
        return self.size, self.min, self.max, self._with_holes

    def reinstate(self, snapshot: tuple[Any, ...]) -> None:
        self.size, self.min, self.max, self._with_holes = snapshot

    def _become(self, domain: Domain) -> None:
        self.size = domain.size
        self._with_holes = domain if len(domain.ranges) > 1 else None
        if domain:
            self.min = domain.min
            self.max = domain.max
