"""A set of integers that shrinks in constant time, and grows back by resetting its size."""

from cpviz.model.domain import Domain


class SparseSet:
    """The members are the first `size` of `values`, in any order.

    A removed value is swapped to just behind them and never moves again, so an earlier size
    gives the earlier set.
    """

    __slots__ = ("max", "min", "positions", "size", "values")

    def __init__(self, domain: Domain) -> None:
        self.values = list(domain)
        self.positions = {value: position for position, value in enumerate(self.values)}
        self.size, self.min, self.max = domain.size, domain.min, domain.max

    def __contains__(self, value: int) -> bool:
        return self.positions.get(value, self.size) < self.size

    def ascending(self) -> list[int]:
        return sorted(self.values[: self.size])

    def remove(self, value: int) -> None:
        """`value` must be a member."""
        self.size -= 1
        self._move(value, self.size)
        if value == self.min or value == self.max:
            self._settle_bounds()

    def keep_only(self, value: int) -> None:
        if value in self:
            self._move(value, 0)
            self.size, self.min, self.max = 1, value, value
        else:
            self.size = 0

    def keep_between(self, low: int, high: int) -> None:
        low, high = max(low, self.min), min(high, self.max)
        if low > high:
            self.size = 0
            return
        for value in (*range(self.min, low), *range(high + 1, self.max + 1)):
            if value in self:
                self.size -= 1
                self._move(value, self.size)
        self.min, self.max = low, high
        self._settle_bounds()

    def snapshot(self) -> tuple[int, int, int]:
        return self.size, self.min, self.max

    def reinstate(self, snapshot: tuple[int, ...]) -> None:
        self.size, self.min, self.max = snapshot

    def _move(self, value: int, position: int) -> None:
        values, positions = self.values, self.positions
        other, vacated = values[position], positions[value]
        values[position], values[vacated] = value, other
        positions[value], positions[other] = position, vacated

    def _settle_bounds(self) -> None:
        if self.size:
            while self.min not in self:
                self.min += 1
            while self.max not in self:
                self.max -= 1
