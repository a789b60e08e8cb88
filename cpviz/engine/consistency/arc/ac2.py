"""AC-2 (Waltz; Mackworth, 1977): take in one variable at a time, and settle what is in so far."""

from cpviz.engine.consistency.arc.ac1 import REVISE, revise
from cpviz.engine.consistency.network import Arcs, Network
from cpviz.engine.variable import SolverVariable
from cpviz.trace import rules

PSEUDO_CODE = f"""
for each variable v, in order:            @taken in
  now ← arcs from v to earlier variables
  next ← the same arcs, the other way
  while now is not empty:
    revise each arc x → y in now          @forget
    if x changed: add z → x to next, for the z taken in  @queue
    then now ← next                       @filtered
{REVISE}"""


def run(net: Network) -> None:
    taken: set[SolverVariable] = set()
    for v in net.variables:
        taken.add(v)
        inwards = [arc for arc in net.into[v] if arc.x in taken]
        now, following = Arcs(net, map(net.reverse, inwards)), Arcs(net, inwards)
        net.step(rules.TAKEN_IN, v.index)
        while now or following:
            for arc in now:
                if revise(net, arc):
                    others = (other for other in net.into[arc.x] if other != net.reverse(arc))
                    following.extend(other for other in others if other.x in taken)
            now, following = following, now
