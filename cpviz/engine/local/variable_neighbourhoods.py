"""Variable neighbourhood search (Mladenović and Hansen, 1997)."""

from cpviz.engine.local.core.state import LocalSearchState
from cpviz.trace import reasons
from cpviz.trace.records.rows import ShakeSize

PSEUDO_CODE = """
start from an assignment; k = 1                   @start
repeat:
  weigh every move                                @candidates
  while the best is better: make it               @best
  at the local minimum that this reaches:         @stuck
    if it beats the one kept: keep it; k = 1      @new home
    else: go back to that one; k = k + 1          @back home
  shake: make k random moves at once              @shake @neighbourhood
"""

# After this one, k begins again at 1.
_FARTHEST = 8


def search(state: LocalSearchState) -> None:
    state.start()
    incumbent, its_cost, k = [], None, 1
    while True:
        state.descend()
        if its_cost is None or state.landscape.cost < its_cost:
            incumbent, its_cost, k = state.values.copy(), state.landscape.cost, 1
            state.stay(reasons.NEW_HOME)
        else:
            k = k % _FARTHEST + 1
            state.jump(enumerate(incumbent), reasons.BACK_HOME)
        shaken = incumbent.copy()
        for _ in range(k):
            for index, value in state.neighbourhood.random_move(shaken):
                shaken[index] = value
        state.recorder.record_row(ShakeSize(k))
        state.jump(enumerate(shaken), reasons.SHAKE)
