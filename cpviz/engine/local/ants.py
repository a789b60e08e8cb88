"""Ant colony optimisation, as the MAX-MIN ant system (Stützle and Hoos, 2000)."""

from collections.abc import Sequence
from functools import partial
from itertools import count

from cpviz.engine.local.landscape import Cost
from cpviz.engine.local.pheromones import Pheromones
from cpviz.engine.local.walk import Walk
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


def search(walk: Walk) -> None:
    pheromones = Pheromones(walk.options.evaporation)
    for number in count(1):
        if number > 1:
            walk.journal.iteration(number, f"round {number}")
        _, best = min(_send_an_ant(walk, pheromones) for _ in range(walk.options.ants))
        pheromones.update(enumerate(best))
        walk.journal.row(tables.PHEROMONES, pheromones.row())
        walk.jump(enumerate(best), reasons.LAY)


def _send_an_ant(walk: Walk, pheromones: Pheromones) -> tuple[Cost, list[int]]:
    walk.jump(walk.construct(partial(_draw, walk, pheromones)), reasons.ANT)
    if walk.options.improve:
        walk.descend()
        walk.stay(reasons.STUCK)
    return walk.landscape.cost, walk.values.copy()


def _draw(
    walk: Walk, pheromones: Pheromones, index: int, values: Sequence[int], added: list[Cost]
) -> int:
    """What counts is how much more than the cheapest a value costs, so no unit matters."""
    fewest, cheapest = (min(column) for column in zip(*added, strict=True))
    usual = sum(cost.objective - cheapest for cost in added) / len(added) or 1
    odds = [
        pheromones.on(index, value)
        / (1 + violation - fewest) ** 8
        / (1 + 6 * (objective - cheapest) / usual) ** 5
        for value, (violation, objective) in zip(values, added, strict=True)
    ]
    return walk.random.choices(values, odds)[0]
