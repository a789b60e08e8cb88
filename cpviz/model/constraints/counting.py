"""Constraints that count how often values are taken."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from cpviz.errors import ModelError
from cpviz.model.arguments import (
    expressions,
    following_labels,
    labels_of,
    numbers_of,
    same_length,
    values_among,
)
from cpviz.model.constraints.scheduling import amounts
from cpviz.model.expressions import Assignment, Condition, Expression, Operand, expression
from cpviz.model.lists import integer, shown


@dataclass(frozen=True, eq=False, repr=False)
class Cardinality(Condition, kind="gcc"):
    items: tuple[Expression, ...]
    listed: tuple[int, ...]
    counts: tuple[Expression, ...]

    def value(self, values: Assignment) -> bool:
        taken = Counter(item.value(values) for item in self.items)
        return all(
            taken[v] == count.value(values)
            for v, count in zip(self.listed, self.counts, strict=True)
        )

    def __str__(self) -> str:
        return (
            f"gcc({list(self.items)}, [{labels_of(self.items, self.listed)}], {list(self.counts)})"
        )


@dataclass(frozen=True, eq=False, repr=False)
class Among(Condition, kind="among"):
    items: tuple[Expression, ...]
    listed: tuple[int, ...]
    count: Expression

    def value(self, values: Assignment) -> bool:
        return sum(item.value(values) in self.listed for item in self.items) == self.count.value(
            values
        )

    def __str__(self) -> str:
        return f"among({list(self.items)}, [{labels_of(self.items, self.listed)}], {self.count})"


@dataclass(frozen=True, eq=False, repr=False)
class DistinctValues(Condition, kind="nvalue"):
    items: tuple[Expression, ...]
    count: Expression

    def value(self, values: Assignment) -> bool:
        return len({item.value(values) for item in self.items}) == self.count.value(values)

    def __str__(self) -> str:
        return f"nvalue({list(self.items)}, {self.count})"


@dataclass(frozen=True, eq=False, repr=False)
class SlidingCount(Condition, kind="sequence"):
    items: tuple[Expression, ...]
    listed: tuple[int, ...]
    window: int
    low: int
    high: int

    def value(self, values: Assignment) -> bool:
        hits = [item.value(values) in self.listed for item in self.items]
        starts = range(len(hits) - self.window + 1)
        return all(
            self.low <= sum(hits[start : start + self.window]) <= self.high for start in starts
        )

    def __str__(self) -> str:
        sizes = f"{self.window}, {self.low}, {self.high}"
        return f"sequence({list(self.items)}, [{labels_of(self.items, self.listed)}], {sizes})"


@dataclass(frozen=True, eq=False, repr=False)
class BinPacking(Condition, kind="bin_packing"):
    bins: tuple[Expression, ...]
    sizes: tuple[int, ...]
    loads: tuple[Expression, ...]
    # Whether the solver is also told that the loads add up to the sizes.
    has_total: bool

    def value(self, values: Assignment) -> bool:
        packed = [0] * len(self.loads)
        for place, size in zip(self.bins, self.sizes, strict=True):
            if not 0 <= (chosen := place.value(values)) < len(packed):
                return False
            packed[chosen] += size
        return packed == [load.value(values) for load in self.loads]

    def __str__(self) -> str:
        return f"bin_packing({list(self.bins)}, {list(self.sizes)}, {list(self.loads)})"


def gcc(xs: Iterable[Operand], values: Iterable[int | str], counts: Iterable[Operand]) -> Condition:
    """`values[i]` is taken by `counts[i]` of `xs`. Other values are free."""
    items = expressions(xs, "gcc", in_order=False)
    listed, times = values_among(items, values, "gcc", in_order=True), expressions(counts, "gcc")
    same_length("gcc", values=listed, counts=times)
    return following_labels(Cardinality(items, numbers_of(listed), times), listed=listed)


def among(xs: Iterable[Operand], values: Iterable[int | str], count: Operand) -> Condition:
    """`count` of `xs` take one of `values`."""
    items = expressions(xs, "among", in_order=False)
    listed = values_among(items, values, "among")
    return following_labels(Among(items, numbers_of(listed), expression(count)), listed=listed)


def nvalue(xs: Iterable[Operand], count: Operand) -> Condition:
    """`xs` take `count` different values."""
    return DistinctValues(expressions(xs, "nvalue", in_order=False), expression(count))


def sequence(
    xs: Iterable[Operand], values: Iterable[int | str], window: int, low: int, high: int
) -> Condition:
    """Of any `window` of `xs` in a row, `low` to `high` take one of `values`."""
    items = expressions(xs, "sequence")
    if integer(window, "The window of a sequence") < 1:
        raise ModelError(f"The window of a sequence must be at least 1, not {window}.")
    limits = [integer(limit, "A limit of a sequence") for limit in (low, high)]
    listed = values_among(items, values, "sequence")
    made = SlidingCount(items, numbers_of(listed), int(window), *limits)
    return following_labels(made, listed=listed)


def bin_packing(
    bins: Iterable[Operand], sizes: Iterable[int], loads: Iterable[Operand], *, total: bool = True
) -> Condition:
    """Item i goes in `bins[i]`, and `loads[b]` is the sum of the sizes in bin b.

    With `total`, the redundant sum of all loads is propagated too.
    """
    places = expressions(bins, "bin_packing")
    if isinstance(total, Iterable):
        raise ModelError(f"total= is True or False, not {shown(total)}.")
    weights = amounts(sizes, "size", len(places))
    return BinPacking(places, weights, expressions(loads, "bin_packing"), bool(total))
