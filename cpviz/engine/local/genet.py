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


def search(state: LocalSearchState) -> None:
    penalties = Penalties(state)
    state.start()
    while True:
        variables = state.in_conflict()
        changes = [_update(state, x) for x in state.random.sample(variables, len(variables))]
        if not any(changes):
            penalties.add(penalties.culprits(), 1)


def _update(state: LocalSearchState, x: int) -> bool:
    """Says whether `x` has changed."""
    candidates = state.candidates(state.neighbourhood.moves_of(x, state.values))
    if not candidates or (best := state.best_of(candidates)).cost >= state.landscape.weight:
        return False
    state.recorder.record_candidates(candidates)
    state.make(best.move, reasons.REPAIR)
    return True
