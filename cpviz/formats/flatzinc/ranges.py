"""Domains for the integers that were declared with no bounds.

Bounds that follow from a definition are taken over. Those that follow from a constraint are left
for propagation to show, but they do tell us that the range we assume loses no solution.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from cpviz.errors import ModelError
from cpviz.formats.flatzinc.parsing.items import Program, Statement, Unknown
from cpviz.formats.flatzinc.predicates.builtins import BUILTINS
from cpviz.formats.flatzinc.predicates.meaning import defined_by, requirement
from cpviz.model.domain import Domain, Range
from cpviz.model.expressions import And, BoolVariable, Comparison, Sum, Variable, declared
from cpviz.model.limits import MAX_MAGNITUDE

# The product of two such numbers is still within the limit.
ASSUMED = 10**9
# So large that no number in a file can bring it back within the limit.
_ENDLESS = 10**60


class Extent(NamedTuple):
    """The domain for an unbounded integer, and which of its ends are only assumed."""

    domain: Domain
    is_assumed_below: bool
    is_assumed_above: bool

    @property
    def is_assumed(self) -> bool:
        return self.is_assumed_below or self.is_assumed_above


def extents(program: Program) -> dict[Unknown, Extent]:
    """For each unknown that has no domain."""
    inference = _Inference(program)
    defined = dict(inference.tighten(only_definitions=True))
    implied = inference.tighten(only_definitions=False)
    return {x: _extent(defined[x], implied[x]) for x in inference.unbounded}


def _extent(defined: Range, implied: Range) -> Extent:
    """`defined` follows from its definition, and `implied` from all constraints."""
    (defined_low, defined_high), (implied_low, implied_high) = defined, implied
    has_low, has_high = _is_finite(implied_low), _is_finite(implied_high)
    # Where the one known end lies far out, the assumed range has to reach beyond it.
    low, high = implied
    if not has_low:
        low = implied_high - ASSUMED if implied_high < 0 else 0
    if not has_high:
        high = implied_low + ASSUMED if implied_low > ASSUMED else max(0, implied_low)
    low = defined_low if _is_finite(defined_low) else min(low, high, -ASSUMED)
    high = defined_high if _is_finite(defined_high) else max(low, high, ASSUMED)
    limit = MAX_MAGNITUDE - 1
    domain = Domain.between(max(low, -limit), min(max(low, high), limit))
    return Extent(domain, not has_low, not has_high)


def _is_finite(bound: int) -> bool:
    return abs(bound) < MAX_MAGNITUDE


class _Inference:
    def __init__(self, program: Program) -> None:
        self.unbounded = [x for x in program.unknowns if x.domain is None]
        self._ranges = dict.fromkeys(self.unbounded, (-_ENDLESS, _ENDLESS))
        self._unknowns: list[Unknown] = []
        self._variable = cache(self._stand_in)
        # Each sum is at most 0. With it stands the variable that it defines, if any.
        self._sums: list[tuple[Sum, Unknown | None]] = []
        if not self.unbounded:
            return
        for statement in program.statements:
            if any(x.domain is None for x in statement.unknowns()):
                # A faulty statement is reported when the model is built.
                with suppress(ModelError):
                    self._sums += [(s, defined_by(statement)) for s in self._sums_of(statement)]

    def tighten(self, only_definitions: bool) -> dict[Unknown, Range]:
        """Each end moves once, from endless to finite, so this takes few steps."""
        watchers: dict[Unknown, list[int]] = {}
        for number, (whole, _) in enumerate(self._sums):
            for variable in whole.variables:
                watchers.setdefault(self._unknowns[variable.index], []).append(number)
        queue, is_queued = deque(range(len(self._sums))), [True] * len(self._sums)
        while queue:
            number = queue.popleft()
            whole, defined = self._sums[number]
            is_queued[number] = False
            for x in self._bound(whole, [defined] if only_definitions else None):
                queue += [n for n in watchers[x] if not is_queued[n]]
                for n in watchers[x]:
                    is_queued[n] = True
        return self._ranges

    def _stand_in(self, x: Unknown) -> Variable:
        self._unknowns.append(x)
        kind, domain = BoolVariable if x.is_bool else Variable, x.domain
        return kind(len(self._unknowns) - 1, x.name, domain or Domain.between(-_ENDLESS, _ENDLESS))

    def _sums_of(self, statement: Statement) -> Iterator[Sum]:
        if (statement.predicate, len(statement.arguments)) in BUILTINS:
            for part in And.flatten(requirement(statement, self._variable)):
                if isinstance(part, Comparison):
                    whole, relation = part.against_zero()
                    yield from {"≤": [whole], "=": [whole, -whole], "≠": []}[relation]

    def _box(self, x: Variable) -> Range:
        return self._ranges.get(self._unknowns[x.index]) or declared(x)

    def _bound(self, whole: Sum, only: Iterable[Unknown | None] | None) -> Iterator[Unknown]:
        """From `whole ≤ 0`, make endless bounds finite. Gives each variable that gains one."""
        pairs = list(zip(whole.weights, whole.terms, strict=True))
        # For each term: the end of its range at which it adds least.
        ends = []
        for weight, term in pairs:
            low, high = term.bounds(self._box)
            ends.append(high if weight < 0 else low)
        endless = [place for place, end in enumerate(ends) if not _is_finite(end)]
        if len(endless) > 1:
            return
        least = whole.constant + sum(w * end for (w, _), end in zip(pairs, ends, strict=True))
        # A term gets a bound only if all the others have one.
        for place in endless or range(len(pairs)):
            weight, term = pairs[place]
            x = self._unknowns[term.index] if isinstance(term, Variable) else None
            if x and x in self._ranges and (only is None or x in only):
                low, high = self._ranges[x]
                most = (weight * ends[place] - least) // abs(weight)
                if _is_finite(most) and not _is_finite(high if weight > 0 else low):
                    self._ranges[x] = (low, most) if weight > 0 else (-most, high)
                    yield x
