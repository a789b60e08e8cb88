"""Views: `x + 3`, `-x` and `2·x` behave as variables, with no domain or propagator of their own."""

from collections.abc import Iterator

from cpviz.engine.propagator import BasePropagator
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.trace import codes


def affine(x: IntVar, factor: int, offset: int = 0) -> IntVar:
    """`factor·x + offset`, for any factor but 0."""
    if abs(factor) != 1:
        x = Scaled(x, abs(factor))
    if factor < 0:
        x = Negated(x)
    return Offset(x, offset) if offset else x


def linear_form(x: IntVar) -> tuple[int, int, int]:
    """The index of the variable behind `x`, its factor and its offset."""
    if isinstance(x, Constant):
        return codes.NONE, 0, x.min
    if not isinstance(x, _View):
        return x.index, 1, 0
    index, factor, offset = linear_form(x.x)
    if isinstance(x, Offset):
        return index, factor, offset + x.offset
    scale = x.factor if isinstance(x, Scaled) else -1
    return index, factor * scale, offset * scale


def underlying_variable(x: IntVar) -> IntVar:
    """The variable itself. It is fixed when `x` is, and quicker to ask."""
    return underlying_variable(x.x) if isinstance(x, _View) else x


class _View:
    __slots__ = ("x",)

    def __init__(self, x: IntVar) -> None:
        self.x = x

    @property
    def index(self) -> int:
        return self.x.index

    @property
    def size(self) -> int:
        return self.x.size

    @property
    def is_fixed(self) -> bool:
        return self.x.is_fixed

    def when_fixed(self, propagator: BasePropagator) -> None:
        self.x.when_fixed(propagator)

    def when_bounds_change(self, propagator: BasePropagator) -> None:
        self.x.when_bounds_change(propagator)

    def when_domain_changes(self, propagator: BasePropagator) -> None:
        self.x.when_domain_changes(propagator)


class Offset(_View):
    """`x + offset`."""

    __slots__ = ("offset",)

    def __init__(self, x: IntVar, offset: int) -> None:
        super().__init__(x)
        self.offset = offset

    @property
    def min(self) -> int:
        return self.x.min + self.offset

    @property
    def max(self) -> int:
        return self.x.max + self.offset

    def __contains__(self, value: int) -> bool:
        return value - self.offset in self.x

    def __iter__(self) -> Iterator[int]:
        return (value + self.offset for value in self.x)

    def remove(self, value: int) -> None:
        self.x.remove(value - self.offset)

    def fix(self, value: int) -> None:
        self.x.fix(value - self.offset)

    def remove_below(self, value: int) -> None:
        self.x.remove_below(value - self.offset)

    def remove_above(self, value: int) -> None:
        self.x.remove_above(value - self.offset)


class Negated(_View):
    """`-x`."""

    __slots__ = ()

    @property
    def min(self) -> int:
        return -self.x.max

    @property
    def max(self) -> int:
        return -self.x.min

    def __contains__(self, value: int) -> bool:
        return -value in self.x

    def __iter__(self) -> Iterator[int]:
        return (-value for value in self.x)

    def remove(self, value: int) -> None:
        self.x.remove(-value)

    def fix(self, value: int) -> None:
        self.x.fix(-value)

    def remove_below(self, value: int) -> None:
        self.x.remove_above(-value)

    def remove_above(self, value: int) -> None:
        self.x.remove_below(-value)


class Scaled(_View):
    """`factor·x`, for a positive factor."""

    __slots__ = ("factor",)

    def __init__(self, x: IntVar, factor: int) -> None:
        super().__init__(x)
        self.factor = factor

    @property
    def min(self) -> int:
        return self.x.min * self.factor

    @property
    def max(self) -> int:
        return self.x.max * self.factor

    def __contains__(self, value: int) -> bool:
        return value % self.factor == 0 and value // self.factor in self.x

    def __iter__(self) -> Iterator[int]:
        return (value * self.factor for value in self.x)

    def remove(self, value: int) -> None:
        if value % self.factor == 0:
            self.x.remove(value // self.factor)

    def fix(self, value: int) -> None:
        if value % self.factor:
            raise Failure
        self.x.fix(value // self.factor)

    def remove_below(self, value: int) -> None:
        self.x.remove_below(-(-value // self.factor))

    def remove_above(self, value: int) -> None:
        self.x.remove_above(value // self.factor)


class Constant:
    """A number where a variable is expected."""

    index = codes.NONE
    size = 1
    is_fixed = True

    def __init__(self, value: int) -> None:
        self.min = self.max = value

    def __contains__(self, value: int) -> bool:
        return value == self.min

    def __iter__(self) -> Iterator[int]:
        yield self.min

    def remove(self, value: int) -> None:
        if value == self.min:
            raise Failure

    def fix(self, value: int) -> None:
        if value != self.min:
            raise Failure

    def remove_below(self, value: int) -> None:
        if value > self.min:
            raise Failure

    def remove_above(self, value: int) -> None:
        if value < self.min:
            raise Failure

    def when_fixed(self, propagator: BasePropagator) -> None:
        """A constant never changes, so there is nothing to wait for."""

    when_bounds_change = when_domain_changes = when_fixed
