"""`//` and `%`, rounding down as Python does."""

from cpviz.engine.builder import Builder, defines
from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.propagators.arithmetic.linear import LinearEqual
from cpviz.engine.propagators.arithmetic.product import Times
from cpviz.engine.propagators.filtering import keep_between
from cpviz.engine.variable import IntVar
from cpviz.engine.views import affine
from cpviz.model.expressions import Quotient, Remainder, declared


class FloorDivision(BasePropagator):
    """result = x // y, where y keeps one sign."""

    strength, cost = Strength.SOUND, "constant"

    def __init__(self, x: IntVar, y: IntVar, result: IntVar) -> None:
        sign = 1 if y.min > 0 else -1
        self.x, self.y, self.result = affine(x, sign), affine(y, sign), result

    def subscribe(self) -> None:
        for x in (self.x, self.y, self.result):
            x.when_bounds_change(self)

    def propagate(self) -> None:
        x, result, divisors = self.x, self.result, (self.y.min, self.y.max)
        keep_between(result, min(x.min // d for d in divisors), max(x.max // d for d in divisors))
        low = min(result.min * d for d in divisors)
        keep_between(x, low, max((result.max + 1) * d - 1 for d in divisors))
        # result · y ≤ x < (result + 1) · y
        for factor, limit in ((result.min, x.max), (-result.max - 1, -x.min - 1)):
            if factor:
                affine(self.y, factor).remove_above(limit)


@defines(Quotient)
def _define_quotient(builder: Builder, quotient: Quotient, result: IntVar) -> None:
    x, y = builder.term(quotient.left), builder.term(quotient.right)
    builder.post(FloorDivision(x, y, result), quotient)


@defines(Remainder)
def _define_remainder(builder: Builder, remainder: Remainder, result: IntVar) -> None:
    """x % y = x - y · (x // y)."""
    x, y = builder.term(remainder.left), builder.term(remainder.right)
    low, high = remainder.bounds(declared)
    division = Quotient(remainder.left, remainder.right)
    quotient = builder.helper(str(division), *division.bounds(declared))
    multiple = builder.helper(str(remainder.left - remainder), x.min - high, x.max - low)
    builder.post(FloorDivision(x, y, quotient), division)
    builder.post(Times(quotient, y, multiple), remainder)
    builder.post(LinearEqual([multiple, result, affine(x, -1)], 0), remainder)
