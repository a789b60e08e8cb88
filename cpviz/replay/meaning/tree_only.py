"""The steps of a run of which only the tree was recorded. They say nothing of domains."""

from cpviz.replay.meaning.step import Step
from cpviz.replay.names import Names
from cpviz.trace import codes


class BareBranching(Step):
    node: int
    variable: int

    def sentence(self, names: Names) -> str:
        place = "At the root" if names.is_root(self.node) else f"After {names.node(self.node)}"
        if self.variable == codes.NONE:
            return f"{place}, the next move is by hand."
        return f"{place}, the search branches on {names.variable(self.variable)}."


class BareFailure(Step):
    """No solution extends the node; or, with a `bound`, none that reaches it."""

    node: int
    cause: int
    # What the objective had to reach. The trace does not tell whether the failure needed that.
    bound: int | None

    def clause(self, names: Names) -> str:
        if self.bound is None:
            return f"{names.quoted(self.cause)} cannot hold"
        goal = f"{names.objective} {names.bound(self.bound)}"
        if self.cause == codes.BY_BOUND:
            return f"it cannot make {goal}"
        return f"with {goal}, {names.quoted(self.cause)} cannot hold"

    def sentence(self, names: Names) -> str:
        return f"{names.subject(self.node)} fails: {self.clause(names)}."


class SolutionValue(Step):
    """A value of the solution that comes next."""

    variable: int
    value: int

    def sentence(self, names: Names) -> str:
        return f"In this solution, {names.assignment(self.variable, self.value)}."
