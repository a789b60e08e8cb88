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


def search(walk: LocalSearchState) -> None:
    for climb in count(1):
        walk.start()
        _climb(walk)
        if climb == walk.options.climbs:
            raise Stop("last climb")


def _climb(walk: LocalSearchState) -> None:
    sideways = 0
    while True:
        best, cost = walk.best_of(walk.weigh_all()), walk.landscape.cost
        if best.cost < cost:
            sideways = 0
            walk.make(best.move, reasons.BEST)
        elif best.cost == cost and sideways < walk.options.sideways:
            sideways += 1
            walk.make(best.move, reasons.SIDEWAYS)
        else:
            walk.stay(reasons.STUCK)
            return
