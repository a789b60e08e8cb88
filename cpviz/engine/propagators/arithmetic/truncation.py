"""`div`, `mod` and `pow`. A division is that of the sizes, with the sign put back."""

from cpviz.engine.builder import Builder, defines
from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.propagators.filtering import keep_between
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.functions import maximum
from cpviz.model.constraints.truncation import Div, Mod, Power, power_bounds
from cpviz.model.expressions import Expression, Quotient, Remainder, declared, expression


class Raised(BasePropagator):
    """result = base ^ exponent."""

    strength, cost = Strength.SOUND, "logarithmic in the ranges"

    def __init__(self, base: IntVar, exponent: IntVar, result: IntVar) -> None:
        self.base, self.exponent, self.result = base, exponent, result

    def subscribe(self) -> None:
        for x in (self.base, self.exponent, self.result):
            x.when_bounds_change(self)

    def propagate(self) -> None:
        base, exponent = self.base, self.exponent
        keep_between(self.result, *power_bounds((base.min, base.max), (exponent.min, exponent.max)))
        self._shave(base)
        self._shave(exponent)

    def _shave(self, x: IntVar) -> None:
        """Cuts stretches off both ends while they cannot reach the result, halving their length."""
        length = x.max - x.min
        while length:
            if x.min + length <= x.max and self._misses(x, x.min, x.min + length - 1):
                x.remove_below(x.min + length)
            elif x.min + length <= x.max and self._misses(x, x.max - length + 1, x.max):
                x.remove_above(x.max - length)
            else:
                length //= 2

    def _misses(self, x: IntVar, first: int, last: int) -> bool:
        """Whether the result is out of reach with `x`, the base or the exponent, in first..last."""
        if x is self.base:
            low, high = power_bounds((first, last), (self.exponent.min, self.exponent.max))
        else:
            low, high = power_bounds((self.base.min, self.base.max), (first, last))
        return high < self.result.min or self.result.max < low


@defines(Power)
def _define_power(builder: Builder, raised: Power, result: IntVar) -> None:
    builder.post(Raised(builder.term(raised.left), builder.term(raised.right), result), raised)


@defines(Div)
def _define_div(builder: Builder, div: Div, result: IntVar) -> None:
    size = Quotient(_size(div.left), _divisor(div.right))
    builder.define(_signed(size, _sign(div.left) * _sign(div.right)), result)


@defines(Mod)
def _define_mod(builder: Builder, mod: Mod, result: IntVar) -> None:
    builder.define(
        _signed(Remainder(_size(mod.left), _divisor(mod.right)), _sign(mod.left)), result
    )


def _size(x: Expression) -> Expression:
    low, _ = x.bounds(declared)
    return x if low >= 0 else abs(x)


def _divisor(x: Expression) -> Expression:
    low, _ = x.bounds(declared)
    return x if low > 0 else maximum([_size(x), 1])


def _sign(x: Expression) -> Expression:
    low, high = x.bounds(declared)
    if low > 0:
        return expression(1)
    if high < 0:
        return expression(-1)
    return (x > 0) - (x < 0)


def _signed(size: Expression, sign: Expression) -> Expression:
    return size if sign.bounds(declared) == (1, 1) else sign * size
