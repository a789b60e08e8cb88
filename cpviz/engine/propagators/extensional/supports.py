"""Filters any condition from its definition alone, by trying tuples."""

from collections.abc import Iterator
from itertools import product
from math import prod

from cpviz.engine.builder import Builder, defines, enforces
from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.filtering import are_distinct, keep_between
from cpviz.engine.variable import IntVar
from cpviz.engine.views import Constant
from cpviz.model.expressions import Condition

MAX_TUPLES = 4096


class Supports(BasePropagator):
    """Keeps a value only if some tuple with it gives the condition a truth that is allowed.

    It waits until at most `max_tuples` are left.
    """

    strength, cost = Strength.DOMAIN, "the number of tuples"
    priority = COSTLY

    def __init__(self, condition: Condition, truth: IntVar, max_tuples: float = MAX_TUPLES) -> None:
        self.condition, self.truth, self.max_tuples = condition, truth, max_tuples
        self.counts_checks = False

    def subscribe(self) -> None:
        self.xs = [self.solver.variables[x.index] for x in self.condition.variables]
        self.idempotent = are_distinct([*self.xs, self.truth])
        for x in (*self.xs, self.truth):
            x.when_domain_changes(self)

    def propagate(self) -> None:
        keep_between(self.truth, 0, 1)
        if prod(x.size for x in self.xs) > self.max_tuples:
            return
        if not self.truth.is_fixed or not self.xs:
            verdicts = set(self._verdicts())
            if len(verdicts) == 1:
                self.truth.fix(int(verdicts.pop()))
                self.entail()
            return
        wanted = bool(self.truth.min)
        for x in self.xs:
            for value in x:
                if wanted not in self._verdicts(x, value):
                    x.remove(value)

    def _verdicts(self, chosen: IntVar | None = None, value: int = 0) -> Iterator[bool]:
        indices = [x.index for x in self.xs]
        for row in product(*([value] if x is chosen else x for x in self.xs)):
            values = dict(zip(indices, row, strict=True))
            if self.counts_checks:
                yield self.solver.check(self.cause, self.condition, values)
            else:
                self.solver.pulse()
                yield bool(self.condition.value(values))


@enforces(Condition)
def enforce_by_definition(
    builder: Builder, condition: Condition, max_tuples: float = MAX_TUPLES
) -> None:
    supports = Supports(condition, Constant(1), max_tuples)
    # A check is a test of a user's whole constraint, not of a part of one.
    supports.counts_checks = builder.model.constraints[builder.cause].condition is condition
    builder.post(supports, condition)


@defines(Condition)
def _reify(builder: Builder, condition: Condition, truth: IntVar) -> None:
    builder.post(Supports(condition, truth), f"whether {condition}")
