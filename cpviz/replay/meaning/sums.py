"""The argument of a linear constraint, with its numbers."""

from typing import NamedTuple

from cpviz.replay.names import Names
from cpviz.words import listing

_MOST_TERMS = 5


class SumTerm(NamedTuple):
    """`weight` times a variable, at the `value` that does the constraint most good."""

    variable: int
    weight: int
    value: int


class SumArgument(NamedTuple):
    """Some terms of a sum add up to at least `total`, and the whole sum may be at most `limit`.

    With `is_upper` false it is the other way round: at most `total`, and at least `limit`.
    """

    terms: tuple[SumTerm, ...]
    limit: int
    is_upper: bool

    @property
    def total(self) -> int:
        return sum(term.weight * term.value for term in self.terms)

    def excess(self, names: Names) -> str:
        """For terms that are the whole sum, and miss the limit."""
        return f"its sum is {self._reach(names)}, but {self._demand()}"

    def room(self, names: Names, variable: int, weight: int) -> str:
        """For all terms but one: what they leave for that one."""
        name, left = names.variable(variable), self.limit - self.total
        side = "at most" if self.is_upper else "at least"
        if names.is_truth(variable):
            result = f"{name} would add {weight}"
        else:
            result = f"{name if weight == 1 else f'{weight}·{name}'} is {side} {left}"
        joint = "and" if names.is_truth(variable) else "so"
        return (
            f"the sum {self._demand()}, the other terms are {self._reach(names)}, {joint} {result}"
        )

    def slack(self, names: Names) -> str:
        """For terms that are the whole sum, and still meet the limit."""
        return f"its sum is {self._reach(names)}, and {self._demand()}"

    def _demand(self) -> str:
        return f"may be at most {self.limit}" if self.is_upper else f"must be at least {self.limit}"

    def _reach(self, names: Names) -> str:
        shares = [
            f"{term.weight * term.value} for {names.variable(term.variable)}"
            for term in self.terms
            if term.value
        ]
        detail = f" ({listing(shares, most=_MOST_TERMS)})" if 0 < len(shares) <= _MOST_TERMS else ""
        return f"{'at least' if self.is_upper else 'at most'} {self.total}{detail}"
