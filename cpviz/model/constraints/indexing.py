"""`element`: an array looked up at a variable place."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sized
from dataclasses import dataclass
from itertools import islice
from numbers import Integral
from typing import Any

from cpviz.errors import ModelError
from cpviz.model.arguments import expressions
from cpviz.model.domain import Range
from cpviz.model.expressions import And, Assignment, Box, Condition, Expression, Operand, declared
from cpviz.model.limits import parts_of
from cpviz.model.lists import MAX_ENTRIES, MAX_ITEMS, as_list, shown
from cpviz.words import shorten


@dataclass(frozen=True, eq=False, repr=False)
class Indexed(Expression):
    """An array at a variable index, or a matrix at two."""

    indices: tuple[Expression, ...]
    # The length of each dimension. The array itself is kept flat, row after row.
    shape: tuple[int, ...]

    def place(self, values: Assignment) -> int:
        """Where in the flat array the indices point. One that is out of range is moved to the
        nearest end, which does no harm, since `InRange` rules the assignment out.
        """
        place = 0
        for index, length in zip(self.indices, self.shape, strict=True):
            place = place * length + min(max(index.value(values), 0), length - 1)
        return place

    def places(self, box: Box) -> list[int]:
        """All places that the indices can point to, within the box."""
        found = [0]
        for index, length in zip(self.indices, self.shape, strict=True):
            low, high = (min(max(end, 0), length - 1) for end in index.bounds(box))
            found = [place * length + step for place in found for step in range(low, high + 1)]
        return found

    def text(self, entries: Iterable[object]) -> str:
        array = shorten(", ".join(map(str, islice(entries, 20))), 26)
        return f"[{array}][{', '.join(map(str, self.indices))}]"


@dataclass(frozen=True, eq=False, repr=False)
class Lookup(Indexed, kind="lookup"):
    """An `element` over an array of numbers."""

    numbers: tuple[int, ...]

    def value(self, values: Assignment) -> int:
        return self.numbers[self.place(values)]

    def bounds(self, box: Box) -> Range:
        reachable = [self.numbers[place] for place in self.places(box)]
        return min(reachable), max(reachable)

    def particulars(self) -> str:
        length = self.shape[-1]
        rows = [list(self.numbers[at : at + length]) for at in range(0, len(self.numbers), length)]
        return f"looks up {rows if len(self.shape) > 1 else rows[0]}, counting from 0"

    def __str__(self) -> str:
        return self.text(self.numbers)


@dataclass(frozen=True, eq=False, repr=False)
class Element(Indexed, kind="element"):
    """An `element` over an array of expressions."""

    items: tuple[Expression, ...]

    def value(self, values: Assignment) -> int:
        return int(self.items[self.place(values)].value(values))

    def bounds(self, box: Box) -> Range:
        lows, highs = zip(
            *(self.items[place].bounds(box) for place in self.places(box)), strict=True
        )
        return min(lows), max(highs)

    def label_sources(self) -> tuple[Expression, ...]:
        return self.items

    def particulars(self) -> str:
        return f"looks up {list(self.items)}, counting from 0"

    def __str__(self) -> str:
        return self.text(self.items)


@dataclass(frozen=True, eq=False, repr=False)
class InRange(Condition, kind="in_range"):
    """A constraint, and that each index in it lies within its array."""

    limits: Condition
    required: Condition

    def value(self, values: Assignment) -> bool:
        return bool(self.limits.value(values) and self.required.value(values))

    def __str__(self) -> str:
        return str(self.required)


def element(
    array: Iterable[Operand] | Iterable[Iterable[Operand]], index: Operand | tuple[Operand, Operand]
) -> Expression:
    """`array[index]`, where the index is a variable.

    Indices start at 0. An assignment that puts one out of range is no solution, even under `|` or
    `~`.

    Args:
        array: A list of integers or variables, or a list of rows of equal length.
        index: A variable or an expression. For a list of rows, a pair `(row, column)`.

    Returns:
        An expression, for use in a constraint or as the objective.

    Raises:
        ModelError: If `array` holds text, or its shape does not fit `index`.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(cp.element([5, 9, 7], x) >= 7)
        >>> m.add(cp.element([[0, 0, 0], [0, 0, 1], [0, 0, 0]], (x, y)) == 1)
        >>> cp.solve(m).solution
        {'x': 1, 'y': 2}
    """
    if not isinstance(array, Iterable):
        raise ModelError(f"element takes the list first, then the index, not {shown(array)}.")
    most = MAX_ENTRIES if isinstance(array, Sized) else MAX_ITEMS
    entries: list[Any] = as_list(array, "element", most=most)
    if any(isinstance(entry, str) for entry in entries):
        raise ModelError(
            "element looks up numbers or variables, not text. For labels, write "
            "cp.table([i, x], enumerate(labels))."
        )
    indices = expressions(index if isinstance(index, tuple | list) else [index], "element")
    shape: tuple[int, ...] = (len(entries),)
    if len(indices) == 2 and all(isinstance(row, Iterable) for row in entries):
        most = MAX_ENTRIES // max(1, len(entries))
        rows = [as_list(row, "A row of element", most=most) for row in entries]
        if len(widths := set(map(len, rows))) > 1:
            raise ModelError("The rows of a matrix in element must all be of one length.")
        entries, shape = (
            [entry for row in rows for entry in row],
            (len(rows), max(widths, default=0)),
        )
    if len(indices) != len(shape) or any(isinstance(entry, Iterable) for entry in entries):
        raise ModelError("Write element(list, i), or element(matrix, (row, column)).")
    if not entries:
        # No index is in range, whatever number stands here.
        return Lookup((indices[0] * 0 - 1,), (1,), (0,))
    if all(isinstance(entry, Integral) for entry in entries):
        return Lookup(indices, shape, tuple(map(int, entries)))
    return Element(indices, shape, expressions(entries, "element"))


def index_limits(part: Expression) -> Condition | None:
    """What keeps every index in `part` in range. None if the domains see to that."""
    limits = tuple(limit for inner in dict.fromkeys(parts_of(part)) for limit in _limits(inner))
    return And(limits) if limits else None


def _limits(part: Expression) -> Iterator[Condition]:
    if isinstance(part, Indexed):
        for index, length in zip(part.indices, part.shape, strict=True):
            low, high = index.bounds(declared)
            if low < 0:
                yield index >= 0
            if high >= length:
                yield index < length
