"""Neighbourhood inverse consistency (Freuder and Elfe, 1996)."""

from cpviz.engine.consistency.by_value import probing
from cpviz.engine.consistency.network import Network
from cpviz.engine.variable import SolverVariable

PSEUDO_CODE = probing.pseudo_code("does x = a extend to all neighbours of x at once?")


def run(net: Network) -> None:
    probing.probe_until_stable(net, _probe)


def _probe(net: Network, x: SolverVariable, a: int) -> bool:
    neighbours = net.neighbours(x)
    if (found := probing.extend(net, [(x, a)], neighbours)) is None:
        return net.probed(x, a, None, neighbours)
    return net.probed(x, a, found[1:])
