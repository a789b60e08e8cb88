"""PC-1 (Montanari, 1974): revise every path, and all over again if any relation has changed."""

from itertools import count

from cpviz.engine.consistency.network import Network
from cpviz.engine.consistency.path.relations import Relations
from cpviz.trace.records.work import RoundEnded

COMPLETE = "list the allowed pairs of every two variables  @check @relations @completed"
LAST = "remove each value that is left with no pair  @remove @filtered"
REVISE = """
revise(Vi, Vj through Vk):                @path revised
  remove each pair of Vi, Vj that no value of Vk goes with  @pair removed
"""
PSEUDO_CODE = f"""
{COMPLETE}
repeat, until no pair is removed:         @round
  for each Vk, Vi and Vj: revise(Vi, Vj through Vk)
{LAST}
{REVISE}"""


def run(network: Network) -> None:
    relations = Relations(network)
    for number in count(1):
        paths = [
            (x, y, z) for z in relations.variables for x, y in relations.edges if z not in (x, y)
        ]
        changes = [relations.revise(*path) for path in paths]
        network.record_work(RoundEnded(number, any(changes)))
        if not any(changes):
            break
    relations.remove_unpaired_values()
