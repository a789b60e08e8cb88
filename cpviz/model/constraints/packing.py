"""Rectangles that must not overlap. Each has its origin at its lower left corner."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from cpviz.errors import ModelError
from cpviz.model.arguments import expressions
from cpviz.model.constraints.functions import call_text
from cpviz.model.expressions import Assignment, Condition, Expression, Operand, declared
from cpviz.model.lists import as_list, is_iterable, shown
from cpviz.words import count

_WORD = re.compile(r"-?\d+|[^\W\d_][^\W_]*")
_AXIS_LETTER = re.compile(r"^[xy]|[xy]$", re.IGNORECASE)


class Rectangle(NamedTuple):
    """`origin` is its x and its y, and `size` its width and its height."""

    name: str
    origin: tuple[Expression, Expression]
    size: tuple[Expression, Expression]


@dataclass(frozen=True, eq=False, repr=False)
class NoOverlap2D(Condition, kind="no_overlap_2d"):
    xs: tuple[Expression, ...]
    ys: tuple[Expression, ...]
    widths: tuple[Expression, ...]
    heights: tuple[Expression, ...]
    # Empty if the rectangles are to be named after their variables.
    names: tuple[str, ...]

    def value(self, values: Assignment) -> bool:
        return not any(self.overlaps(values))

    def overlaps(self, values: Assignment) -> Iterable[int]:
        """For each two rectangles, the area that they share."""
        columns = (self.xs, self.ys, self.widths, self.heights)
        placed = [[part.value(values) for part in each] for each in zip(*columns, strict=True)]
        for (x, y, width, height), (u, v, other_width, other_height) in combinations(placed, 2):
            across = min(x + width, u + other_width) - max(x, u)
            up = min(y + height, v + other_height) - max(y, v)
            yield max(0, across) * max(0, up)

    @cached_property
    def rectangles(self) -> list[Rectangle]:
        origins = list(zip(self.xs, self.ys, strict=True))
        sizes = zip(self.widths, self.heights, strict=True)
        return list(map(Rectangle, self.names or _names_from(origins), origins, sizes))

    def particulars(self) -> str:
        return f"has widths {list(self.widths)} and heights {list(self.heights)}"

    def __str__(self) -> str:
        origins = zip(self.xs, self.ys, strict=True)
        return f"no_overlap_2d({', '.join(call_text('', origin) for origin in origins)})"


def no_overlap_2d(
    xs: Iterable[Operand],
    ys: Iterable[Operand],
    widths: Iterable[Operand],
    heights: Iterable[Operand],
    *,
    names: Iterable[str] | None = None,
) -> Condition:
    """No two rectangles overlap. They may touch.

    A rectangle covers the points from its x up to, but not including, its x plus its width, and
    likewise for its y and its height. One of width 0 or height 0 covers nothing, and may lie
    anywhere, even inside another. There is no container but what the domains and your other
    constraints make, such as `y + height <= top`.

    Args:
        xs: For each rectangle, its left edge: a variable, an expression or an integer.
        ys: For each rectangle, its lower edge.
        widths: For each rectangle, an integer or a variable.
        heights: For each rectangle, an integer or a variable.
        names: What the captions and the picture call them. By default, what the names of a
            rectangle's x and y share: "sofa" for `sofa.x` and `sofa.y`, "3" for `x[3]` and `y[3]`.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If the lists differ in length, or a width or a height can be negative, or two
            rectangles are given the same name.

    Example:
        >>> m = cp.Model()
        >>> xs, ys = m.int_vars("x", 2, range(2)), m.int_vars("y", 2, range(4))
        >>> m.add(cp.no_overlap_2d(xs, ys, widths=[2, 2], heights=[3, 1]))
        >>> cp.solve(m).solution
        {'x[0]': 0, 'x[1]': 0, 'y[0]': 0, 'y[1]': 3}
    """
    lefts = expressions(xs, "no_overlap_2d")
    return NoOverlap2D(
        lefts,
        _one_each(ys, "y", len(lefts)),
        _sizes(widths, "width", len(lefts)),
        _sizes(heights, "height", len(lefts)),
        () if names is None else _given_names(names, len(lefts)),
    )


def _one_each(values: Iterable[Operand], noun: str, number: int) -> tuple[Expression, ...]:
    given = expressions(values, f"The argument with each {noun}") if is_iterable(values) else None
    if given is None or len(given) != number:
        wanted = count(number, noun)
        raise ModelError(f"Give a list of {wanted}, one for each rectangle, not {shown(values)}.")
    return given


def _sizes(values: Iterable[Operand], noun: str, number: int) -> tuple[Expression, ...]:
    sizes = _one_each(values, noun, number)
    for size in sizes:
        if (least := size.bounds(declared)[0]) < 0:
            raise ModelError(f"A {noun} cannot be negative, and this one can be {least}.")
    return sizes


def _given_names(names: Iterable[str], number: int) -> tuple[str, ...]:
    given = tuple(map(str, as_list(names, "names=")))
    if len(given) != number or len(set(given) - {""}) != number:
        wanted = count(number, "different name")
        raise ModelError(f"Give a list of {wanted}, one for each rectangle, not {shown(names)}.")
    return given


def _names_from(origins: list[tuple[Expression, Expression]]) -> list[str]:
    """Names that differ. A rectangle whose variables give it none is numbered by its place."""
    found = [_name_from(x, y) for x, y in origins]
    firsts = {int(name) - place for place, name in enumerate(found) if name.isdecimal()}
    first = firsts.pop() if len(firsts) == 1 else 1
    numbers = [str(first + place) for place in range(len(origins))]
    names = [name or number for name, number in zip(found, numbers, strict=True)]
    return names if len(set(names)) == len(names) else numbers


def _name_from(x: Expression, y: Expression) -> str:
    """What the names of its variables share. Empty if that is nothing."""
    own = [origin.variables[0].name for origin in (x, y) if len(origin.variables) == 1]
    if not own:
        return ""
    is_indexed = all(name.endswith("]") for name in own)
    words = [_WORD.findall(name.partition("[")[2] if is_indexed else name) for name in own]
    shared = [a for a, b in zip(words[0], words[-1], strict=False) if a == b]
    if is_indexed:
        return ",".join(shared)
    if shared:
        return " ".join(word for word in shared if word not in ("x", "y"))
    # As in `x1` and `y1`.
    rests = {_AXIS_LETTER.sub("", name, count=1) for name in own}
    return rests.pop() if len(rests) == 1 else ""
