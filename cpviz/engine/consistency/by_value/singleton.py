"""Singleton arc consistency, by SAC-1 (Debruyne and Bessière, 1997)."""

from cpviz.engine.consistency.by_value import probing
from cpviz.engine.consistency.network import Network
from cpviz.engine.variable import SolverVariable

PSEUDO_CODE = probing.pseudo_code("with x = a, can a copy be made arc consistent?")


def run(net: Network) -> None:
    probing.probe_until_stable(net, _probe)


def _probe(net: Network, x: SolverVariable, a: int) -> bool:
    """AC-3, on a copy of the domains."""
    domains = {y: list(y) for y in net.variables} | {x: [a]}
    queue = dict.fromkeys([*net.into[x], *net.arcs])
    while queue:
        del queue[arc := next(iter(queue))]
        kept = [v for v in domains[arc.x] if net.first_support(arc, v, domains[arc.y]) is not None]
        if not kept:
            return net.probed(x, a, None, [arc.x])
        if len(kept) < len(domains[arc.x]):
            domains[arc.x] = kept
            queue |= dict.fromkeys(other for other in net.into[arc.x] if other != net.reverse(arc))
    return net.probed(x, a, [(y, b) for y, values in domains.items() if y is not x for b in values])
