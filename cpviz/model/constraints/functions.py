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
    """The greatest of `xs`."""
    return Maximum(_at_least_one(xs, "maximum"))


def minimum(xs: Iterable[Operand]) -> Expression:
    """The least of `xs`."""
    return Minimum(_at_least_one(xs, "minimum"))


def implies(a: Condition, b: Condition) -> Condition:
    """Whenever `a` holds, so does `b`."""
    return ~condition(a) | b


def call_text(function: str, items: Iterable[Expression]) -> str:
    return f"{function}({', '.join(map(str, items))})"


def _at_least_one(xs: Iterable[Operand], function: str) -> tuple[Expression, ...]:
    items = expressions(xs, function, in_order=False)
    if not items:
        raise ModelError(f"An empty list has no {function}. Give it at least one item.")
    return items
