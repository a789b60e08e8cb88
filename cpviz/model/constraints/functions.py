"""Expressions that are written as function calls."""

from collections.abc import Iterable
from dataclasses import dataclass

from cpviz.errors import ModelError
from cpviz.model.arguments import expressions
from cpviz.model.domain import Range
from cpviz.model.expressions import Assignment, Box, Condition, Expression, Operand, condition


@dataclass(frozen=True, eq=False, repr=False)
class Maximum(Expression, kind="max"):
    items: tuple[Expression, ...]

    def value(self, values: Assignment) -> int:
        return max(item.value(values) for item in self.items)

    def bounds(self, box: Box) -> Range:
        lows, highs = zip(*(item.bounds(box) for item in self.items), strict=True)
        return max(lows), max(highs)

    def label_sources(self) -> tuple[Expression, ...]:
        return self.items

    def __str__(self) -> str:
        return call_text("max", self.items)


@dataclass(frozen=True, eq=False, repr=False)
class Minimum(Expression, kind="min"):
    items: tuple[Expression, ...]

    def value(self, values: Assignment) -> int:
        return min(item.value(values) for item in self.items)

    def bounds(self, box: Box) -> Range:
        lows, highs = zip(*(item.bounds(box) for item in self.items), strict=True)
        return min(lows), min(highs)

    def label_sources(self) -> tuple[Expression, ...]:
        return self.items

    def __str__(self) -> str:
        return call_text("min", self.items)


def maximum(xs: Iterable[Operand]) -> Expression:
    """The greatest of `xs`. Python's own `max` cannot compare variables.

    Args:
        xs: Variables, expressions or integers.

    Returns:
        An expression, for use in a constraint or as the objective.

    Raises:
        ModelError: If `xs` is empty.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(cp.maximum([x, y]) <= 1)
        >>> cp.propagate(m)
        {'x': [0, 1], 'y': [0, 1]}
    """
    return Maximum(_at_least_one(xs, "maximum"))


def minimum(xs: Iterable[Operand]) -> Expression:
    """The least of `xs`. Python's own `min` cannot compare variables.

    Args:
        xs: Variables, expressions or integers.

    Returns:
        An expression, for use in a constraint or as the objective.

    Raises:
        ModelError: If `xs` is empty.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(cp.minimum([x, y]) >= 1)
        >>> cp.propagate(m)
        {'x': [1, 2], 'y': [1, 2]}
    """
    return Minimum(_at_least_one(xs, "minimum"))


def implies(a: Condition, b: Condition) -> Condition:
    """Whenever `a` holds, so does `b`. This is `~a | b`.

    Args:
        a: A condition, such as `x == 0`, or a Boolean variable.
        b: The condition that follows from it.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If either is no condition.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(cp.implies(x == 0, y == 2))
        >>> cp.solve(m).solution
        {'x': 0, 'y': 2}
    """
    return ~condition(a) | b


def call_text(function: str, items: Iterable[Expression]) -> str:
    return f"{function}({', '.join(map(str, items))})"


def _at_least_one(xs: Iterable[Operand], function: str) -> tuple[Expression, ...]:
    items = expressions(xs, function, in_order=False)
    if not items:
        raise ModelError(f"An empty list has no {function}. Give it at least one item.")
    return items
