"""Singleton arc consistency, by SAC-1 (Debruyne and Bessière, 1997)."""

from cpviz.engine.consistency.by_value import probing
from cpviz.engine.consistency.network import Network
from cpviz.engine.variable import SolverVariable

PSEUDO_CODE = probing.pseudo_code("with Vi = a, can a copy be made arc consistent?")


def run(network: Network) -> None:
    probing.probe_until_stable(network, _probe)


def _probe(network: Network, x: SolverVariable, a: int) -> bool:
    """AC-3, on a copy of the domains."""
    domains = {y: list(y) for y in network.variables} | {x: [a]}
    queue = dict.fromkeys([*network.into[x], *network.arcs])
    while queue:
        arc = next(iter(queue))
        del queue[arc]
        kept = [
            v for v in domains[arc.x] if network.first_support(arc, v, domains[arc.y]) is not None
        ]
        if not kept:
            return probing.reject(network, x, a, [arc.x])
        if len(kept) < len(domains[arc.x]):
            domains[arc.x] = kept
            queue |= dict.fromkeys(network.arcs_affected_by(arc))
    return probing.keep(
        network, x, a, [(y, b) for y, values in domains.items() if y is not x for b in values]
    )
