"""Ant colony optimisation, as the MAX-MIN ant system (Stützle and Hoos, 2000)."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import partial
from itertools import count

from cpviz.engine.local.core.landscape import AssignmentCost
from cpviz.engine.local.core.pheromones import Pheromones
from cpviz.engine.local.core.state import LocalSearchState
from cpviz.trace import reasons, tables

PSEUDO_CODE = """
repeat, round after round:                        @iteration
  each ant gives each variable a value,           @ant
    drawn by pheromone and by what it would cost
    to improve it: weigh every move               @candidates @stuck
      while the best is better: make it           @best
  let all pheromone evaporate a little, and       @pheromones
    the best ant of the round lay its own         @lay
"""

# How strongly an ant shuns what is costly, and what violates a constraint.
_BY_RANK, _BY_VIOLATION = 3, 6


def search(walk: LocalSearchState) -> None:
    pheromones = Pheromones(walk.options.evaporation)
    for number in count(1):
        if number > 1:
            walk.journal.iteration(number, f"round {number}")
        _, best = min(_send_an_ant(walk, pheromones) for _ in range(walk.options.ants))
        pheromones.update(enumerate(best))
        walk.journal.row(tables.PHEROMONES, pheromones.row())
        walk.jump(enumerate(best), reasons.LAY)


def _send_an_ant(
    walk: LocalSearchState, pheromones: Pheromones
) -> tuple[AssignmentCost, list[int]]:
    walk.jump(walk.construct(partial(_draw, walk, pheromones)), reasons.ANT)
    if walk.options.improve:
        walk.descend()
        walk.stay(reasons.STUCK)
    return walk.landscape.cost, walk.values.copy()


def _draw(
    walk: LocalSearchState,
    pheromones: Pheromones,
    index: int,
    values: Sequence[int],
    added: list[AssignmentCost],
) -> int:
    """Of a value's cost only its rank counts, and what it violates. So no unit matters."""
    ranking = sorted(added)
    odds = [
        pheromones.on(index, value)
        / (1 + bisect_left(ranking, cost)) ** _BY_RANK
        / (1 + cost.violation - ranking[0].violation) ** _BY_VIOLATION
        for value, cost in zip(values, added, strict=True)
    ]
    return walk.random.choices(values, odds)[0]
