"""What the search needs from any kind of inference."""

from cpviz.engine.builder import Builder
from cpviz.engine.inference.blame import Blame
from cpviz.engine.variable import SolverVariable
from cpviz.trace import codes


class Inference:
    """What is worked out at each node: checks, forward checking, or propagation to a fixpoint.

    A run has one, chosen by its method or by `--propagation`. Making it posts whatever propagators
    it needs. `SearchContext` then calls it: `at_root` on entering a root, `after_decision` on
    entering any other node, `before_branching` once a variable is chosen, and `retract` on leaving
    a node. The first two raise `Failure` if the node fails, with `solver.cause` set to the
    constraint that is to blame.

    A node that survives with no variable `is_open` is taken as a solution, with no further check.
    The solver restores the domains on a backtrack; anything else that a subclass has changed at a
    node, it takes back in `retract`. The searches that look back also ask for the `conflict` of a
    failure.
    """

    def __init__(self, builder: Builder) -> None:
        self.solver = builder.solver
        self.model = builder.model
        self.pairs = builder.pairs
        # The variable that holds the objective's value, if the solver had to add one.
        self.objective_helper = codes.NONE
        self.blame: Blame | None = None

    @property
    def notice(self) -> str:
        """Why the inference that is under way takes so long, if there is something to say."""
        return ""

    def is_open(self, x: SolverVariable) -> bool:
        """Whether the search has yet to branch on `x`."""
        raise NotImplementedError

    def at_root(self, bound: int | None) -> None:
        """Raises `Failure` if the root fails. The objective must reach `bound`, if there is one."""
        raise NotImplementedError

    def after_decision(
        self, x: SolverVariable, assigns: bool, depth: int, bound: int | None
    ) -> None:
        """Raises `Failure` if the node at `depth` fails. `assigns` is true for `x = value`."""
        raise NotImplementedError

    def impose(self, bound: int | None) -> None:
        """Takes from the objective the values that miss `bound`."""
        raise NotImplementedError

    def retract(self, depth: int) -> None:
        """The search is leaving the node at `depth`."""
        if self.blame:
            self.blame.retract(depth)

    def before_branching(self, index: int) -> None:
        """The search is about to try the values of this variable."""

    def keep(self, index: int, depth: int) -> None:
        """The variable is assigned again, to a value that is known to hold."""
        raise NotImplementedError

    def track_blame(self) -> None:
        """Makes `conflict` and `pruners` work where values get filtered."""
        self.blame = self.solver.observer = Blame(self.solver)

    def conflict(self) -> set[int]:
        """The depths of decisions that together bring about the latest failure."""
        return self.blame.of(self.blame.scope) if self.blame else set()

    def pruners(self, index: int) -> set[int]:
        """The depths of the decisions that have taken values from a variable."""
        return self.blame.of([index]) if self.blame else set()


class NoInference(Inference):
    """For a method that does all of its own reasoning."""

    def is_open(self, x: SolverVariable) -> bool:
        return not x.is_fixed

    def at_root(self, bound: int | None) -> None:
        """There is nothing to infer."""
