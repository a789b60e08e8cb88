"""What a method declares about itself, and a trace carries, so that no reader goes by its name."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple


class Family(StrEnum):
    """Methods whose runs are stepped, explained and drawn in the same way.

    Each has a presenter in `replay/presenters`. The values are those in the file.
    """

    TREE_SEARCH = "tree"
    # Propagation at the root, with no search below it.
    ROOT_PROPAGATION = "picture"
    CONSISTENCY = "network"
    LINEAR_RELAXATION = "linear"
    LOCAL_SEARCH = "curve"
    OTHER_SOLVER = "other solver"


class Trait(StrEnum):
    """What sets a method apart within its family, where a caption or a figure has to know."""

    # Where a dead end jumps to. With neither, it is the latest of all gathered conflicts.
    JUMPS_TO_LATEST_CONFLICT = "jumps to its latest conflict"
    SUSPECTS_NEIGHBOURS = "suspects neighbours"
    KEEPS_LATER_ASSIGNMENTS = "keeps later assignments"
    # Its iterations explore parts of one tree, so they can be laid over each other.
    COUNTS_DISCREPANCIES = "counts discrepancies"
    FREEZES_VARIABLES = "freezes variables"

    ONLY_UNARY = "only unary constraints"
    KEEPS_RELATIONS = "keeps relations"
    # What a value must pass to stay. With none, it must extend to all of its neighbours.
    PROBES_SINGLETONS = "probes singletons"
    PROBES_SOLE_SUPPORTS = "probes sole supports"
    PROBES_PAIRS_OF_VARIABLES = "probes pairs of variables"

    HAS_TABU_LIST = "has a tabu list"
    LAYS_PHEROMONE = "lays pheromone"
    REHEATS = "reheats"


class MethodInfo(NamedTuple):
    # As `--search` takes it. Empty for another solver.
    name: str
    title: str
    family: Family = Family.TREE_SEARCH
    # With those of the algorithm that preprocesses, if any.
    traits: frozenset[Trait] = frozenset()


# Traces of the first release name their method, but do not carry its traits.
_TRAITS_BY_NAME = {
    "bj": {Trait.JUMPS_TO_LATEST_CONFLICT},
    "gbj": {Trait.SUSPECTS_NEIGHBOURS},
    "dbt": {Trait.KEEPS_LATER_ASSIGNMENTS},
    **{name: {Trait.COUNTS_DISCREPANCIES} for name in ("lds", "ilds", "dds")},
    "lns": {Trait.FREEZES_VARIABLES},
    "nc": {Trait.ONLY_UNARY},
    **{name: {Trait.KEEPS_RELATIONS} for name in ("pc1", "pc2", "pc4", "pc5")},
    "sac": {Trait.PROBES_SINGLETONS},
    "rpc": {Trait.PROBES_SOLE_SUPPORTS},
    "pic": {Trait.PROBES_PAIRS_OF_VARIABLES},
    "tabu": {Trait.HAS_TABU_LIST},
    **{name: {Trait.LAYS_PHEROMONE} for name in ("aco", "aco-cp")},
    "annealing": {Trait.REHEATS},
}


def traits_of_an_old_trace(options: Mapping[str, object]) -> frozenset[Trait]:
    names = (str(options.get(option)) for option in ("search", "preprocess"))
    return frozenset(trait for name in names for trait in _TRAITS_BY_NAME.get(name, ()))
