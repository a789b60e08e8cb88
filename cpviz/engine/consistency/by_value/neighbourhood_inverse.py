"""Neighbourhood inverse consistency (Freuder and Elfe, 1996)."""

from cpviz.engine.consistency.by_value import probing
from cpviz.engine.consistency.network import Network
from cpviz.engine.variable import SolverVariable

PSEUDO_CODE = probing.pseudo_code("does Vi = a extend to all neighbours of Vi at once?")


def run(network: Network) -> None:
    probing.probe_until_stable(network, _probe)


def _probe(network: Network, x: SolverVariable, a: int) -> bool:
    neighbours = network.neighbours(x)
    if (found := probing.extend(network, [(x, a)], neighbours)) is None:
        return probing.reject(network, x, a, neighbours)
    return probing.keep(network, x, a, found[1:])
