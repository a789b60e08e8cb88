"""A variable that is 1 when a linear comparison holds, and 0 when it does not."""

from collections.abc import Sequence

from cpviz.engine.propagator import Propagator, Strength
from cpviz.engine.propagators.filtering import keep_between
from cpviz.engine.propagators.linear import filter_at_least, filter_at_most, filter_not_equal
from cpviz.engine.variable import IntVar


class _Reified(Propagator):
    def __init__(self, terms: Sequence[IntVar], limit: int, truth: IntVar) -> None:
        self.terms, self.limit, self.truth = terms, limit, truth

    def _settle(self, holds: bool) -> None:
        self.truth.fix(int(holds))
        self.entail()


class ReifiedAtMost(_Reified):
    """truth ⇔ sum ≤ limit."""

    strength, cost = Strength.DOMAIN, "linear in the number of terms"

    def subscribe(self) -> None:
        for x in (*self.terms, self.truth):
            x.when_bounds_change(self)

    def propagate(self) -> None:
        keep_between(self.truth, 0, 1)
        if sum(x.max for x in self.terms) <= self.limit:
            self._settle(True)
        elif sum(x.min for x in self.terms) > self.limit:
            self._settle(False)
        elif self.truth.min == 1:
            filter_at_most(self.terms, self.limit)
        elif self.truth.max == 0:
            filter_at_least(self.terms, self.limit + 1)


class ReifiedEqual(_Reified):
    """truth ⇔ sum = limit. Once one term is open, it sees holes too."""

    strength, cost = Strength.REAL_BOUNDS, "linear in the number of terms"

    def subscribe(self) -> None:
        for x in (*self.terms, self.truth):
            x.when_domain_changes(self)

    def propagate(self) -> None:
        keep_between(self.truth, 0, 1)
        low, high = sum(x.min for x in self.terms), sum(x.max for x in self.terms)
        if not self._is_reachable(low, high):
            self._settle(False)
        elif low == high:
            self._settle(True)
        elif self.truth.min == 1:
            filter_at_most(self.terms, self.limit)
            filter_at_least(self.terms, self.limit)
        elif self.truth.max == 0 and filter_not_equal(self.terms, self.limit):
            self.entail()

    def _is_reachable(self, low: int, high: int) -> bool:
        open_terms = [x for x in self.terms if not x.is_fixed]
        if len(open_terms) == 1:
            return open_terms[0].min + self.limit - low in open_terms[0]
        return low <= self.limit <= high
