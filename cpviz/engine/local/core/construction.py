"""Builds a whole assignment, one variable after another."""

from collections.abc import Callable, Sequence
from random import Random

from cpviz.engine.local.core.landscape import AssignmentCost, Landscape, Move
from cpviz.engine.local.core.neighbourhood import Neighbourhood
from cpviz.engine.local.core.terms import CostTerm
from cpviz.engine.local.core.violations import least_violation
from cpviz.model.domain import Range
from cpviz.model.expressions import Variable, declared

STARTS = {
    "random": "any value for each variable",
    "greedy": "each variable in turn takes the value that adds least to the cost",
}

# Given a variable, the values open to it and what each would add to the cost, picks one.
Choose = Callable[[int, Sequence[int], list[AssignmentCost]], int]


def at_random(neighbourhood: Neighbourhood, random: Random) -> Move:
    picked: dict[int, int] = {}
    neighbourhood.construct(lambda index, values: picked.setdefault(index, random.choice(values)))
    return tuple(picked.items())


def guided(neighbourhood: Neighbourhood, landscape: Landscape, choose: Choose) -> Move:
    """A value costs the terms that it completes, and any violation that it makes certain."""
    picked: dict[int, int] = {}
    trial = landscape.values.copy()

    def box(x: Variable) -> Range:
        return (trial[x.index], trial[x.index]) if x.index in picked else declared(x)

    def is_complete(term: CostTerm) -> bool:
        return all(index in picked for index in term.scope)

    def pick(index: int, values: Sequence[int]) -> int:
        picked[index] = values[0]
        constraints = landscape.violations.terms_of[index]
        complete = list(filter(is_complete, constraints))
        sums = [term.part for term in constraints if len(term.scope) > 2 and not is_complete(term)]
        gains = list(filter(is_complete, landscape.objective.terms_of[index]))
        added = []
        for value in values:
            trial[index] = value
            violation = sum([term.weigh(trial) for term in complete])
            violation += sum([least_violation(part, box) for part in sums])
            added.append(AssignmentCost(violation, sum([term.weigh(trial) for term in gains])))
        picked[index] = trial[index] = choose(index, values, added)
        return picked[index]

    neighbourhood.construct(pick)
    return tuple(picked.items())


def cheapest(random: Random, index: int, values: Sequence[int], added: list[AssignmentCost]) -> int:
    least = min(added)
    return random.choice([v for v, cost in zip(values, added, strict=True) if cost == least])
