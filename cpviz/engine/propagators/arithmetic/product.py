"""The product of two variables."""

from collections.abc import Iterator
from math import isqrt

from cpviz.engine.builder import Builder, defines
from cpviz.engine.propagator import BasePropagator, Inequality, Strength, WithInequalities
from cpviz.engine.propagators.arithmetic.inequalities import same
from cpviz.engine.propagators.filtering import keep_between
from cpviz.engine.variable import IntVar
from cpviz.engine.views import affine
from cpviz.model.expressions import Product, declared


class Times(WithInequalities):
    """result = x · y."""

    strength, cost = Strength.SOUND, "constant"

    def __init__(self, x: IntVar, y: IntVar, result: IntVar) -> None:
        self.x, self.y, self.result = x, y, result

    def subscribe(self) -> None:
        for x in (self.x, self.y, self.result):
            x.when_bounds_change(self)
        self.result.when_domain_changes(self)

    def propagate(self) -> None:
        x, y = self.x, self.y
        corners = [a * b for a in (x.min, x.max) for b in (y.min, y.max)]
        keep_between(self.result, min(corners), max(corners))
        if 0 not in self.result:
            x.remove(0)
            y.remove(0)
        self._divide(x, y)
        self._divide(y, x)

    def inequalities(self) -> Iterator[Inequality]:
        for factor, other in ((self.x, self.y), (self.y, self.x)):
            if factor.is_fixed and factor.min != 0:
                yield from same(affine(other, factor.min), self.result)

    def _divide(self, factor: IntVar, other: IntVar) -> None:
        result = self.result
        if other.min <= 0 <= other.max and result.min <= 0 <= result.max:
            return
        # A quotient is at its most extreme at an end of the divisor, or next to 0.
        divisors = [d for d in (other.min, other.max, -1, 1) if d and other.min <= d <= other.max]
        if divisors:
            pairs = [(n, d) for n in (result.min, result.max) for d in divisors]
            keep_between(factor, min(-(-n // d) for n, d in pairs), max(n // d for n, d in pairs))


class Square(BasePropagator):
    """result = x · x, for an x that is not negative."""

    strength, cost = Strength.BOUNDS, "constant"

    def __init__(self, x: IntVar, result: IntVar) -> None:
        self.x, self.result = x, result

    def subscribe(self) -> None:
        self.x.when_bounds_change(self)
        self.result.when_bounds_change(self)

    def propagate(self) -> None:
        x, result = self.x, self.result
        keep_between(result, x.min**2, x.max**2)
        keep_between(x, isqrt(result.min - 1) + 1 if result.min else 0, isqrt(result.max))


@defines(Product)
def _define(builder: Builder, product: Product, result: IntVar) -> None:
    if product.left is product.right:
        low, _ = product.left.bounds(declared)
        base = product.left if low >= 0 else abs(product.left)
        builder.post(Square(builder.term(base), result), product)
        return
    builder.post(Times(builder.term(product.left), builder.term(product.right), result), product)
