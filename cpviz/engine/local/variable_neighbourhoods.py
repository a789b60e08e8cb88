"""Variable neighbourhood search (Mladenović and Hansen, 1997)."""

from cpviz.engine.local.core.state import LocalSearchState
from cpviz.trace import reasons, tables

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


def search(walk: LocalSearchState) -> None:
    walk.start()
    home, its_cost, k = [], None, 1
    while True:
        walk.descend()
        if its_cost is None or walk.landscape.cost < its_cost:
            home, its_cost, k = walk.values.copy(), walk.landscape.cost, 1
            walk.stay(reasons.NEW_HOME)
        else:
            k = k % _FARTHEST + 1
            walk.jump(enumerate(home), reasons.BACK_HOME)
        shaken = home.copy()
        for _ in range(k):
            for index, value in walk.neighbourhood.random_move(shaken):
                shaken[index] = value
        walk.journal.row(tables.NEIGHBOURHOOD, [k])
        walk.jump(enumerate(shaken), reasons.SHAKE)
