"""AC-5 (Van Hentenryck, Deville and Teng, 1992): the queue holds an arc with the value it lost.

It is a scheme, whose two procedures can be made quicker for functional or monotonic constraints.
These are the ones for any constraint.
"""

from cpviz.engine.consistency.network import Arc, Network
from cpviz.engine.consistency.queues import WorkQueue
from cpviz.trace.records.rows import QueuedArcAndValue
from cpviz.trace.records.work import ArcSetUp

PSEUDO_CODE = """
for each arc Vi → Vj: drop(values of Vi with no support)  @set up
while the queue is not empty:             @filtered
  take an arc Vi → Vj with a lost value b  @forget @revised
  drop(values that had b, and now no support)  @check
drop(values of Vi):
  remove them                             @remove
  queue each arc Vk → Vi with each of them  @queue
"""


def run(network: Network) -> None:
    queue = WorkQueue(network, _row)

    def drop(arc: Arc, values: list[int]) -> None:
        for a in values:
            network.remove_unsupported(arc, a)
            for other in network.into[arc.x]:
                queue.add((other, a))

    for arc in network.arcs:
        drop(arc, [a for a in arc.x if network.first_support(arc, a) is None])
        network.record_revision(arc, ArcSetUp)
    while queue:
        arc, b = queue.pop()
        drop(
            arc,
            [
                a
                for a in arc.x
                if network.check(arc, a, b) and network.first_support(arc, a) is None
            ],
        )
        network.record_revision(arc)


def _row(item: tuple[Arc, int]) -> QueuedArcAndValue:
    arc, lost = item
    return QueuedArcAndValue(arc.x.index, arc.y.index, arc.number, lost)
