"""Constraints that count how often values are taken."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from cpviz.errors import ModelError
from cpviz.model.arguments import (
    constants_for,
    expressions,
    kept_renumbered,
    labels_of,
    numbers_of,
    same_length,
)
from cpviz.model.constraints.scheduling import amounts
from cpviz.model.expressions import Assignment, Condition, Expression, Operand, expression
from cpviz.model.lists import integer, shown


@dataclass(frozen=True, eq=False, repr=False)
class Cardinality(Condition, kind="gcc"):
    """The global cardinality constraint. See `gcc`."""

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
        hits = sum(item.value(values) in self.listed for item in self.items)
        return hits == self.count.value(values)

    def __str__(self) -> str:
        return f"among({list(self.items)}, [{labels_of(self.items, self.listed)}], {self.count})"


@dataclass(frozen=True, eq=False, repr=False)
class DistinctValues(Condition, kind="nvalue"):
    """See `nvalue`."""

    items: tuple[Expression, ...]
    count: Expression

    def value(self, values: Assignment) -> bool:
        return len({item.value(values) for item in self.items}) == self.count.value(values)

    def __str__(self) -> str:
        return f"nvalue({list(self.items)}, {self.count})"


@dataclass(frozen=True, eq=False, repr=False)
class SlidingCount(Condition, kind="sequence"):
    """See `sequence`."""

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
    """Global cardinality: `values[i]` is taken by `counts[i]` of `xs`. Other values are free.

    Args:
        xs: Variables, expressions or integers.
        values: Integers, or labels of `xs`.
        counts: For each value, an integer or a variable.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If `values` and `counts` differ in length, or none of `xs` has such a label.

    Example:
        >>> m = cp.Model()
        >>> xs = m.int_vars("x", 3, range(2))
        >>> m.add(cp.gcc(xs, [0, 1], [1, 2]))
        >>> cp.solve(m).solution
        {'x[0]': 0, 'x[1]': 1, 'x[2]': 1}
    """
    items = expressions(xs, "gcc", in_order=False)
    listed, times = constants_for(items, values, "gcc", in_order=True), expressions(counts, "gcc")
    same_length("gcc", values=listed, counts=times)
    return kept_renumbered(Cardinality(items, numbers_of(listed), times), listed=listed)


def among(xs: Iterable[Operand], values: Iterable[int | str], count: Operand) -> Condition:
    """Exactly `count` of `xs` take one of `values`.

    Args:
        xs: Variables, expressions or integers.
        values: Integers, or labels of `xs`.
        count: An integer or a variable.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If `values` is no list, or none of `xs` has such a label.

    Example:
        >>> m = cp.Model()
        >>> xs = m.int_vars("x", 3, range(4))
        >>> m.add(cp.among(xs, [2, 3], 2))
        >>> cp.solve(m).solution
        {'x[0]': 0, 'x[1]': 2, 'x[2]': 2}
    """
    items = expressions(xs, "among", in_order=False)
    listed = constants_for(items, values, "among")
    return kept_renumbered(Among(items, numbers_of(listed), expression(count)), listed=listed)


def nvalue(xs: Iterable[Operand], count: Operand) -> Condition:
    """`xs` take exactly `count` different values.

    Args:
        xs: Variables, expressions or integers.
        count: An integer or a variable.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If a list is not one of variables, expressions or integers.

    Example:
        >>> m = cp.Model()
        >>> xs = m.int_vars("x", 3, range(3))
        >>> m.add(cp.nvalue(xs, 2))
        >>> cp.solve(m).solution
        {'x[0]': 0, 'x[1]': 0, 'x[2]': 1}
    """
    return DistinctValues(expressions(xs, "nvalue", in_order=False), expression(count))


def sequence(
    xs: Iterable[Operand], values: Iterable[int | str], window: int, low: int, high: int
) -> Condition:
    """Of any `window` of `xs` in a row, from `low` to `high` take one of `values`.

    Args:
        xs: Variables, expressions or integers.
        values: Integers, or labels of `xs`.
        window: How many neighbours are counted together.
        low: The least that each window may have.
        high: The most that each window may have.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If `window` is below 1, or it or a limit is no integer.

    Example:
        >>> m = cp.Model()
        >>> xs = m.int_vars("x", 4, range(2))
        >>> m.add(cp.sequence(xs, [1], window=2, low=1, high=1))
        >>> cp.solve(m).solution
        {'x[0]': 0, 'x[1]': 1, 'x[2]': 0, 'x[3]': 1}
    """
    items = expressions(xs, "sequence")
    if integer(window, "The window of a sequence") < 1:
        raise ModelError(f"The window of a sequence must be at least 1, not {window}.")
    limits = [integer(limit, "A limit of a sequence") for limit in (low, high)]
    listed = constants_for(items, values, "sequence")
    made = SlidingCount(items, numbers_of(listed), int(window), *limits)
    return kept_renumbered(made, listed=listed)


def bin_packing(
    bins: Iterable[Operand], sizes: Iterable[int], loads: Iterable[Operand], *, total: bool = True
) -> Condition:
    """Item i goes in the bin `bins[i]`, and `loads[b]` is the sum of the sizes in bin b.

    Args:
        bins: For each item, a variable for its bin. Bins are counted from 0.
        sizes: For each item, an integer that is not negative.
        loads: For each bin, a variable or an integer. Its greatest value is the bin's capacity.
        total: Whether to propagate also that the loads add up to the sizes, which is redundant.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If there is not one size for each item, or a size is negative.

    Example:
        >>> m = cp.Model()
        >>> bins = m.int_vars("bin", 3, range(2))
        >>> m.add(cp.bin_packing(bins, [2, 3, 5], m.int_vars("load", 2, range(6))))
        >>> cp.solve(m).solution
        {'bin[0]': 0, 'bin[1]': 0, 'bin[2]': 1, 'load[0]': 5, 'load[1]': 5}
    """
    places = expressions(bins, "bin_packing")
    if isinstance(total, Iterable):
        raise ModelError(f"total= is True or False, not {shown(total)}.")
    weights = amounts(sizes, "size", len(places))
    return BinPacking(places, weights, expressions(loads, "bin_packing"), bool(total))
