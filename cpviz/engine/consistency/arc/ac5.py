"""AC-5 (Van Hentenryck, Deville and Teng, 1992): the queue holds an arc with the value it lost.

It is a scheme, whose two procedures can be made quicker for functional or monotonic constraints.
These are the ones for any constraint.
"""

from cpviz.engine.consistency.network import Agenda, Arc, Network
from cpviz.trace import rules, tables

PSEUDO_CODE = """
for each arc x → y: drop(values of x with no support)  @set up
while the queue is not empty:             @filtered
  take an arc x → y with a lost value b   @forget @revised
  drop(values that had b, and now no support)  @check
drop(values of x):
  remove them                             @remove
  queue each arc z → x with each of them  @queue
"""


def run(net: Network) -> None:
    queue: Agenda[tuple[Arc, int]] = Agenda(net, tables.AN_ARC_AND_VALUE)

    def drop(arc: Arc, values: list[int]) -> None:
        for a in values:
            net.remove_unsupported(arc, a)
            for other in net.into[arc.x]:
                queue.add((other, a), other.x.index, other.y.index, other.number, a)

    for arc in net.arcs:
        drop(arc, [a for a in arc.x if net.first_support(arc, a) is None])
        net.revised(arc, rules.SET_UP)
    for arc, b in queue:
        drop(arc, [a for a in arc.x if net.check(arc, a, b) and net.first_support(arc, a) is None])
        net.revised(arc)
