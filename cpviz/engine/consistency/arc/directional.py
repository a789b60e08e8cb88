"""Directional arc consistency (Dechter and Pearl, 1987). On a tree, no search then fails."""

from cpviz.engine.consistency.arc.ac1 import revise_and_record
from cpviz.engine.consistency.arc.ac3 import REVISE
from cpviz.engine.consistency.network import Network

PSEUDO_CODE = f"""
for each variable Vj, from the last to the first:
  revise each arc Vi → Vj from an earlier Vi @filtered
{REVISE}"""


def run(network: Network) -> None:
    place = {x: number for number, x in enumerate(network.variables)}
    for y in reversed(network.variables):
        for arc in network.into[y]:
            if place[arc.x] < place[y]:
                revise_and_record(network, arc)
