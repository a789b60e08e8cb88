"""The argument of a linear constraint, with its numbers."""

from typing import NamedTuple

from cpviz.replay.names import Names
from cpviz.words import listing

# The share of each term is given if they all take no more characters than this.
_LONGEST_DETAIL = 80


class SumTerm(NamedTuple):
    """`weight` times a variable, at the `value` that does the constraint most good."""

    variable: int
    weight: int
    value: int


def _term_text(names: Names, variable: int, weight: int) -> str:
    """`3·x`. A truth stands alone, since its share is its weight."""
    name = names.variable(variable)
    if weight == 1 or names.is_truth(variable):
        return name
    factor = "-" if weight == -1 else f"{weight}·"
    return f"{factor}({name})" if " " in name else f"{factor}{name}"


class SumArgument(NamedTuple):
    """Some terms of a sum add up to at least `total`, and the whole sum may be at most `limit`.

    With `is_upper` false it is the other way round: at most `total`, and at least `limit`.
    """

    terms: tuple[SumTerm, ...]
    limit: int
    is_upper: bool
    # Whether the sum's one negative term is a helper that stands for all the rest.
    is_a_definition: bool = False
    # A term that is only a number.
    constant: int = 0

    @property
    def total(self) -> int:
        return self.constant + sum(term.weight * term.value for term in self.terms)

    def excess(self, names: Names) -> str:
        """For terms that are the whole sum, and miss the limit."""
        if split := self._split():
            return f"{split.parts.terms_text(names)}, but {split.demand(names)}"
        return f"{self._subject()} is {self._reach(names)}, but {self._demand()}"

    def room(self, names: Names, variable: int, weight: int, lost: int = 1) -> str:
        """For all terms but one: what they leave for that one. A truth loses the value `lost`."""
        whole = self._replace(terms=(*self.terms, SumTerm(variable, weight, 0)))
        if not (split := whole._split()):
            rest = self._rest(names, variable, weight, lost)
            return f"{self._subject(weight)} {self._demand()}, {rest}"
        if split.variable == variable:
            return split.parts.terms_text(names)
        *others, own = split.parts.terms
        rest = split.parts._replace(terms=tuple(others))._rest(names, variable, own.weight, lost)
        return f"{split.demand(names)}, {rest}"

    def slack(self, names: Names) -> str:
        """For terms that are the whole sum, and still meet the limit."""
        spare = f"which leaves {abs(self.limit - self.total)} to spare"
        if split := self._split():
            return f"{split.parts.terms_text(names)}, and {split.demand(names)}, {spare}"
        return f"{self._subject()} is {self._reach(names)}, and {self._demand()}, {spare}"

    def terms_text(self, names: Names) -> str:
        return f"its terms add up to {self._reach(names)}"

    def totals(self, variable: int) -> bool:
        """Whether the other terms are compared with this variable, as in `x + y = z`."""
        split = self._split()
        return split is not None and split.variable == variable

    def _split(self) -> "_Comparison | None":
        """`x + y - z ≤ 0` is told as it was meant: `x + y ≤ z`."""
        is_balanced = self.limit == 0 or self.is_a_definition
        for sign in (1, -1):
            lone = [term for term in self.terms if sign * term.weight < 0]
            if is_balanced and len(lone) == 1 and abs(lone[0].weight) == 1:
                others = (
                    t._replace(weight=sign * t.weight) for t in self.terms if t is not lone[0]
                )
                is_upper = self.is_upper == (sign > 0)
                constant = -sign * self.limit
                parts = SumArgument(tuple(others), lone[0].value, is_upper, constant=constant)
                return _Comparison(parts, lone[0].variable)
        return None

    def _rest(self, names: Names, variable: int, weight: int, lost: int) -> str:
        name, left = names.variable(variable), self.limit - self.total
        others = f"the other terms are {self._reach(names)}"
        if not names.is_truth(variable):
            # `-2·x ≥ -6` is told as `2·x ≤ 6`.
            side = "at most" if self.is_upper == (weight > 0) else "at least"
            factor, left = (weight, left) if weight > 0 else (-weight, -left)
            return f"{others}, so {_term_text(names, variable, factor)} is {side} {left}"
        if lost:
            return f"{others}, and {name} would add {weight}"
        if (weight < 0) == self.is_upper:
            return f"{others}, so it needs the {weight} of {name}"
        return f"and already {others}"

    def _subject(self, weight: int = 0) -> str:
        is_rearranged = weight < 0 or any(term.weight < 0 for term in self.terms)
        return "with all terms on one side, its sum" if is_rearranged else "its sum"

    def _demand(self) -> str:
        return f"may be at most {self.limit}" if self.is_upper else f"must be at least {self.limit}"

    def _reach(self, names: Names) -> str:
        shares = [
            f"{term.weight * term.value} for {_term_text(names, term.variable, term.weight)}"
            for term in self.terms
            if term.value
        ]
        if self.constant:
            shares.append(f"the constant {self.constant}")
        detail = listing(shares, most=len(shares) + 1)
        is_short = 0 < len(detail) <= _LONGEST_DETAIL
        return f"{'at least' if self.is_upper else 'at most'} {self.total}" + (
            f" ({detail})" if is_short else ""
        )


class _Comparison(NamedTuple):
    """A sum that is compared with one variable, whose bound is then the limit of the `parts`."""

    parts: SumArgument
    variable: int

    def demand(self, names: Names) -> str:
        side = "at most" if self.parts.is_upper else "at least"
        return f"{names.variable(self.variable)} is {side} {self.parts.limit}"
