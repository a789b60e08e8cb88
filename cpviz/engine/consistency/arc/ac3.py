"""AC-3 (Mackworth, 1977): revise only the arcs that a removal may have affected."""

from cpviz.engine.consistency.network import Arc, Network
from cpviz.engine.consistency.queues import ArcQueue
from cpviz.trace.records.work import ArcsQueued

REVISE = """
revise(Vi → Vj):                          @revised
  for each value a of Vi:
    look for a support b among Vj's values @check
    if there is none: remove a            @remove
"""
PSEUDO_CODE = f"""
queue ← all arcs                          @queued
while the queue is not empty:             @filtered
  take an arc Vi → Vj; revise it          @forget
  if Vi changed: add each other arc Vk → Vi  @queue
{REVISE}"""


def run(network: Network) -> None:
    """Make every arc consistent. Raises `Failure` if a domain empties."""
    queue = ArcQueue(network, network.arcs)
    network.record_work(ArcsQueued())
    while queue:
        arc = queue.pop()
        if revise(network, arc):
            queue.extend(network.arcs_affected_by(arc))
        network.record_revision(arc)


def revise(network: Network, arc: Arc) -> bool:
    """Remove the values of x that have no support in y, and say whether there were any."""
    has_removed = False
    for a in arc.x:
        if network.first_support(arc, a) is None:
            network.remove_unsupported(arc, a)
            has_removed = True
    return has_removed
