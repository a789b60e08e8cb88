"""MiniZinc's `div`, `mod` and `pow`. They round towards zero, where Python rounds down.

Where one is undefined it is 0 here, and whoever builds it rules that case out beside it.
"""

from cpviz.model.domain import Range
from cpviz.model.expressions import Arithmetic, Assignment, Box
from cpviz.model.limits import MAX_MAGNITUDE


def towards_zero(dividend: int, divisor: int) -> int:
    size = abs(dividend) // abs(divisor) if divisor else 0
    return size if (dividend < 0) == (divisor < 0) else -size


def power(base: int, exponent: int) -> int:
    """It stops growing at the limit for numbers, which no FlatZinc variable reaches."""
    sign = -1 if base < 0 and exponent % 2 else 1
    if exponent < 0:
        return sign if abs(base) == 1 else 0
    return int(sign * min(abs(base) ** min(exponent, 64), MAX_MAGNITUDE))


def power_bounds(bases: Range, exponents: Range) -> Range:
    """The extremes lie at an end, next to an end (for the other sign), or around 0."""
    xs, ys = (
        {n for n in (low, low + 1, -1, 0, 1, high - 1, high) if low <= n <= high}
        for low, high in (bases, exponents)
    )
    results = [power(x, y) for x in xs for y in ys]
    return min(results), max(results)


class Div(Arithmetic, kind="div"):
    sign = "div"

    def value(self, values: Assignment) -> int:
        return towards_zero(self.left.value(values), self.right.value(values))

    def bounds(self, box: Box) -> Range:
        low, high = self.right.bounds(box)
        divisors = [d for d in (low, -1, 0, 1, high) if low <= d <= high]
        corners = [towards_zero(n, d) for n in self.left.bounds(box) for d in divisors]
        return min(corners), max(corners)


class Mod(Arithmetic, kind="mod"):
    sign = "mod"

    def value(self, values: Assignment) -> int:
        dividend, divisor = self.left.value(values), self.right.value(values)
        return dividend - divisor * towards_zero(dividend, divisor) if divisor else 0

    def bounds(self, box: Box) -> Range:
        (low, high), most = self.left.bounds(box), max(1, *map(abs, self.right.bounds(box))) - 1
        return max(min(low, 0), -most), min(max(high, 0), most)


class Power(Arithmetic, kind="power"):
    sign = "^"

    def value(self, values: Assignment) -> int:
        return power(self.left.value(values), self.right.value(values))

    def bounds(self, box: Box) -> Range:
        return power_bounds(self.left.bounds(box), self.right.bounds(box))
