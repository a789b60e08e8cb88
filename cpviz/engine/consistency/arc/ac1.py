"""AC-1 (Mackworth, 1977): revise every arc, and all over again if any domain has changed."""

from itertools import count

from cpviz.engine.consistency.network import Arc, Network
from cpviz.trace import rules

REVISE = """
revise(x → y):                            @revised
  for each value a of x:
    look for a support b among y's values @check
    if there is none: remove a            @remove
"""
PSEUDO_CODE = f"""
repeat:                                   @round
  revise every arc
until no value was removed                @filtered
{REVISE}"""


def revise(net: Network, arc: Arc) -> bool:
    """Says whether it has removed a value."""
    size = arc.x.size
    for a in arc.x:
        if net.first_support(arc, a) is None:
            net.remove_unsupported(arc, a)
    net.revised(arc)
    return arc.x.size < size


def run(net: Network) -> None:
    for number in count(1):
        changes = [revise(net, arc) for arc in net.arcs]
        net.step(rules.ROUND, number, any(changes))
        if not any(changes):
            return
