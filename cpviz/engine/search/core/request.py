"""What the search of one tree is asked to do, beyond the options of the run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from cpviz.engine.heuristics.brancher import Reorder


@dataclass(frozen=True, slots=True)
class TreeRequest:
    """As it stands, it asks for the whole tree.

    Restarts, the ways to optimise and the methods that search many trees each pass on a copy with
    their own fields changed. So nothing that was asked of one tree stays set for the next.
    """

    # `Restart` is raised after this many failures.
    failure_limit: int | None = None
    # `Restart` is raised at the first solution.
    ends_at_a_solution: bool = False
    # Called after each solution that the run goes on from. If it says True, the tree ends there.
    after_solution: Callable[[], bool] | None = None
    # Values, by variable, that are fixed at the root.
    frozen: Mapping[int, int] = field(default_factory=dict)
    # If given, the bound prunes nothing. This is called after each node's inference, and may fail.
    test_bound: Callable[[], None] | None = None
    reorder_values: Reorder | None = None
