"""What the registry says of a method."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from cpviz.engine.inference.base import Inference
from cpviz.engine.inference.checking import Checking
from cpviz.engine.inference.forward import ForwardChecking
from cpviz.engine.inference.full import FullPropagation
from cpviz.engine.run_context import RunContext
from cpviz.model.model import Model
from cpviz.trace.method_info import Family, MethodInfo, Trait

# The options that only a depth-first tree search has a use for.
TREE_OPTIONS = (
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
    """How a method is run: a `TreeSearch`, a `LocalSearch`, `RootOnly` or `LinearSearch`."""

    @property
    def pseudo_code(self) -> str: ...

    def prepare(self, run: RunContext) -> Callable[[], bool]:
        """Set up, or refuse bad input, before any file is written.

        The function that it gives does the search, and says whether that was complete.
        """


class Only(NamedTuple):
    """The values of an option that a method can work with, the default first, and why."""

    values: tuple[object, ...]
    reason: str


@dataclass(frozen=True)
class Method:
    """All that cpviz knows of one value of `--search`.

    Each is declared once, in a file of this folder, and never changes. Menus, the command line and
    the manual show its words. `resolve_options` reads which options and models it takes. `Run`
    calls `rewrite` on the model, builds its inference, and has its `algorithm` prepare the search.
    The trace header carries its `family` and `traits`, which choose the captions and figures.

    No code should ask for a method by name. Where methods differ, add a field or a trait.
    """

    name: str
    title: str
    # The heading that it stands under in menus and in the manual.
    group: str
    summary: str
    # The example on which its point is plain.
    example: str
    algorithm: Algorithm
    # Its own defaults for some options, and the options of which it takes only some values.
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
    def info(self) -> MethodInfo:
        return MethodInfo(self.name, self.title, self.family, frozenset(self.traits))

    @property
    def takes_every_mode(self) -> bool:
        """Whether any `--optimize` will do, since it can prove that a target is out of reach."""
        return "optimize" not in self.lacks and "optimize" not in self.accepts

    @property
    def is_a_plain_search(self) -> bool:
        """It searches a tree over the user's own model, and takes all the usual options."""
        return not self.lacks
