"""Cuts a model's cost into small terms, so that a move has only a few of them to look at."""

from collections.abc import Callable, Collection, Hashable, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations
from operator import itemgetter

from cpviz.engine.local.core.violations import violation
from cpviz.model.constraints.general import AllDifferent
from cpviz.model.constraints.scheduling import Disjunctive
from cpviz.model.expressions import And, Condition, Expression, Sum, declared
from cpviz.model.model import Model
from cpviz.model.statements import Objective
from cpviz.trace import codes

# A constraint over more than this many things is not cut into its pairs.
_MOST_PAIRED = 300
# How many tuples a term remembers the cost of.
_MOST_REMEMBERED = 4096


class CostTerm:
    """A part of the cost, as a function of a few variables."""

    def __init__(
        self, cause: int, part: Expression, measure: Callable[[list[int]], int], least: int = 0
    ) -> None:
        self.cause, self.part, self.measure, self.least = cause, part, measure, least
        self.scope = [x.index for x in part.variables]
        self.tuple_in: Callable[[list[int]], Hashable] = (
            itemgetter(*self.scope) if self.scope else lambda values: ()
        )
        # On the current assignment: its cost, and that with its penalty.
        self.cost = self.weight = 0
        self._penalties: dict[Hashable, int] = {}
        self._weights: dict[Hashable, int] = {}

    def weigh(self, values: list[int]) -> int:
        weight = self._weights.get(key := self.tuple_in(values))
        if weight is None:
            if len(self._weights) * len(self.scope) > 2 * _MOST_REMEMBERED:
                self._weights.clear()
            weight = self._weights[key] = self.measure(values) + self._penalties.get(key, 0)
        return weight

    def update(self, values: list[int]) -> None:
        self.weight = self.weigh(values)
        self.cost = self.weight - self._penalties.get(self.tuple_in(values), 0)

    def penalise(self, values: list[int], amount: int) -> None:
        """From now on, the values that its variables have here weigh that much more."""
        key = self.tuple_in(values)
        self._penalties[key] = self._penalties.get(key, 0) + amount
        self._weights.pop(key, None)


def constraint_terms(model: Model, kept: Collection[int]) -> Iterator[CostTerm]:
    """`kept` holds the `id` of each condition that no move can break."""
    for constraint in model.constraints:
        wholes = (part for part in And.flatten(constraint.condition) if id(part) not in kept)
        by_scope: dict[frozenset[int], list[Condition]] = {}
        for piece in (piece for whole in wholes for piece in _pieces(whole)):
            by_scope.setdefault(frozenset(x.index for x in piece.variables), []).append(piece)
        for pieces in by_scope.values():
            part = pieces[0] if len(pieces) == 1 else And(tuple(pieces))
            yield CostTerm(constraint.index, part, partial(violation.dispatch(type(part)), part))


def objective_terms(objective: Objective | None) -> Iterator[CostTerm]:
    """Negated if the objective is maximised, so that less is always better."""
    if objective:
        total = Sum.of(objective.expression).merged().times(-1 if objective.maximize else 1)
        parts = [Sum((w,), (term,), 0) for w, term in zip(total.weights, total.terms, strict=True)]
        for part in (*parts, Sum.of(total.constant)):
            least, _ = part.bounds(declared)
            yield CostTerm(codes.BY_BOUND, part, part.value, least)


def _pieces(condition: Condition) -> Iterator[Condition]:
    if isinstance(condition, AllDifferent) and len(condition.items) <= _MOST_PAIRED:
        yield from condition.pieces()
    elif isinstance(condition, Disjunctive) and len(condition.starts) <= _MOST_PAIRED:
        for pair in combinations(range(len(condition.starts)), 2):
            yield replace(
                condition,
                starts=tuple(condition.starts[task] for task in pair),
                durations=tuple(condition.durations[task] for task in pair),
                setups=tuple(tuple(condition.setup(a, b) for b in pair) for a in pair),
                present=condition.present and tuple(condition.present[task] for task in pair),
            )
    else:
        yield condition
