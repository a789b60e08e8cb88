"""Hill climbing: always the best move, and a new start where none is better."""

from itertools import count

from cpviz.engine.local.core.state import LocalSearchState
from cpviz.engine.signals import Stop
from cpviz.trace import reasons

PSEUDO_CODE = """
for each climb: start from a new assignment       @start
  repeat:
    weigh every move                              @candidates
    if the best is better: make it                @best
    if it is as good: make it, a few times        @sideways
    else: this climb is stuck                     @stuck
"""


def search(state: LocalSearchState) -> None:
    for climb in count(1):
        state.start()
        _climb(state)
        if climb == state.options.climbs:
            raise Stop("last climb")


def _climb(state: LocalSearchState) -> None:
    sideways = 0
    while True:
        best, cost = state.best_of(state.weigh_all()), state.landscape.cost
        if best.cost < cost:
            sideways = 0
            state.make(best.move, reasons.BEST)
        elif best.cost == cost and sideways < state.options.sideways:
            sideways += 1
            state.make(best.move, reasons.SIDEWAYS)
        else:
            state.stay(reasons.STUCK)
            return
