"""`among`: so many variables take a value from a set."""

from collections.abc import Collection, Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.propagators.filtering import how_many_of, keep_between, keep_only, remove_all
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.counting import Among


class CountAmong(BasePropagator):
    """Once the count is at its least or its most, every undecided variable goes one way."""

    strength, cost = Strength.DOMAIN, "variables times listed values"

    def __init__(self, xs: Sequence[IntVar], values: Collection[int], count: IntVar) -> None:
        self.xs, self.values, self.count = xs, sorted(set(values)), count

    def subscribe(self) -> None:
        for x in self.xs:
            x.when_domain_changes(self)
        self.count.when_bounds_change(self)

    def propagate(self) -> None:
        shares = [(x, how_many_of(x, self.values)) for x in self.xs]
        sure = sum(listed == x.size for x, listed in shares)
        undecided = [x for x, listed in shares if 0 < listed < x.size]
        keep_between(self.count, sure, sure + len(undecided))
        for x in undecided:
            if self.count.max == sure:
                remove_all(x, self.values)
            elif self.count.min == sure + len(undecided):
                keep_only(x, {value for value in self.values if value in x})


@enforces(Among)
def _enforce(builder: Builder, among: Among) -> None:
    builder.post(
        CountAmong(builder.terms_for(among.items), among.listed, builder.term(among.count)), among
    )
