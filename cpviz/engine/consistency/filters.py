"""The consistency algorithms by name. Each is a method of its own, or runs before a search."""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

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
from cpviz.engine.run_context import RunContext
from cpviz.model.analysis import network as binary_network
from cpviz.model.model import Model
from cpviz.trace.method_info import Trait
from cpviz.trace.records.work import FilteringEnded

MAX_VALUES, MAX_PAIRS, MAX_TRIPLES = 10**5, 5 * 10**6, 2 * 10**7


STRONGER = "Stronger consistency"


class SamePair(Enum):
    """What an algorithm does with several constraints on the same two variables."""

    # It looks at no constraint on two variables.
    IGNORED = auto()
    # As `--same-pair` says.
    EITHER = auto()
    TOGETHER = auto()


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
    return too_many or binary_network.why_not_binary(model)


def _for_paths(model: Model) -> str:
    triples = sum(x.domain.size for x in model.variables) ** 3 // 6
    return _for_arcs(model) or _too_many(triples, MAX_TRIPLES // 6, "triples of values")


class Filter(NamedTuple):
    """One consistency algorithm. Node consistency always runs before it."""

    title: str
    summary: str
    pseudo_code: str
    # Raises `Failure` if a domain empties. None if there is nothing to do after node consistency.
    run: Callable[[Network], None] | None
    example: str = "ordered"
    # Why it cannot work on a model. Empty if it can.
    obstacle: Callable[[Model], str] = _for_arcs
    # The heading that it stands under as a method.
    group: str = "Arc consistency"
    same_pair: SamePair = SamePair.EITHER
    traits: tuple[Trait, ...] = ()

    @property
    def whole_pseudo_code(self) -> str:
        unary = "remove the values that break a unary constraint @unary" if self.run else ""
        emptied = "a relation or a domain" if Trait.KEEPS_RELATIONS in self.traits else "a domain"
        return f"{unary}\n{self.pseudo_code}\nas soon as {emptied} is empty: no solution @fail"


_strong = partial(
    Filter, example="triangle", obstacle=_for_paths, group=STRONGER, same_pair=SamePair.TOGETHER
)
_path = partial(_strong, traits=(Trait.KEEPS_RELATIONS,))

FILTERS = {
    "nc": Filter(
        "Node consistency",
        "Removes the values that break a constraint on one variable.",
        node.PSEUDO_CODE,
        run=None,
        obstacle=_for_nodes,
        same_pair=SamePair.IGNORED,
        traits=(Trait.ONLY_UNARY,),
    ),
    "ac1": Filter(
        "AC-1",
        "Revises every arc, round after round, until nothing changes.",
        ac1.PSEUDO_CODE,
        ac1.run,
    ),
    "ac2": Filter(
        "AC-2",
        "Takes in one variable at a time, and settles those so far.",
        ac2.PSEUDO_CODE,
        ac2.run,
    ),
    "ac3": Filter(
        "AC-3",
        "Queues the arcs that point at a variable which has lost a value.",
        ac3.PSEUDO_CODE,
        ac3.run,
    ),
    "ac4": Filter(
        "AC-4", "Counts every support first, and then only counts down.", ac4.PSEUDO_CODE, ac4.run
    ),
    "ac5": Filter(
        "AC-5",
        "Queues an arc with the value lost, and retests what that supported.",
        ac5.PSEUDO_CODE,
        ac5.run,
    ),
    "ac6": Filter(
        "AC-6", "Keeps one support for each value, and goes on from it.", ac6.PSEUDO_CODE, ac6.run
    ),
    "ac7": Filter(
        "AC-7",
        "Like AC-6, but infers a support from the other direction.",
        ac7.PSEUDO_CODE,
        ac7.run,
    ),
    "dac": Filter(
        "Directional arc consistency",
        "Revises each arc towards a later variable, once.",
        directional.PSEUDO_CODE,
        directional.run,
    ),
    "pc1": _path(
        "PC-1",
        "Revises every path, round after round, until nothing changes.",
        pc1.PSEUDO_CODE,
        pc1.run,
    ),
    "pc2": _path(
        "PC-2", "Queues the paths that a changed relation is a leg of.", pc2.PSEUDO_CODE, pc2.run
    ),
    "pc4": _path(
        "PC-4",
        "Counts the supports of every pair of values, after Han and Lee.",
        pc4.PSEUDO_CODE,
        pc4.run,
    ),
    "pc5": _path(
        "PC-5", "Keeps one support for each pair of values, after Singh.", pc5.PSEUDO_CODE, pc5.run
    ),
    "rpc": _strong(
        "Restricted path consistency",
        "Tests a pair against third variables where it is a value's only support.",
        restricted_path.PSEUDO_CODE,
        restricted_path.run,
        traits=(Trait.PROBES_SOLE_SUPPORTS,),
    ),
    "pic": _strong(
        "Path inverse consistency",
        "Keeps a value if it extends to every two other variables.",
        path_inverse.PSEUDO_CODE,
        path_inverse.run,
        traits=(Trait.PROBES_PAIRS_OF_VARIABLES,),
    ),
    "nic": _strong(
        "Neighbourhood inverse consistency",
        "Keeps a value if it extends to all of its neighbours at once.",
        neighbourhood_inverse.PSEUDO_CODE,
        neighbourhood_inverse.run,
    ),
    "sac": _strong(
        "Singleton arc consistency",
        "Keeps a value if assigning it leaves the network arc consistent.",
        singleton.PSEUDO_CODE,
        singleton.run,
        same_pair=SamePair.EITHER,
        traits=(Trait.PROBES_SINGLETONS,),
    ),
}


class Preprocessor:
    """Runs an algorithm at the first root. At a later one, it removes the same values again."""

    def __init__(self, algorithm: Filter, run: RunContext) -> None:
        self._algorithm, self._solver = algorithm, run.solver
        together = algorithm.same_pair is not SamePair.EITHER or run.options.same_pair == "together"
        self._network = Network(run.solver, run.model, together)
        self._has_run = False

    def __call__(self) -> None:
        if self._has_run:
            for x, value, cause in self._network.removed:
                self._solver.cause = cause
                x.remove(value)
            return
        self._has_run = True
        node.run(self._network)
        if self._algorithm.run:
            self._algorithm.run(self._network)
        self._network.record_work(FilteringEnded())
