"""Min-conflicts (Minton and others, 1992), and the same with a random walk."""

from cpviz.engine.local.core.state import LocalSearchState
from cpviz.trace import reasons

_BEGINNING = """
start from an assignment                          @start
repeat:
  pick a variable x in conflict, at random
"""
_REPAIR = """
  weigh every other value of x                    @candidates
  if the best is no worse: take it                @repair
  else: leave x as it is                          @keep
"""
PSEUDO_CODE = _BEGINNING + _REPAIR
RANDOM_WALK_CODE = _BEGINNING + "  by chance: give x any value, and repeat @random walk" + _REPAIR


def search(state: LocalSearchState) -> None:
    state.start()
    while True:
        repair(state, state.random.choice(state.in_conflict()))


def search_with_random_walk(state: LocalSearchState) -> None:
    state.start()
    while True:
        x = state.random.choice(state.in_conflict())
        if state.draws_random_walk():
            state.make(state.neighbourhood.random_move(state.values, [x]), reasons.RANDOM_WALK)
        else:
            repair(state, x)


def repair(state: LocalSearchState, x: int) -> None:
    candidates = state.weigh(state.neighbourhood.moves_of(x, state.values))
    if candidates and (best := state.best_of(candidates)).cost <= state.landscape.cost:
        state.make(best.move, reasons.REPAIR)
    else:
        state.stay(reasons.KEEP)
