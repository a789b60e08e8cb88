"""What GENET and guided local search learn: which values of which terms to stay away from."""

from collections import Counter

from cpviz.engine.local.core.state import LocalSearchState
from cpviz.engine.local.core.terms import CostTerm
from cpviz.trace import reasons
from cpviz.trace.records.rows import PenalisedFeature, PenaltyList
from cpviz.trace.records.work import VariableValue

_MOST_SHOWN, _MOST_VALUES_SHOWN = 12, 6


class Penalties:
    """Counts the penalties of each feature: a term, with values for its variables."""

    def __init__(self, state: LocalSearchState) -> None:
        self._state = state
        self._counts: Counter[tuple[CostTerm, tuple[int, ...]]] = Counter()

    def culprits(self) -> list[CostTerm]:
        """The violated terms. Without any, those of the objective."""
        landscape = self._state.landscape
        if landscape.violations.costly:
            return list(landscape.violations.costly)
        return [term for term in landscape.objective.terms if term.scope]

    def count(self, term: CostTerm) -> int:
        """How often it has been penalised for the values that it has now."""
        return self._counts[self._feature(term)]

    def add(self, terms: list[CostTerm], amount: int) -> None:
        state, raised = self._state, [self._feature(term) for term in terms]
        self._counts.update(raised)
        for term in terms:
            state.landscape.penalise(term, amount)
        heaviest = [feature for feature, _ in self._counts.most_common(_MOST_SHOWN)]
        shown = []
        for feature in list(dict.fromkeys(raised + heaviest))[:_MOST_SHOWN]:
            term, values = feature
            pairs = tuple(map(VariableValue, term.scope[:_MOST_VALUES_SHOWN], values))
            shown.append(PenalisedFeature(term.cause, self._counts[feature], pairs))
        state.recorder.record_row(PenaltyList(len(terms), amount, tuple(shown)))
        state.stay(reasons.LEARN)

    def _feature(self, term: CostTerm) -> tuple[CostTerm, tuple[int, ...]]:
        return term, tuple(self._state.values[index] for index in term.scope)
