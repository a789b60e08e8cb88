"""AC-3 (Mackworth, 1977): revise only the arcs that a removal may have affected."""

from cpviz.engine.consistency.arc.ac1 import REVISE
from cpviz.engine.consistency.network import Arcs, Network
from cpviz.trace import rules

PSEUDO_CODE = f"""
queue ← all arcs                          @queued
while the queue is not empty:             @filtered
  take an arc x → y; revise it            @forget
  if x changed: add each other arc z → x  @queue
{REVISE}"""


def run(net: Network) -> None:
    queue = Arcs(net, net.arcs)
    net.step(rules.QUEUED)
    for arc in queue:
        size = arc.x.size
        for a in arc.x:
            if net.first_support(arc, a) is None:
                net.remove_unsupported(arc, a)
        if arc.x.size < size:
            # What has gone supported nothing on the reverse arc.
            queue.extend(other for other in net.into[arc.x] if other != net.reverse(arc))
        net.revised(arc)
