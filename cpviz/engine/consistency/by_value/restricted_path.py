"""Restricted path consistency (Berlandier, 1995): look closer where a value has one support."""

from itertools import islice

from cpviz.engine.consistency.by_value import probing
from cpviz.engine.consistency.network import Network
from cpviz.engine.variable import SolverVariable

PSEUDO_CODE = probing.pseudo_code("has a supports, and does a sole one extend to any third?")


def run(network: Network) -> None:
    probing.probe_until_stable(network, _probe)


def _probe(network: Network, x: SolverVariable, a: int) -> bool:
    seen: probing.Chosen = []
    for y in network.neighbours(x):
        supports = list(islice((b for b in y if network.allows(x, a, y, b)), 2))
        if not supports:
            return probing.reject(network, x, a, [y])
        seen += [(y, b) for b in supports]
        if len(supports) > 1:
            continue
        for z in network.neighbours(x):
            if z in network.neighbours(y) and not probing.extend(
                network, [(x, a), (y, supports[0])], [z]
            ):
                return probing.reject(network, x, a, [y, z])
    return probing.keep(network, x, a, seen)
