"""What GENET and guided local search learn: which values of which terms to stay away from."""

from collections import Counter

from cpviz.engine.local.core.state import LocalSearchState
from cpviz.engine.local.core.terms import CostTerm
from cpviz.trace import reasons, tables

_MOST_SHOWN, _MOST_VALUES_SHOWN = 12, 6


class Penalties:
    def __init__(self, walk: LocalSearchState) -> None:
        self._walk = walk
        self._counts: Counter[tuple[CostTerm, tuple[int, ...]]] = Counter()

    def culprits(self) -> list[CostTerm]:
        """The violated terms. Without any, those of the objective."""
        landscape = self._walk.landscape
        return list(landscape.violations.costly) or [
            t for t in landscape.objective.terms if t.scope
        ]

    def count(self, term: CostTerm) -> int:
        """How often it has been penalised for the values that it has now."""
        return self._counts[self._feature(term)]

    def add(self, terms: list[CostTerm], amount: int) -> None:
        walk, raised = self._walk, [self._feature(term) for term in terms]
        self._counts.update(raised)
        for term in terms:
            walk.landscape.penalise(term, amount)
        heaviest = [feature for feature, _ in self._counts.most_common(_MOST_SHOWN)]
        row = [len(terms), amount]
        for feature in list(dict.fromkeys(raised + heaviest))[:_MOST_SHOWN]:
            term, values = feature
            pairs = list(zip(term.scope, values, strict=True))[:_MOST_VALUES_SHOWN]
            row += term.cause, self._counts[feature], len(pairs), *(n for p in pairs for n in p)
        walk.journal.row(tables.PENALTIES, row)
        walk.stay(reasons.LEARN)

    def _feature(self, term: CostTerm) -> tuple[CostTerm, tuple[int, ...]]:
        return term, tuple(self._walk.values[index] for index in term.scope)
