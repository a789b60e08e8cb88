"""AC-7 (Bessière, Freuder and Régin, 1999): AC-6, knowing that support goes both ways.

No pair of values is checked twice, in either direction.
"""

from collections import defaultdict
from math import inf

from cpviz.engine.consistency.network import Arc, Losses, Network
from cpviz.trace import rules, tables

PSEUDO_CODE = """
for each arc x → y and value a of x: seek(a)  @set up
while the queue is not empty:             @filtered
  take a removed value b of y             @forget @passed on
  for each a that b supported: seek(a)
seek(a):
  if a supports some b of y: b supports a @supports
  else check on, but no b that has passed a  @check
  if there is none: remove a; queue it    @remove @queue
"""


def run(net: Network) -> None:
    # For an arc and a value b of its y: the values of its x that now rely on b.
    supported: dict[tuple[Arc, int], list[int]] = defaultdict(list)
    # For an arc and a value of its x: how far its own checks have got.
    last: dict[tuple[Arc, int], float] = defaultdict(lambda: -inf)
    losses = Losses(net)

    def seek(arc: Arc, a: int) -> None:
        back = net.reverse(arc)
        b = next((b for b in supported[back, a] if b in arc.y), None)
        if b is None:
            untried = [b for b in arc.y if b > last[arc, a] and last[back, b] < a]
            b = net.first_support(arc, a, untried)
            last[arc, a] = inf if b is None else b
        if b is None:
            losses.remove(arc, a)
        else:
            supported[arc, b].append(a)
            net.show(tables.SUPPORTS, arc, a, b)

    for arc in net.arcs:
        for a in arc.x:
            seek(arc, a)
        net.revised(arc, rules.SET_UP)
    for y, b in losses:
        for arc in net.into[y]:
            for a in supported.pop((arc, b), []):
                if a in arc.x:
                    seek(arc, a)
        net.step(rules.PASSED_ON, y.index, b)
