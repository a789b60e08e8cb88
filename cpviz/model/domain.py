"""A set of integers that never changes, kept as ranges so that `0..10**9` costs nothing."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from operator import itemgetter

Range = tuple[int, int]


class Domain:
    """Sorted ranges, both ends included, with a gap between each and the next."""

    __slots__ = ("ranges", "size")

    def __init__(self, ranges: Iterable[Range] = (), size: int | None = None) -> None:
        """A caller that knows the `size` can give it, which saves a pass over the ranges."""
        self.ranges = tuple(ranges)
        self.size = _size(self.ranges) if size is None else size

    @staticmethod
    def between(low: int, high: int) -> Domain:
        return Domain([(low, high)] if low <= high else [])

    @staticmethod
    def of(values: Iterable[int]) -> Domain:
        ranges: list[Range] = []
        for value in sorted(set(values)):
            if ranges and ranges[-1][1] == value - 1:
                ranges[-1] = (ranges[-1][0], value)
            else:
                ranges.append((value, value))
        return Domain(ranges)

    @property
    def min(self) -> int:
        return self.ranges[0][0]

    @property
    def max(self) -> int:
        return self.ranges[-1][1]

    def __bool__(self) -> bool:
        return self.size > 0

    def __contains__(self, value: int) -> bool:
        position = bisect_right(self.ranges, value, key=itemgetter(0))
        return position > 0 and value <= self.ranges[position - 1][1]

    def __iter__(self) -> Iterator[int]:
        for low, high in self.ranges:
            yield from range(low, high + 1)

    def __reversed__(self) -> Iterator[int]:
        for low, high in reversed(self.ranges):
            yield from range(high, low - 1, -1)

    def __getitem__(self, rank: int) -> int:
        """The value that has `rank` smaller ones."""
        for low, high in self.ranges:
            if rank <= high - low:
                return low + rank
            rank -= high - low + 1
        raise IndexError(rank)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and self.ranges == other.ranges

    def __hash__(self) -> int:
        return hash(self.ranges)

    def __repr__(self) -> str:
        return f"Domain({list(self.ranges)})"

    def text(self, labels: Mapping[int, str], most: int | None = None) -> str:
        """`4`, `2..7` or `{1, 3, 5..9}`. Past `most` pieces, some are left out."""
        if self.size < 2:
            return labels.get(self.min, str(self.min)) if self else "no value"
        if labels:
            pieces = [labels.get(value, str(value)) for value in self]
        elif len(self.ranges) == 1:
            return f"{self.min}..{self.max}"
        else:
            pieces = [
                str(low) if low == high else f"{low}{', ' if high == low + 1 else '..'}{high}"
                for low, high in self.ranges
            ]
        if most and len(pieces) > most:
            pieces[most - 2 : -1] = ["…"]
        return "{" + ", ".join(pieces) + "}"

    def at_least(self, bound: int) -> Domain:
        cut = bisect_right(self.ranges, bound - 1, key=itemgetter(1))
        if cut == len(self.ranges):
            return Domain()
        low, high = self.ranges[cut]
        lost = _size(self.ranges[:cut]) + max(0, bound - low)
        return Domain(((max(low, bound), high), *self.ranges[cut + 1 :]), self.size - lost)

    def at_most(self, bound: int) -> Domain:
        if not (cut := bisect_right(self.ranges, bound, key=itemgetter(0))):
            return Domain()
        low, high = self.ranges[cut - 1]
        lost = _size(self.ranges[cut:]) + max(0, high - bound)
        return Domain((*self.ranges[: cut - 1], (low, min(high, bound))), self.size - lost)

    def only(self, value: int) -> Domain:
        return Domain([(value, value)] if value in self else [])

    def without(self, value: int) -> Domain:
        cut = bisect_right(self.ranges, value, key=itemgetter(0))
        if not cut or value > self.ranges[cut - 1][1]:
            return self
        low, high = self.ranges[cut - 1]
        below = ((low, value - 1),) if low < value else ()
        above = ((value + 1, high),) if value < high else ()
        return Domain(self.ranges[: cut - 1] + below + above + self.ranges[cut:], self.size - 1)

    def minus(self, other: Domain) -> Domain:
        kept: list[Range] = []
        for low, high in self.ranges:
            first = bisect_right(other.ranges, low - 1, key=itemgetter(1))
            for position in range(first, len(other.ranges)):
                gap_low, gap_high = other.ranges[position]
                if gap_low > high:
                    break
                if gap_low > low:
                    kept.append((low, gap_low - 1))
                low = gap_high + 1
            if low <= high:
                kept.append((low, high))
        return Domain(kept)


def _size(ranges: tuple[Range, ...]) -> int:
    return sum([high - low + 1 for low, high in ranges])
