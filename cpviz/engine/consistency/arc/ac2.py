"""AC-2 (Waltz; Mackworth, 1977): take in one variable at a time, and settle what is in so far."""

from cpviz.engine.consistency.arc.ac1 import revise_and_record
from cpviz.engine.consistency.arc.ac3 import REVISE
from cpviz.engine.consistency.network import Network
from cpviz.engine.consistency.queues import ArcQueue
from cpviz.engine.variable import SolverVariable
from cpviz.trace.records.work import VariableTakenIn

PSEUDO_CODE = f"""
for each variable V, in order:            @taken in
  now ← arcs from V to earlier variables
  next ← the same arcs, the other way
  while now is not empty:
    revise each arc Vi → Vj in now        @forget
    if Vi changed: add Vk → Vi to next, for the Vk taken in  @queue
    then now ← next                       @filtered
{REVISE}"""


def run(network: Network) -> None:
    taken: set[SolverVariable] = set()
    for v in network.variables:
        taken.add(v)
        inwards = [arc for arc in network.into[v] if arc.x in taken]
        now = ArcQueue(network, map(network.reverse, inwards))
        following = ArcQueue(network, inwards)
        network.record_work(VariableTakenIn(v.index))
        while now or following:
            while now:
                arc = now.pop()
                if revise_and_record(network, arc):
                    others = network.arcs_affected_by(arc)
                    following.extend(other for other in others if other.x in taken)
            now, following = following, now
