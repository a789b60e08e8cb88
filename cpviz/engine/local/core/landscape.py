"""The current assignment and its cost, which a move updates by the terms that it touches."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from cpviz.engine.local.core.terms import CostTerm, constraint_terms, objective_terms
from cpviz.model.model import Model

# Each variable that changes, with its new value.
Move = tuple[tuple[int, int], ...]


class AssignmentCost(NamedTuple):
    """Less is better. No gain in the objective makes up for a greater violation."""

    violation: int
    objective: int


class CostSum:
    """The sum of some terms: as they cost, and as they weigh with their penalties."""

    def __init__(self, terms: Iterable[CostTerm], variable_count: int) -> None:
        self.terms = list(terms)
        self.terms_of: list[list[CostTerm]] = [[] for _ in range(variable_count)]
        for term in self.terms:
            for index in term.scope:
                self.terms_of[index].append(term)
        self.cost = self.weight = 0
        # Those that cost more than they could. A dictionary keeps them in a repeatable order.
        self.costly: dict[CostTerm, None] = {}

    def touched_by(self, move: Move) -> Collection[CostTerm]:
        if not self.terms:
            return ()
        if len(move) == 1:
            index, _ = move[0]
            return self.terms_of[index]
        return {term: None for index, _ in move for term in self.terms_of[index]}

    def weight_after(self, move: Move, values: list[int]) -> int:
        """`values` is the assignment after the move."""
        weight = self.weight
        for term in self.touched_by(move):
            weight += term.weigh(values) - term.weight
        return weight

    def update(self, terms: Iterable[CostTerm], values: list[int]) -> None:
        for term in terms:
            cost, weight = term.cost, term.weight
            term.update(values)
            self.cost += term.cost - cost
            self.weight += term.weight - weight
            if term.cost > term.least:
                self.costly[term] = None
            else:
                self.costly.pop(term, None)


class Landscape:
    """The current values, with their cost in two sums: the violations and the objective.

    `kept` holds the `id` of each condition that no move can break, and that so needs no term.
    """

    def __init__(self, model: Model, kept: Collection[int] = ()) -> None:
        self.values = [x.domain.min for x in model.variables]
        self.violations = CostSum(constraint_terms(model, kept), len(self.values))
        self.objective = CostSum(objective_terms(model.objective), len(self.values))
        self._totals = self.violations, self.objective
        for total in self._totals:
            total.update(total.terms, self.values)
        self._add_up()

    def weight_after(self, move: Move) -> AssignmentCost:
        values = self.values
        way_back = [(index, values[index]) for index, _ in move]
        for index, value in move:
            values[index] = value
        violation = self.violations.weight_after(move, values)
        objective = self.objective.weight_after(move, values)
        for index, value in way_back:
            values[index] = value
        return AssignmentCost(violation, objective)

    def make(self, move: Move) -> None:
        for index, value in move:
            self.values[index] = value
        for total in self._totals:
            total.update(total.touched_by(move), self.values)
        self._add_up()

    def penalise(self, term: CostTerm, amount: int) -> None:
        term.penalise(self.values, amount)
        total = self.violations if term.cause >= 0 else self.objective
        total.update([term], self.values)
        self._add_up()

    def in_conflict(self) -> list[int]:
        """The variables of the constraints that are violated."""
        return sorted({index for term in self.violations.costly for index in term.scope})

    def _add_up(self) -> None:
        self.cost = AssignmentCost(self.violations.cost, self.objective.cost)
        # The cost with its penalties. Most methods have none, and then the two are the same.
        self.weight = AssignmentCost(self.violations.weight, self.objective.weight)
