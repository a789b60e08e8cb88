"""What the search needs from any kind of inference."""

from cpviz.engine.builder import Builder
from cpviz.engine.variable import Variable
from cpviz.trace import events as ev


class Inference:
    def __init__(self, builder: Builder) -> None:
        self.solver = builder.solver
        self.model = builder.model
        # The variable that holds the objective's value, if the solver had to add one.
        self.objective_helper = ev.NONE

    def is_open(self, x: Variable) -> bool:
        """Whether the search has yet to branch on `x`."""
        raise NotImplementedError

    def at_root(self, bound: int | None) -> None:
        """Raises `Failure` if the root fails. The objective must reach `bound`, if there is one."""
        raise NotImplementedError

    def after_decision(self, x: Variable, assigns: bool, depth: int, bound: int | None) -> None:
        """Raises `Failure` if the node at `depth` fails. `assigns` is true for `x = value`."""
        raise NotImplementedError

    def retract(self, depth: int) -> None:
        """The search is leaving the node at `depth`."""

    def conflict(self) -> set[int]:
        """The depths of decisions that together bring about the latest failure."""
        raise NotImplementedError
