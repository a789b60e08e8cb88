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
        return f"{self._subject()} is {self._reach(names)}, but {self._demand()}"

    def room(self, names: Names, variable: int, weight: int) -> str:
        """For all terms but one: what they leave for that one."""
        name, left = names.variable(variable), self.limit - self.total
        side = "at most" if self.is_upper else "at least"
        if names.is_truth(variable):
            result = f"{name} would add {weight}"
        else:
            result = f"{name if weight == 1 else f'{weight}·{name}'} is {side} {left}"
        joint = "and" if names.is_truth(variable) else "so"
        others = f"the other terms are {self._reach(names)}"
        return f"{self._subject(weight)} {self._demand()}, {others}, {joint} {result}"

    def slack(self, names: Names) -> str:
        """For terms that are the whole sum, and still meet the limit."""
        spare = f"which leaves {abs(self.limit - self.total)} to spare"
        return f"{self._subject()} is {self._reach(names)}, and {self._demand()}, {spare}"

    def _subject(self, weight: int = 0) -> str:
        is_rearranged = weight < 0 or any(term.weight < 0 for term in self.terms)
        return "with all terms on one side, its sum" if is_rearranged else "its sum"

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
