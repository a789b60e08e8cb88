"""AC-1 (Mackworth, 1977): revise every arc, and all over again if any domain has changed."""

from itertools import count

from cpviz.engine.consistency.arc.ac3 import REVISE, revise
from cpviz.engine.consistency.network import Arc, Network
from cpviz.trace.records.work import RoundEnded

PSEUDO_CODE = f"""
repeat:                                   @round
  revise every arc
until no value was removed                @filtered
{REVISE}"""


def revise_and_record(network: Network, arc: Arc) -> bool:
    has_removed = revise(network, arc)
    network.record_revision(arc)
    return has_removed


def run(network: Network) -> None:
    for number in count(1):
        changes = [revise_and_record(network, arc) for arc in network.arcs]
        network.record_work(RoundEnded(number, any(changes)))
        if not any(changes):
            return
