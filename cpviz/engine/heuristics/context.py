"""What the orders can look at: the constraint graph, past failures, and the best solution."""

from functools import cached_property

from cpviz.engine.run_context import RunContext
from cpviz.model.expressions import Condition


class HeuristicContext:
    """What each variable order and value order is given, along with the variable in question."""

    def __init__(self, run: RunContext) -> None:
        self.model = run.model
        self.solver = run.solver
        self.variables = run.solver.variables
        self.is_open = run.inference.is_open
        self.solutions = run.solutions
        self.random = run.random
        self.weights = run.weights

    @cached_property
    def neighbours(self) -> list[list[tuple[int, list[int]]]]:
        """For each variable: each constraint that ties it to others, with all of its variables."""
        found: list[list[tuple[int, list[int]]]] = [[] for _ in self.model.variables]
        for constraint in self.model.constraints:
            scope = [x.index for x in constraint.condition.variables]
            if len(scope) > 1:
                for index in scope:
                    found[index].append((constraint.index, scope))
        return found

    @cached_property
    def pieces(self) -> list[list[Condition]]:
        """For each variable: the conditions on it, with an `all_different` cut into pairs."""
        found: list[list[Condition]] = [[] for _ in self.model.variables]
        for constraint in self.model.constraints:
            for piece in constraint.condition.pieces():
                for x in piece.variables:
                    found[x.index].append(piece)
        return found
