"""AC-4 (Mohr and Henderson, 1986): check every pair once, and from then on only count."""

from collections import defaultdict

from cpviz.engine.consistency.network import Arc, Network
from cpviz.engine.consistency.queues import RemovedValues
from cpviz.engine.variable import SolverVariable
from cpviz.trace.records.rows import SupportCount
from cpviz.trace.records.work import ArcSetUp, LossPassedOn

PSEUDO_CODE = """
for each arc Vi → Vj and value a of Vi:   @set up
  count its supports; list a under each   @check @counters
  if there is none: remove a; queue it    @remove
while the queue is not empty:             @filtered
  take a removed value b of Vj            @forget @passed on
  for each a that b supported: count down
    at 0: remove a; queue it              @queue
"""


def run(network: Network) -> None:
    counters: dict[tuple[Arc, int], int] = {}
    supported: dict[tuple[SolverVariable, int], list[tuple[Arc, int]]] = defaultdict(list)
    removed = RemovedValues(network)

    def set_counter(arc: Arc, a: int, supports: int) -> None:
        counters[arc, a] = supports
        network.record_support(SupportCount, arc, a, supports)
        if not supports:
            removed.remove_and_add(arc, a)

    for arc in network.arcs:
        for a in arc.x:
            supports = [b for b in arc.y if network.check(arc, a, b)]
            for b in supports:
                supported[arc.y, b].append((arc, a))
            set_counter(arc, a, len(supports))
        network.record_revision(arc, ArcSetUp)
    while removed:
        y, b = removed.pop()
        for arc, a in supported[y, b]:
            if a in arc.x:
                set_counter(arc, a, counters[arc, a] - 1)
        network.record_work(LossPassedOn(y.index, b))
