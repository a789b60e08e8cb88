"""A variable that is 1 when a linear comparison holds, and 0 when it does not."""

from collections.abc import Iterator, Sequence

from cpviz.engine.propagator import Inequality, Strength, WithInequalities
from cpviz.engine.propagators.arithmetic.equal import make_equal
from cpviz.engine.propagators.arithmetic.inequalities import at_least, same
from cpviz.engine.propagators.arithmetic.linear import (
    filter_at_least,
    filter_at_most,
    filter_not_equal,
)
from cpviz.engine.propagators.filtering import keep_between, overlap
from cpviz.engine.variable import IntVar
from cpviz.trace import codes


class _Reified(WithInequalities):
    def __init__(self, terms: Sequence[IntVar], limit: int, truth: IntVar) -> None:
        self.terms, self.limit, self.truth = terms, limit, truth

    def _decide_truth(self, holds: bool) -> None:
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
            self._decide_truth(True)
        elif sum(x.min for x in self.terms) > self.limit:
            self._decide_truth(False)
        elif self.truth.min == 1:
            filter_at_most(self.terms, self.limit)
        elif self.truth.max == 0:
            filter_at_least(self.terms, self.limit + 1)

    def inequalities(self) -> Iterator[Inequality]:
        if self.truth.min == 1:
            yield self.terms, self.limit
        elif self.truth.max == 0:
            yield at_least(self.terms, self.limit + 1)


class ReifiedSame(WithInequalities):
    """truth ⇔ x = y. Either may be a number."""

    strength, cost = Strength.DOMAIN, "linear in the number of values"

    def __init__(self, x: IntVar, y: IntVar, truth: IntVar) -> None:
        self.x, self.y, self.truth = x, y, truth

    def subscribe(self) -> None:
        self.idempotent = self.y.index == codes.NONE and self.x.index != self.truth.index
        for x in (self.x, self.y, self.truth):
            x.when_domain_changes(self)

    def propagate(self) -> None:
        x, y, truth = self.x, self.y, self.truth
        keep_between(truth, 0, 1)
        if truth.min == 1:
            make_equal(x, y)
        elif truth.max == 0 and y.is_fixed:
            x.remove(y.min)
        elif truth.max == 0 and x.is_fixed:
            y.remove(x.min)
        can_be_equal = y.min in x if y.is_fixed else overlap(x, y)
        if not can_be_equal or (x.is_fixed and y.is_fixed):
            truth.fix(int(can_be_equal))
            self.entail()

    def inequalities(self) -> Iterator[Inequality]:
        if self.truth.min == 1:
            yield from same(self.x, self.y)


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
            self._decide_truth(False)
        elif low == high:
            self._decide_truth(True)
        elif self.truth.min == 1:
            filter_at_most(self.terms, self.limit)
            filter_at_least(self.terms, self.limit)
        elif self.truth.max == 0 and filter_not_equal(self.terms, self.limit):
            self.entail()

    def inequalities(self) -> Iterator[Inequality]:
        if self.truth.min == 1:
            yield self.terms, self.limit
            yield at_least(self.terms, self.limit)

    def _is_reachable(self, low: int, high: int) -> bool:
        open_terms = [x for x in self.terms if not x.is_fixed]
        if len(open_terms) == 1:
            return open_terms[0].min + self.limit - low in open_terms[0]
        return low <= self.limit <= high
