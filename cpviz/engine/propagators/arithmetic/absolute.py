"""The absolute value."""

from collections.abc import Iterator

from cpviz.engine.builder import Builder, defines
from cpviz.engine.propagator import Inequality, Strength, WithInequalities
from cpviz.engine.propagators.arithmetic.inequalities import precedes
from cpviz.engine.propagators.filtering import keep_between
from cpviz.engine.variable import IntVar
from cpviz.engine.views import affine
from cpviz.model.expressions import Absolute


class Magnitude(WithInequalities):
    """result = |x|."""

    strength, cost = Strength.BOUNDS, "constant"

    def __init__(self, x: IntVar, result: IntVar) -> None:
        self.x, self.result = x, result

    def subscribe(self) -> None:
        self.x.when_bounds_change(self)
        self.result.when_bounds_change(self)

    def propagate(self) -> None:
        x, result = self.x, self.result
        keep_between(result, max(0, x.min, -x.max), max(x.max, -x.min))
        keep_between(x, -result.max, result.max)
        if x.min > -result.min:
            x.remove_below(result.min)
        if x.max < result.min:
            x.remove_above(-result.min)

    def inequalities(self) -> Iterator[Inequality]:
        for side in (self.x, affine(self.x, -1)):
            yield precedes(side, self.result)
            if side.min >= 0:
                yield precedes(self.result, side)


@defines(Absolute)
def _define(builder: Builder, absolute: Absolute, result: IntVar) -> None:
    builder.post(Magnitude(builder.term(absolute.operand), result), absolute)
