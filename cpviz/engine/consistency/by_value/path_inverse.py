"""Path inverse consistency (Freuder and Elfe, 1996): each value extends to any two variables."""

from itertools import combinations

from cpviz.engine.consistency.by_value import probing
from cpviz.engine.consistency.network import Network
from cpviz.engine.variable import SolverVariable

PSEUDO_CODE = probing.pseudo_code("does Vi = a extend to every two other variables?")


def run(network: Network) -> None:
    probing.probe_until_stable(network, _probe)


def _probe(network: Network, x: SolverVariable, a: int) -> bool:
    others, seen = [y for y in network.variables if y is not x], probing.Chosen()
    for two in combinations(others, min(2, len(others))):
        if (found := probing.extend(network, [(x, a)], two)) is None:
            return probing.reject(network, x, a, two)
        seen += found[1:]
    return probing.keep(network, x, a, dict.fromkeys(seen))
