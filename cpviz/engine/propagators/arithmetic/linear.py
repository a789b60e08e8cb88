"""Sums compared with a number. Weights are views, so each term is just a variable."""

from collections.abc import Iterator, Sequence

from cpviz.engine.propagator import Inequality, Strength, WithInequalities
from cpviz.engine.propagators.arithmetic.inequalities import at_least
from cpviz.engine.propagators.filtering import are_distinct, picture
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.model.serial import Json


def filter_at_most(terms: Sequence[IntVar], limit: int) -> None:
    """No term may rise above its minimum by more than the slack."""
    lows = [x.min for x in terms]
    slack = limit - sum(lows)
    if slack < 0:
        culprit = _culprit(terms)
        culprit.remove_above(culprit.min + slack)
    for place, x in enumerate(terms):
        if x.max > lows[place] + slack:
            x.remove_above(lows[place] + slack)


def filter_at_least(terms: Sequence[IntVar], limit: int) -> None:
    highs = [x.max for x in terms]
    surplus = sum(highs) - limit
    if surplus < 0:
        culprit = _culprit(terms)
        culprit.remove_below(culprit.max - surplus)
    for place, x in enumerate(terms):
        if x.min < highs[place] - surplus:
            x.remove_below(highs[place] - surplus)


def _culprit(terms: Sequence[IntVar]) -> IntVar:
    """A sum out of reach would empty any term. It reads best on one that still had a choice."""
    for x in terms:
        if not x.is_fixed:
            return x
    if 0 < len(terms) <= 2:
        return terms[0]
    raise Failure


def filter_not_equal(terms: Sequence[IntVar], total: int) -> bool:
    """Acts once a single term is open, and says whether it has."""
    open_terms = [x for x in terms if not x.is_fixed]
    if len(open_terms) > 1:
        return False
    gap = total - sum(x.min for x in terms)
    if terms:
        last = (open_terms or terms)[-1]
        last.remove(last.min + gap)
    elif gap == 0:
        raise Failure
    return True


class _Linear(WithInequalities):
    relation: str

    def __init__(self, terms: Sequence[IntVar], limit: int) -> None:
        self.terms, self.limit = terms, limit

    def subscribe(self) -> None:
        for x in self.terms:
            x.when_bounds_change(self)

    def inside(self) -> Json | None:
        if len(self.terms) < 2 or self.relation == "≠":
            return None
        return picture("sum", self.terms, relation=self.relation, limit=self.limit)


class LinearAtMost(_Linear):
    """sum ≤ limit."""

    relation = "≤"
    strength, cost = Strength.DOMAIN, "linear in the number of terms"

    def subscribe(self) -> None:
        super().subscribe()
        self.idempotent = are_distinct(self.terms)

    def propagate(self) -> None:
        filter_at_most(self.terms, self.limit)
        greatest_sum = 0
        for x in self.terms:
            greatest_sum += x.max
        if greatest_sum <= self.limit:
            self.entail()

    def inequalities(self) -> Iterator[Inequality]:
        yield self.terms, self.limit


class LinearEqual(_Linear):
    """sum = limit."""

    relation = "="
    strength, cost = Strength.REAL_BOUNDS, "linear in the number of terms, for each pass"

    def propagate(self) -> None:
        filter_at_most(self.terms, self.limit)
        filter_at_least(self.terms, self.limit)

    def inequalities(self) -> Iterator[Inequality]:
        yield self.terms, self.limit
        yield at_least(self.terms, self.limit)


class LinearNotEqual(_Linear):
    """sum ≠ limit."""

    relation = "≠"
    strength, cost = Strength.DOMAIN, "linear in the number of terms"
    idempotent = True

    def subscribe(self) -> None:
        for x in self.terms:
            x.when_fixed(self)

    def propagate(self) -> None:
        if filter_not_equal(self.terms, self.limit):
            self.entail()
