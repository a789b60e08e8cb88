"""What the registry says of a method."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from cpviz.engine.inference.base import Inference
from cpviz.engine.inference.checking import Checking
from cpviz.engine.inference.forward import ForwardChecking
from cpviz.engine.inference.full import FullPropagation
from cpviz.engine.search.core.context import SearchContext
from cpviz.model.model import Model
from cpviz.trace.method_info import Family, Trait

# The options that only a depth-first walk of a tree has a use for.
WALKING = (
    *("propagation", "branching", "var_order", "val_order", "conflict_search", "ties"),
    *("restarts", "restart_scale", "restart_growth", "optimize", "initial_bound"),
    *("cumulative", "disjunctive", "decompose", "state", "all_solutions", "steer", "preprocess"),
)


class Propagation(NamedTuple):
    summary: str
    inference: type[Inference]


PROPAGATIONS = {
    "none": Propagation("test a constraint once its variables are assigned", Checking),
    "forward": Propagation("filter the last variable of each constraint", ForwardChecking),
    "full": Propagation("run all propagators to a fixpoint", FullPropagation),
}


class Algorithm(Protocol):
    """What a method's file offers."""

    @property
    def PSEUDO_CODE(self) -> str: ...  # noqa: N802 (a constant of the module)

    def search(self, tree: SearchContext) -> bool:
        """Walks the tree, and says whether it has seen all that could hold a solution."""


class Only(NamedTuple):
    """The values of an option that a method can work with, the default first, and why."""

    values: tuple[object, ...]
    reason: str


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    # The heading that it stands under in menus and in the manual.
    group: str
    summary: str
    # The example on which its point is plain.
    example: str
    algorithm: Algorithm
    defaults: Mapping[str, object] = field(default_factory=dict)
    accepts: Mapping[str, Only] = field(default_factory=dict)
    # Options that only some methods have.
    own_options: tuple[str, ...] = ()
    # These take the place of the inference that the `propagation` option would give.
    inference: type[Inference] | None = None
    inference_code: Sequence[str] = ()
    is_complete: bool = True
    needs_objective: bool = False
    # Whether it can take over below decisions made by hand.
    can_be_steered: bool = True
    # How its runs are presented, and what sets it apart from others of that family.
    family: Family = Family.TREE_SEARCH
    traits: tuple[Trait, ...] = ()
    # Options that most methods have, and that mean nothing to this one.
    lacks: tuple[str, ...] = ()
    # Why it cannot work on a model. Empty if it can.
    obstacle: Callable[[Model], str] = lambda model: ""
    # Gives the model that is solved in place of the user's.
    rewrite: Callable[[Model], Model] = lambda model: model

    @property
    def takes_every_mode(self) -> bool:
        """Of `--optimize`. Such a method can prove that a target is out of reach."""
        return "optimize" not in self.lacks and "optimize" not in self.accepts

    @property
    def is_a_plain_search(self) -> bool:
        """It walks a tree over the user's own model, and takes all the usual options."""
        return not self.lacks
