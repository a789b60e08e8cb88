"""Directional arc consistency (Dechter and Pearl, 1987). On a tree, no search then fails."""

from cpviz.engine.consistency.arc.ac1 import REVISE, revise
from cpviz.engine.consistency.network import Network

PSEUDO_CODE = f"""
for each variable y, from the last to the first:
  revise each arc x → y from an earlier x @filtered
{REVISE}"""


def run(net: Network) -> None:
    place = {x: number for number, x in enumerate(net.variables)}
    for y in reversed(net.variables):
        for arc in net.into[y]:
            if place[arc.x] < place[y]:
                revise(net, arc)
