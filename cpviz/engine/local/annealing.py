"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983)."""

from itertools import count
from math import exp
from statistics import mean

from cpviz.engine.local.core.state import LocalSearchState
from cpviz.model.limits import MAX_MAGNITUDE
from cpviz.trace import reasons
from cpviz.trace.records.notes import MILLION
from cpviz.trace.records.rows import AnnealingOdds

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


def search(state: LocalSearchState) -> None:
    state.start()
    rate, usual_change = _scales(state)
    hottest, cooling = state.options.temperature or usual_change / 2, state.options.cooling
    for heat in count(1):
        if heat > 1:
            state.recorder.record_iteration(heat, "reheating")
        for step in range(HALVINGS * cooling):
            _propose(state, rate, hottest / 2 ** (step / cooling))


def _propose(state: LocalSearchState, rate: int, temperature: float) -> None:
    now = state.landscape.cost
    ((cost, move, _),) = state.weigh([state.neighbourhood.random_move(state.values)])
    rise = rate * (cost.violation - now.violation) + cost.objective - now.objective
    odds, draw = exp(-max(rise, 0) / temperature), state.random.random()
    shown = [round(min(share * MILLION, MAX_MAGNITUDE)) for share in (temperature, odds, draw)]
    state.recorder.record_row(AnnealingOdds(max(-MAX_MAGNITUDE, min(rise, MAX_MAGNITUDE)), *shown))
    if draw < odds:
        state.make(move, reasons.LUCKY if rise > 0 else reasons.NO_WORSE)
    else:
        state.stay(reasons.REJECTED)


def _scales(state: LocalSearchState) -> tuple[int, float]:
    """From a sample of moves: what a violation counts for in Δ, and the size of a usual change."""
    now, landscape = state.landscape.cost, state.landscape
    moves = (state.neighbourhood.random_move(state.values) for _ in range(_SAMPLE))
    costs = list(map(landscape.weight_after, moves))
    gains = [abs(c.objective - now.objective) for c in costs if c.objective != now.objective]
    mends = [abs(c.violation - now.violation) for c in costs if c.violation != now.violation]
    return 2 * max(gains) if gains else 1, mean(gains or mends or [1])
