"""`nvalue`: how many different values the variables take."""

from collections.abc import Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.propagators.filtering import keep_between, keep_only, remove_all
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.counting import DistinctValues


class CountDistinct(BasePropagator):
    """Even to tell whether so few values will do is NP-hard, so this works with estimates."""

    strength, cost = Strength.SOUND, "quadratic in the number of variables"

    def __init__(self, xs: Sequence[IntVar], count: IntVar) -> None:
        self.xs, self.count = xs, count

    def subscribe(self) -> None:
        for x in self.xs:
            x.when_domain_changes(self)
        self.count.when_bounds_change(self)

    def propagate(self) -> None:
        used = {x.min for x in self.xs if x.is_fixed}
        undecided = [x for x in self.xs if not x.is_fixed]
        need_new_values = [x for x in undecided if not any(value in x for value in used)]
        least, most = len(used) + _disjoint_ranges(need_new_values), len(used) + len(undecided)
        keep_between(
            self.count, max(least, _disjoint_ranges(self.xs)), min(most, self._values_left())
        )
        for x in undecided:
            if self.count.max == len(used):
                keep_only(x, {value for value in used if value in x})
            elif self.count.min == most:
                remove_all(x, sorted(used))

    def _values_left(self) -> int:
        if any(x.size >= len(self.xs) for x in self.xs):
            return len(self.xs)
        return len({value for x in self.xs for value in x})


def _disjoint_ranges(xs: Sequence[IntVar]) -> int:
    """Variables whose ranges do not meet need a value each."""
    ends: list[int] = []
    for high, low in sorted((x.max, x.min) for x in xs):
        if not ends or low > ends[-1]:
            ends.append(high)
    return len(ends)


@enforces(DistinctValues)
def _enforce(builder: Builder, nvalue: DistinctValues) -> None:
    builder.post(CountDistinct(builder.terms_for(nvalue.items), builder.term(nvalue.count)), nvalue)
