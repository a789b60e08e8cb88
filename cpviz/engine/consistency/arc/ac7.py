"""AC-7 (Bessière, Freuder and Régin, 1999): AC-6, knowing that support goes both ways.

No pair of values is checked twice, in either direction.
"""

from collections import defaultdict
from math import inf

from cpviz.engine.consistency.network import Arc, Network
from cpviz.engine.consistency.queues import RemovedValues
from cpviz.trace.records.rows import CurrentSupport
from cpviz.trace.records.work import ArcSetUp, LossPassedOn

PSEUDO_CODE = """
for each arc Vi → Vj and value a of Vi: seek(a)  @set up
while the queue is not empty:             @filtered
  take a removed value b of Vj            @forget @passed on
  for each a that b supported: seek(a)
seek(a):
  if a supports some b of Vj: b supports a @supports
  else check on, but no b that has passed a  @check
  if there is none: remove a; queue it    @remove @queue
"""


def run(network: Network) -> None:
    # For an arc and a value b of its y: the values of its x that now rely on b.
    supported: dict[tuple[Arc, int], list[int]] = defaultdict(list)
    # For an arc and a value of its x: how far its own checks have got.
    last: dict[tuple[Arc, int], float] = defaultdict(lambda: -inf)
    removed = RemovedValues(network)

    def seek(arc: Arc, a: int) -> None:
        back = network.reverse(arc)
        b = next((b for b in supported[back, a] if b in arc.y), None)
        if b is None:
            untried = [b for b in arc.y if b > last[arc, a] and last[back, b] < a]
            b = network.first_support(arc, a, untried)
            last[arc, a] = inf if b is None else b
        if b is None:
            removed.remove_and_add(arc, a)
        else:
            supported[arc, b].append(a)
            network.record_support(CurrentSupport, arc, a, b)

    for arc in network.arcs:
        for a in arc.x:
            seek(arc, a)
        network.record_revision(arc, ArcSetUp)
    while removed:
        y, b = removed.pop()
        for arc in network.into[y]:
            for a in supported.pop((arc, b), []):
                if a in arc.x:
                    seek(arc, a)
        network.record_work(LossPassedOn(y.index, b))
