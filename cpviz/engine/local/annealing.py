"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983)."""

from itertools import count
from math import exp
from statistics import mean

from cpviz.engine.local.core.state import LocalSearchState
from cpviz.model.limits import MAX_MAGNITUDE
from cpviz.trace import reasons, tables
from cpviz.trace.rules import PRECISION

PSEUDO_CODE = """
start from an assignment                          @start
repeat, as the temperature T falls:               @temperature
  weigh a random move: it adds Δ to the cost      @candidates
  if Δ ≤ 0: make it                               @no worse
  else: make it with the odds exp(−Δ / T)         @lucky
    or else stay                                  @rejected
  once frozen: heat up again                      @iteration
"""

DEFAULT_MOVES = 10_000
# After the temperature has halved this often, it is frozen.
HALVINGS = 5
_SAMPLE = 100


def search(walk: LocalSearchState) -> None:
    walk.start()
    rate, usual_change = _scales(walk)
    hottest, cooling = walk.options.temperature or usual_change / 2, walk.options.cooling
    for heat in count(1):
        if heat > 1:
            walk.journal.iteration(heat, "reheating")
        for step in range(HALVINGS * cooling):
            _propose(walk, rate, hottest / 2 ** (step / cooling))


def _propose(walk: LocalSearchState, rate: int, temperature: float) -> None:
    now = walk.landscape.cost
    ((cost, move, _),) = walk.weigh([walk.neighbourhood.random_move(walk.values)])
    rise = rate * (cost.violation - now.violation) + cost.objective - now.objective
    odds, draw = exp(-max(rise, 0) / temperature), walk.random.random()
    shown = [round(min(share * PRECISION, MAX_MAGNITUDE)) for share in (temperature, odds, draw)]
    walk.journal.row(tables.TEMPERATURE, [max(-MAX_MAGNITUDE, min(rise, MAX_MAGNITUDE)), *shown])
    if draw < odds:
        walk.make(move, reasons.LUCKY if rise > 0 else reasons.NO_WORSE)
    else:
        walk.stay(reasons.REJECTED)


def _scales(walk: LocalSearchState) -> tuple[int, float]:
    """From a sample of moves: what a violation counts for in Δ, and the size of a usual change."""
    now, landscape = walk.landscape.cost, walk.landscape
    moves = (walk.neighbourhood.random_move(walk.values) for _ in range(_SAMPLE))
    costs = list(map(landscape.weight_after, moves))
    gains = [abs(c.objective - now.objective) for c in costs if c.objective != now.objective]
    mends = [abs(c.violation - now.violation) for c in costs if c.violation != now.violation]
    return 2 * max(gains) if gains else 1, mean(gains or mends or [1])
