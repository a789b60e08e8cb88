"""What the orders can look at: the constraint graph, past failures, and the best solution."""

from functools import cached_property
from random import Random

from cpviz.engine.inference.base import Inference
from cpviz.engine.solutions import Solutions
from cpviz.model.expressions import Condition


class HeuristicContext:
    def __init__(self, inference: Inference, solutions: Solutions, seed: int) -> None:
        self.model = inference.model
        self.solver = inference.solver
        self.variables = inference.solver.variables
        self.is_open = inference.is_open
        self.solutions = solutions
        self.random = Random(seed)
        # One more than the number of failures, for each of the user's constraints.
        self.weights = [1] * len(self.model.constraints)

    @cached_property
    def neighbours(self) -> list[list[tuple[int, list[int]]]]:
        """For each variable: each constraint that ties it to others, with all of its variables."""
        found: list[list[tuple[int, list[int]]]] = [[] for _ in self.model.variables]
        for constraint in self.model.constraints:
            scope = [x.index for x in constraint.condition.variables]
            for index in scope if len(scope) > 1 else ():
                found[index].append((constraint.index, scope))
        return found

    @cached_property
    def pieces(self) -> list[list[Condition]]:
        found: list[list[Condition]] = [[] for _ in self.model.variables]
        for constraint in self.model.constraints:
            for piece in constraint.condition.pieces():
                for x in piece.variables:
                    found[x.index].append(piece)
        return found
