"""Guided local search (Voudouris and Tsang, 1999): penalise what is costly and seldom penalised."""

from fractions import Fraction
from statistics import mean

from cpviz.engine.local.core.penalties import Penalties
from cpviz.engine.local.core.state import LocalSearchState

PSEUDO_CODE = """
start from an assignment                          @start
repeat:
  weigh every move, penalties included            @candidates
  if the best is better: make it                  @best
  else, at this local minimum:                    @stuck
    find the features with the greatest utility,
      cost / (1 + times penalised)
    and penalise them                             @learn @penalties
"""

# A penalty in the objective is this share of what its terms cost, on average, above their least.
_SHARE = 0.5


def search(state: LocalSearchState) -> None:
    penalties, step = Penalties(state), 0
    state.start()
    while True:
        state.descend()
        features = penalties.culprits()
        costs, amount = [term.cost - term.least for term in features], 1
        if not state.landscape.cost.violation:
            if not step:
                step = max(1, round(_SHARE * mean(costs or [0])))
            amount = step
            # A term at its least may be what keeps the others high, so it gets its turn too.
            costs = [cost + step for cost in costs]
        utility = {
            term: Fraction(cost, 1 + penalties.count(term))
            for term, cost in zip(features, costs, strict=True)
        }
        most = max(utility.values(), default=0)
        penalties.add([term for term in features if utility[term] == most], amount)
