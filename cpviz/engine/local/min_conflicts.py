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
WALKING_CODE = _BEGINNING + "  by chance: give x any value, and repeat @random walk" + _REPAIR


def search(walk: LocalSearchState) -> None:
    walk.start()
    while True:
        repair(walk, walk.random.choice(walk.in_conflict()))


def search_with_a_walk(walk: LocalSearchState) -> None:
    walk.start()
    while True:
        x = walk.random.choice(walk.in_conflict())
        if walk.is_by_chance():
            walk.make(walk.neighbourhood.random_move(walk.values, [x]), reasons.RANDOM_WALK)
        else:
            repair(walk, x)


def repair(walk: LocalSearchState, x: int) -> None:
    candidates = walk.weigh(walk.neighbourhood.moves_of(x, walk.values))
    if candidates and (best := walk.best_of(candidates)).cost <= walk.landscape.cost:
        walk.make(best.move, reasons.REPAIR)
    else:
        walk.stay(reasons.KEEP)
