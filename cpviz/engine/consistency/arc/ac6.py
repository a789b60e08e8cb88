"""AC-6 (Bessière, 1994): keep one support for each value, and go on from there when it is lost."""

from collections import defaultdict

from cpviz.engine.consistency.network import Arc, Network
from cpviz.engine.consistency.queues import RemovedValues
from cpviz.engine.variable import SolverVariable
from cpviz.trace.records.rows import CurrentSupport
from cpviz.trace.records.work import ArcSetUp, LossPassedOn

PSEUDO_CODE = """
for each arc Vi → Vj and value a of Vi: seek(a, from the start)  @set up
while the queue is not empty:             @filtered
  take a removed value b of Vj            @forget @passed on
  for each a that b supported: seek(a, after b)
seek(a, from):
  find the next support of a; remember it @check @supports
  if there is none: remove a; queue it    @remove @queue
"""


def run(network: Network) -> None:
    supported: dict[tuple[SolverVariable, int], list[tuple[Arc, int]]] = defaultdict(list)
    removed = RemovedValues(network)

    def seek(arc: Arc, a: int, among: list[int]) -> None:
        if (b := network.first_support(arc, a, among)) is None:
            removed.remove_and_add(arc, a)
        else:
            supported[arc.y, b].append((arc, a))
            network.record_support(CurrentSupport, arc, a, b)

    for arc in network.arcs:
        for a in arc.x:
            seek(arc, a, list(arc.y))
        network.record_revision(arc, ArcSetUp)
    while removed:
        y, b = removed.pop()
        for arc, a in supported.pop((y, b), []):
            if a in arc.x:
                seek(arc, a, [later for later in y if later > b])
        network.record_work(LossPassedOn(y.index, b))
