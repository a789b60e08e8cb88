"""`value_precede`, after Law and Lee."""

from collections.abc import Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.sequencing import ValuePrecede


class ValuePrecedence(BasePropagator):
    """`second` cannot come until `first` could have. If it does come, `first` must have."""

    strength, cost = Strength.DOMAIN, "linear in the number of variables"

    def __init__(self, first: int, second: int, xs: Sequence[IntVar]) -> None:
        self.first, self.second, self.xs = first, second, xs

    def subscribe(self) -> None:
        for x in self.xs:
            x.when_domain_changes(self)

    def propagate(self) -> None:
        rest = iter(self.xs)
        for earliest in rest:
            earliest.remove(self.second)
            if self.first in earliest:
                break
        for x in rest:
            if self.first in x:
                return
            if x.is_fixed and x.min == self.second:
                earliest.fix(self.first)
                return


@enforces(ValuePrecede)
def _enforce(builder: Builder, rule: ValuePrecede) -> None:
    builder.post(ValuePrecedence(rule.first, rule.second, builder.terms_for(rule.items)), rule)
