"""Builds a whole assignment, one variable after another."""

from collections.abc import Callable, Sequence
from random import Random

from cpviz.engine.local.landscape import Cost, Landscape, Move
from cpviz.engine.local.neighbourhood import Neighbourhood

STARTS = {
    "random": "any value for each variable",
    "greedy": "each variable in turn takes the value that adds least to the cost",
}

# Given a variable, the values open to it and what each would add to the cost, picks one.
Choose = Callable[[int, Sequence[int], list[Cost]], int]


def at_random(neighbourhood: Neighbourhood, random: Random) -> Move:
    picked: dict[int, int] = {}
    neighbourhood.construct(lambda index, values: picked.setdefault(index, random.choice(values)))
    return tuple(picked.items())


def guided(neighbourhood: Neighbourhood, landscape: Landscape, choose: Choose) -> Move:
    """A value adds the terms that it completes, and no guess at those still open."""
    picked: dict[int, int] = {}
    trial = landscape.values.copy()

    def pick(index: int, values: Sequence[int]) -> int:
        picked[index] = values[0]
        violations, gains = (
            [term for term in total.terms_of[index] if all(i in picked for i in term.scope)]
            for total in (landscape.violations, landscape.objective)
        )
        added = []
        for trial[index] in values:
            added.append(Cost(*(sum([t.weigh(trial) for t in ts]) for ts in (violations, gains))))
        picked[index] = trial[index] = choose(index, values, added)
        return picked[index]

    neighbourhood.construct(pick)
    return tuple(picked.items())


def cheapest(random: Random, index: int, values: Sequence[int], added: list[Cost]) -> int:
    least = min(added)
    return random.choice([v for v, cost in zip(values, added, strict=True) if cost == least])
