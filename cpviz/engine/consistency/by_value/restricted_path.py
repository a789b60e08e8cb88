"""Restricted path consistency (Berlandier, 1995): look closer where a value has one support."""

from itertools import islice

from cpviz.engine.consistency.by_value import probing
from cpviz.engine.consistency.network import Network
from cpviz.engine.variable import SolverVariable

PSEUDO_CODE = probing.pseudo_code("has a supports, and does a sole one extend to any third?")


def run(net: Network) -> None:
    probing.probe_until_stable(net, _probe)


def _probe(net: Network, x: SolverVariable, a: int) -> bool:
    seen: probing.Chosen = []
    for y in net.neighbours(x):
        supports = list(islice((b for b in y if net.allows(x, a, y, b)), 2))
        if not supports:
            return net.probed(x, a, None, [y])
        seen += [(y, b) for b in supports]
        for z in net.neighbours(x) if len(supports) == 1 else ():
            if z in net.neighbours(y) and not probing.extend(net, [(x, a), (y, supports[0])], [z]):
                return net.probed(x, a, None, [y, z])
    return net.probed(x, a, seen)
