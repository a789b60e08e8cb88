"""GSAT (Selman, Levesque and Mitchell, 1992), with a random walk."""

from itertools import count

from cpviz.engine.local.core.state import LocalSearchState
from cpviz.engine.signals import Stop
from cpviz.trace import reasons

PSEUDO_CODE = """
for each climb: start from a new assignment       @start
  repeat, ten times for each variable:
    by chance: flip a variable of a false clause  @random walk
    else: weigh every flip                        @candidates @stuck
      and make the best, even if it is worse      @best
"""

_FLIPS_FOR_EACH = 10


def search(state: LocalSearchState) -> None:
    for climb in count(1):
        state.start()
        for _ in range(_FLIPS_FOR_EACH * len(state.values)):
            if state.draws_random_walk():
                flip = state.neighbourhood.random_move(state.values, state.in_conflict())
                state.make(flip, reasons.RANDOM_WALK)
            else:
                state.make(state.best_of(state.weigh_all()).move, reasons.BEST)
        if climb == state.options.climbs:
            raise Stop("last climb")
