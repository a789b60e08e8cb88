"""x = y."""

from collections.abc import Iterator

from cpviz.engine.propagator import Inequality, Strength, WithInequalities
from cpviz.engine.propagators.arithmetic.inequalities import same
from cpviz.engine.propagators.filtering import MAX_VALUES_FOR_HOLES, keep_between
from cpviz.engine.variable import IntVar


class Equal(WithInequalities):
    """Each side keeps the values that the other has."""

    strength, cost = Strength.DOMAIN, "linear in the number of values"

    def __init__(self, x: IntVar, y: IntVar) -> None:
        self.x, self.y = x, y

    def subscribe(self) -> None:
        self.x.when_domain_changes(self)
        self.y.when_domain_changes(self)

    def propagate(self) -> None:
        make_equal(self.x, self.y)

    def inequalities(self) -> Iterator[Inequality]:
        yield from same(self.x, self.y)


def make_equal(one: IntVar, other: IntVar) -> None:
    for x, y in ((one, other), (other, one)):
        keep_between(x, y.min, y.max)
        if x.size <= MAX_VALUES_FOR_HOLES:
            for value in x:
                if value not in y:
                    x.remove(value)
