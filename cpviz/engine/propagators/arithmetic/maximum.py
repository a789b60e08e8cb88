"""The greatest of a list. The least is the same thing seen through negated views."""

from collections.abc import Iterator, Sequence

from cpviz.engine.builder import Builder, defines
from cpviz.engine.propagator import COSTLY, BasePropagator, Inequality, Strength, WithInequalities
from cpviz.engine.propagators.arithmetic.inequalities import precedes
from cpviz.engine.propagators.filtering import keep_between
from cpviz.engine.variable import IntVar
from cpviz.engine.views import affine
from cpviz.model.constraints.functions import Maximum, Minimum

# A longer list waits for the cheap propagators, or each link of a chain would have it read again.
_LONG_LIST = 200


class Largest(WithInequalities):
    """result = max(xs)."""

    strength, cost = Strength.BOUNDS, "linear in the length of the list"

    def __init__(self, xs: Sequence[IntVar], result: IntVar) -> None:
        self.xs, self.result = xs, result
        if len(xs) > _LONG_LIST:
            self.priority = COSTLY

    def subscribe(self) -> None:
        for x in (*self.xs, self.result):
            x.when_bounds_change(self)

    def propagate(self) -> None:
        xs, result = self.xs, self.result
        keep_between(result, max([x.min for x in xs]), max([x.max for x in xs]))
        for x in xs:
            x.remove_above(result.max)
        candidates = [x for x in xs if x.max >= result.min]
        if len(candidates) == 1:
            candidates[0].remove_below(result.min)

    def inequalities(self) -> Iterator[Inequality]:
        for x in self.xs:
            yield precedes(x, self.result)
        candidates = [x for x in self.xs if x.max >= self.result.min]
        if len(candidates) == 1:
            yield precedes(self.result, candidates[0])


def smallest(xs: Sequence[IntVar], result: IntVar) -> BasePropagator:
    return Largest([affine(x, -1) for x in xs], affine(result, -1))


@defines(Maximum)
def _define_maximum(builder: Builder, maximum: Maximum, result: IntVar) -> None:
    builder.post(Largest([builder.term(item) for item in maximum.items], result), maximum)


@defines(Minimum)
def _define_minimum(builder: Builder, minimum: Minimum, result: IntVar) -> None:
    builder.post(smallest([builder.term(item) for item in minimum.items], result), minimum)
