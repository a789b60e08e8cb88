"""Guided local search (Voudouris and Tsang, 1999): penalise what is costly and seldom penalised."""

from fractions import Fraction

from cpviz.engine.local.penalties import Penalties
from cpviz.engine.local.walk import Walk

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


def search(walk: Walk) -> None:
    penalties, step = Penalties(walk), 0
    walk.start()
    while True:
        walk.descend()
        features = penalties.culprits()
        costs = [term.cost - term.least for term in features]
        utilities = [
            Fraction(cost, 1 + penalties.count(term))
            for term, cost in zip(features, costs, strict=True)
        ]
        most = max(utilities, default=0)
        chosen = [term for term, u in zip(features, utilities, strict=True) if u == most]
        if walk.landscape.cost.violation:
            penalties.add(chosen, 1)
        else:
            step = step or max(1, round(_SHARE * sum(costs) / max(1, len(costs))))
            penalties.add(chosen, step)
