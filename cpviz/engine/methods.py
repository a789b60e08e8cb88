"""The registry of search methods. Commands, menus, forms and the manual are made from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from cpviz.engine.inference.base import Inference
from cpviz.engine.inference.checking import Checking
from cpviz.engine.inference.forward import ForwardChecking
from cpviz.engine.inference.full import ArcConsistency, FullPropagation
from cpviz.engine.search import (
    backjumping,
    conflict_directed,
    depth_bounded,
    depth_first,
    limited_discrepancy,
)
from cpviz.engine.search.tree import Tree


class Propagation(NamedTuple):
    summary: str
    inference: type[Inference]


PROPAGATIONS = {
    "none": Propagation("test a constraint once its variables are assigned", Checking),
    "forward": Propagation("filter the last variable of each constraint", ForwardChecking),
    "full": Propagation("run all propagators to a fixpoint", FullPropagation),
}


class Only(NamedTuple):
    """The values of an option that a method can work with, the default first, and why."""

    values: tuple[object, ...]
    reason: str


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    family: str
    summary: str
    # Walks the tree, and says whether it has seen all that could hold a solution.
    search: Callable[[Tree], bool]
    defaults: Mapping[str, object] = field(default_factory=dict)
    accepts: Mapping[str, Only] = field(default_factory=dict)
    # Options that only some methods have.
    own_options: tuple[str, ...] = ()
    # Takes the place of the inference that the `propagation` option would give.
    inference: type[Inference] | None = None


_BACK, _AHEAD, _DISCREPANCY = "Looking back", "Looking ahead", "Limited search"
_BY_VALUE = {"branching": "enumerate"}
_JUMPING = {
    "propagation": Only(("none",), "it learns its culprits from checks against past variables"),
    "branching": Only(("enumerate",), "it jumps from a variable once each value has been tried"),
}

_METHODS = [
    Method(
        "dfs",
        "Depth-first search",
        _AHEAD,
        "Propagates to a fixpoint at each node, and branches on x = v or x ≠ v.",
        depth_first.search,
    ),
    Method(
        "fc",
        "Forward checking",
        _AHEAD,
        "Removes the values of future variables that clash with the assignment.",
        depth_first.search,
        defaults=_BY_VALUE,
        accepts={"propagation": Only(("forward",), "forward checking is that propagation")},
    ),
    Method(
        "mac",
        "Maintaining arc consistency",
        _AHEAD,
        "Keeps each binary constraint, taken whole, arc consistent at every node.",
        depth_first.search,
        defaults=_BY_VALUE,
        accepts={"propagation": Only(("full",), "arc consistency needs a fixpoint")},
        inference=ArcConsistency,
    ),
    Method(
        "bt",
        "Backtracking",
        _BACK,
        "Checks each value against the past, and steps back one variable at a dead end.",
        depth_first.search,
        defaults={"propagation": "none", **_BY_VALUE},
    ),
    Method(
        "bj",
        "Backjumping",
        _BACK,
        "Gaschnig's method: when every value fails its check, jumps to the latest culprit.",
        backjumping.search,
        accepts=_JUMPING,
    ),
    Method(
        "cbj",
        "Conflict-directed backjumping",
        _BACK,
        "Keeps a conflict set for each variable, and so can jump from any dead end.",
        conflict_directed.search,
        accepts=_JUMPING,
    ),
    Method(
        "lds",
        "Limited discrepancy search",
        _DISCREPANCY,
        "Goes against the heuristic at most 0 times, then 1, then 2, early choices first.",
        limited_discrepancy.search,
        own_options=("discrepancy_limit",),
    ),
    Method(
        "dds",
        "Depth-bounded discrepancy search",
        _DISCREPANCY,
        "Goes against the heuristic only near the root, one level deeper each iteration.",
        depth_bounded.search,
        own_options=("discrepancy_limit",),
    ),
]
METHODS = {method.name: method for method in _METHODS}
