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

    # From a dead end it goes straight to a culprit, and undoes all that came after that.
    JUMPS_BACK = "jumps back"
    # Where a dead end jumps to. With neither, it is the latest of all gathered conflicts.
    JUMPS_TO_LATEST_CONFLICT = "jumps to its latest conflict"
    SUSPECTS_NEIGHBOURS = "suspects neighbours"
    KEEPS_LATER_ASSIGNMENTS = "keeps later assignments"
    # Its iterations explore parts of one tree, so they can be laid over each other.
    COUNTS_DISCREPANCIES = "counts discrepancies"
    FREEZES_VARIABLES = "freezes variables"
    # It searches one tree depth first, and each solution tightens the bound for the rest of it.
    BRANCHES_AND_BOUNDS = "branches and bounds"

    ONLY_UNARY = "only unary constraints"
    KEEPS_RELATIONS = "keeps relations"
    # What a value must pass to stay. With none, it must extend to all of its neighbours.
    PROBES_SINGLETONS = "probes singletons"
    PROBES_SOLE_SUPPORTS = "probes sole supports"
    PROBES_PAIRS_OF_VARIABLES = "probes pairs of variables"

    HAS_TABU_LIST = "has a tabu list"
    LAYS_PHEROMONE = "lays pheromone"
    REHEATS = "reheats"


BRANCH_AND_BOUND = "Branch and bound"
# The method that is branch and bound and nothing more, when it optimises.
PLAIN_DEPTH_FIRST = "dfs"
# Such a method goes round in iterations of its own, or has been named already.
_KEEPS_ITS_TITLE = {
    Trait.COUNTS_DISCREPANCIES,
    Trait.FREEZES_VARIABLES,
    Trait.LAYS_PHEROMONE,
    Trait.BRANCHES_AND_BOUNDS,
}


class MethodInfo(NamedTuple):
    # As `--search` takes it. Empty for another solver.
    name: str
    title: str
    family: Family = Family.TREE_SEARCH
    # With those of the algorithm that preprocesses, if any.
    traits: frozenset[Trait] = frozenset()

    @property
    def short_title(self) -> str:
        """For a tab: `cbj`, `branch and bound` or `fc + branch and bound`."""
        if Trait.BRANCHES_AND_BOUNDS not in self.traits:
            return self.name
        bounding = BRANCH_AND_BOUND.lower()
        return bounding if self.name == PLAIN_DEPTH_FIRST else f"{self.name} + {bounding}"

    def optimising_in_one_tree(self) -> "MethodInfo":
        """What it is under `--optimize bnb`: branch and bound, if it searches depth first."""
        if self.family is not Family.TREE_SEARCH or self.traits & _KEEPS_ITS_TITLE:
            return self
        title = f"{self.title} + {BRANCH_AND_BOUND.lower()}"
        return self._replace(
            title=BRANCH_AND_BOUND if self.name == PLAIN_DEPTH_FIRST else title,
            traits=self.traits | {Trait.BRANCHES_AND_BOUNDS},
        )


# Traces of the first release name their method, but do not carry its traits.
_TRAITS_BY_NAME = {
    "bj": {Trait.JUMPS_BACK, Trait.JUMPS_TO_LATEST_CONFLICT},
    "gbj": {Trait.JUMPS_BACK, Trait.SUSPECTS_NEIGHBOURS},
    "cbj": {Trait.JUMPS_BACK},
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
