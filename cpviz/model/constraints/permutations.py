"""Constraints whose values are places in a list."""

from collections.abc import Iterable
from dataclasses import dataclass

from cpviz.model.arguments import expressions, same_length
from cpviz.model.constraints.functions import call_text
from cpviz.model.expressions import Assignment, Condition, Expression, Operand


@dataclass(frozen=True, eq=False, repr=False)
class Circuit(Condition, kind="circuit"):
    successors: tuple[Expression, ...]

    def value(self, values: Assignment) -> bool:
        count, here, seen = len(self.successors), 0, set()
        while 0 <= here < count and here not in seen:
            seen.add(here)
            here = self.successors[here].value(values)
        return here == 0 and len(seen) == count

    def __str__(self) -> str:
        return call_text("circuit", self.successors)


@dataclass(frozen=True, eq=False, repr=False)
class Inverse(Condition, kind="inverse"):
    xs: tuple[Expression, ...]
    ys: tuple[Expression, ...]

    def value(self, values: Assignment) -> bool:
        places = (x.value(values) for x in self.xs)
        return all(
            0 <= j < len(self.ys) and self.ys[j].value(values) == i for i, j in enumerate(places)
        )

    def __str__(self) -> str:
        return f"inverse({list(self.xs)}, {list(self.ys)})"


def circuit(successors: Iterable[Operand]) -> Condition:
    """Going from each place i to `successors[i]` makes one round trip through all of them.

    Args:
        successors: For each place, a variable for the next. Places are counted from 0.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If a list is not one of variables, expressions or integers.

    Example:
        >>> m = cp.Model()
        >>> xs = m.int_vars("x", 3, range(3))
        >>> m.add(cp.circuit(xs))
        >>> cp.solve(m).solution
        {'x[0]': 1, 'x[1]': 2, 'x[2]': 0}
    """
    return Circuit(expressions(successors, "circuit"))


def inverse(xs: Iterable[Operand], ys: Iterable[Operand]) -> Condition:
    """`xs[i]` is j exactly when `ys[j]` is i. So each is a permutation, and undoes the other.

    Args:
        xs: Variables whose values are places in `ys`, counted from 0.
        ys: Variables or integers that are places in `xs`.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If the two differ in length.

    Example:
        >>> m = cp.Model()
        >>> xs = m.int_vars("x", 3, range(3))
        >>> m.add(cp.inverse(xs, [1, 2, 0]))
        >>> cp.solve(m).solution
        {'x[0]': 2, 'x[1]': 0, 'x[2]': 1}
    """
    there, back = expressions(xs, "inverse"), expressions(ys, "inverse")
    same_length("inverse", xs=there, ys=back)
    return Inverse(there, back)
