"""GENET (Davenport, Tsang, Wang and Zhu, 1994): each conflict that it is stuck with weighs more."""

from cpviz.engine.local.core.penalties import Penalties
from cpviz.engine.local.core.state import LocalSearchState
from cpviz.trace import reasons

PSEUDO_CODE = """
start from an assignment                          @start
repeat:
  for each variable x in conflict, in any order:
    weigh every other value of x                  @candidates
    if the lightest is lighter: take it           @repair
  if none has changed, the network has settled:
    add 1 to the weight of each conflict          @learn @penalties
"""


def search(walk: LocalSearchState) -> None:
    penalties = Penalties(walk)
    walk.start()
    while True:
        variables = walk.in_conflict()
        changes = [_update(walk, x) for x in walk.random.sample(variables, len(variables))]
        if not any(changes):
            penalties.add(penalties.culprits(), 1)


def _update(walk: LocalSearchState, x: int) -> bool:
    """Says whether `x` has changed."""
    candidates = walk.candidates(walk.neighbourhood.moves_of(x, walk.values))
    if not candidates or (best := walk.best_of(candidates)).cost >= walk.landscape.weight:
        return False
    walk.journal.candidates(candidates)
    walk.make(best.move, reasons.REPAIR)
    return True
