"""Ant colony optimisation, as the MAX-MIN ant system (Stützle and Hoos, 2000)."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import partial
from itertools import count

from cpviz.engine.local.core.landscape import AssignmentCost
from cpviz.engine.local.core.pheromones import Pheromones
from cpviz.engine.local.core.state import LocalSearchState
from cpviz.trace import reasons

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


def search(state: LocalSearchState) -> None:
    pheromones = Pheromones(state.options.evaporation)
    for number in count(1):
        if number > 1:
            state.recorder.record_iteration(number, f"round {number}")
        _, best = min(_send_an_ant(state, pheromones) for _ in range(state.options.ants))
        pheromones.update(enumerate(best))
        state.recorder.record_row(pheromones.row())
        state.jump(enumerate(best), reasons.LAY)


def _send_an_ant(
    state: LocalSearchState, pheromones: Pheromones
) -> tuple[AssignmentCost, list[int]]:
    state.jump(state.construct(partial(_draw, state, pheromones)), reasons.ANT)
    if state.options.improve:
        state.descend()
        state.stay(reasons.STUCK)
    return state.landscape.cost, state.values.copy()


def _draw(
    state: LocalSearchState,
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
    return state.random.choices(values, odds)[0]
