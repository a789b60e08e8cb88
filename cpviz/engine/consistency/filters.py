"""The consistency algorithms by name. Each is a method of its own, or runs before a search."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, Protocol

from cpviz.engine.consistency import node
from cpviz.engine.consistency.arc import ac1, ac2, ac3, ac4, ac5, ac6, ac7, directional
from cpviz.engine.consistency.by_value import (
    neighbourhood_inverse,
    path_inverse,
    restricted_path,
    singleton,
)
from cpviz.engine.consistency.network import Network
from cpviz.engine.consistency.path import pc1, pc2, pc4, pc5
from cpviz.engine.solver import Solver
from cpviz.model.analysis import network
from cpviz.model.model import Model
from cpviz.trace import rules
from cpviz.trace.method_info import Trait

MAX_VALUES, MAX_PAIRS, MAX_TRIPLES = 10**5, 5 * 10**6, 2 * 10**7


class Algorithm(Protocol):
    @property
    def PSEUDO_CODE(self) -> str: ...  # noqa: N802 (a constant of the module)

    def run(self, net: Network) -> None:
        """Raises `Failure` if a domain empties."""


def _too_many(number: int, most: int, what: str) -> str:
    return f"this network has {number:,} {what}, and its limit is {most:,}" if number > most else ""


def _for_nodes(model: Model) -> str:
    return _too_many(sum(x.domain.size for x in model.variables), MAX_VALUES, "values")


def _for_arcs(model: Model) -> str:
    if reason := _for_nodes(model):
        return reason
    # Counted before the constraints are taken apart, which could itself take long.
    pairs = 0
    for constraint in model.constraints:
        sizes = [x.domain.size for x in constraint.condition.variables]
        pairs += (sum(sizes) ** 2 - sum(size**2 for size in sizes)) // 2
    too_many = _too_many(pairs, MAX_PAIRS, "pairs of values")
    return too_many or network.why_not_binary(model)


def _for_paths(model: Model) -> str:
    triples = sum(x.domain.size for x in model.variables) ** 3 // 6
    return _for_arcs(model) or _too_many(triples, MAX_TRIPLES // 6, "triples of values")


class Filter(NamedTuple):
    title: str
    summary: str
    algorithm: Algorithm
    example: str = "ordered"
    obstacle: Callable[[Model], str] = _for_arcs
    # Whether it is a way to arc consistency, and so can take constraints apart.
    has_arcs: bool = True
    traits: tuple[Trait, ...] = ()


_strong = partial(Filter, example="triangle", obstacle=_for_paths, has_arcs=False)
_path = partial(_strong, traits=(Trait.KEEPS_RELATIONS,))

FILTERS = {
    "nc": Filter(
        "Node consistency",
        "Removes the values that break a constraint on one variable.",
        node,
        "ordered",
        _for_nodes,
        False,
        (Trait.ONLY_UNARY,),
    ),
    "ac1": Filter("AC-1", "Revises every arc, round after round, until nothing changes.", ac1),
    "ac2": Filter("AC-2", "Takes in one variable at a time, and settles those so far.", ac2),
    "ac3": Filter("AC-3", "Queues the arcs that point at a variable which has lost a value.", ac3),
    "ac4": Filter("AC-4", "Counts every support first, and then only counts down.", ac4),
    "ac5": Filter(
        "AC-5", "Queues an arc with the value lost, and retests what that supported.", ac5
    ),
    "ac6": Filter("AC-6", "Keeps one support for each value, and goes on from it.", ac6),
    "ac7": Filter("AC-7", "Like AC-6, but infers a support from the other direction.", ac7),
    "dac": Filter(
        "Directional arc consistency",
        "Revises each arc towards a later variable, once.",
        directional,
    ),
    "pc1": _path("PC-1", "Revises every path, round after round, until nothing changes.", pc1),
    "pc2": _path("PC-2", "Queues the paths that a changed relation is a leg of.", pc2),
    "pc4": _path("PC-4", "Counts the supports of every pair of values, after Han and Lee.", pc4),
    "pc5": _path("PC-5", "Keeps one support for each pair of values, after Singh.", pc5),
    "rpc": _strong(
        "Restricted path consistency",
        "Tests a pair against third variables where it is a value's only support.",
        restricted_path,
        traits=(Trait.PROBES_SOLE_SUPPORTS,),
    ),
    "pic": _strong(
        "Path inverse consistency",
        "Keeps a value if it extends to every two other variables.",
        path_inverse,
        traits=(Trait.PROBES_PAIRS_OF_VARIABLES,),
    ),
    "nic": _strong(
        "Neighbourhood inverse consistency",
        "Keeps a value if it extends to all of its neighbours at once.",
        neighbourhood_inverse,
    ),
    "sac": _strong(
        "Singleton arc consistency",
        "Keeps a value if assigning it leaves the network arc consistent.",
        singleton,
        traits=(Trait.PROBES_SINGLETONS,),
    ),
}


def takes_pairs_together(name: str, same_pair: str) -> bool:
    return same_pair == "together" or not (FILTERS[name].has_arcs or name == "sac")


class Filtering:
    """Runs an algorithm at the first root. At a later one, it removes the same values again."""

    def __init__(self, name: str, solver: Solver, model: Model, same_pair: str) -> None:
        self._algorithm, self._solver = FILTERS[name].algorithm, solver
        self._net = Network(solver, model, takes_pairs_together(name, same_pair))
        self._has_run = False

    def __call__(self) -> None:
        if self._has_run:
            for x, value, cause in self._net.removed:
                self._solver.cause = cause
                x.remove(value)
            return
        self._has_run = True
        node.run(self._net)
        if self._algorithm is not node:
            self._algorithm.run(self._net)
        self._net.step(rules.FILTERED)
