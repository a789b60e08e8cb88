"""No propagation: a constraint is tested once all of its variables have had their turn."""

from collections.abc import Iterable
from typing import NamedTuple

from cpviz.engine.builder import Builder
from cpviz.engine.inference.base import Inference
from cpviz.engine.signals import Failure
from cpviz.engine.variable import SolverVariable
from cpviz.model import expressions
from cpviz.model.domain import Range
from cpviz.trace import codes

UNASSIGNED = 0


class Subconstraint(NamedTuple):
    """A user's constraint, or one pair of an `all_different`."""

    cause: int
    condition: expressions.Condition
    scope: tuple[int, ...]


class Checking(Inference):
    """Tests each constraint when its last variable is assigned, and removes no values."""

    def __init__(self, builder: Builder) -> None:
        super().__init__(builder)
        count = len(self.model.variables)
        self.pieces = [
            Subconstraint(constraint.index, piece, tuple(x.index for x in piece.variables))
            for constraint in self.model.constraints
            for piece in constraint.condition.pieces()
        ]
        self.pieces_of: list[list[Subconstraint]] = [[] for _ in range(count)]
        for piece in self.pieces:
            for index in piece.scope:
                self.pieces_of[index].append(piece)
        # For each variable: the depth at which it was assigned, and the value it was given.
        self.depths = [UNASSIGNED] * count
        self.values = [0] * count
        self._assigned_at: dict[int, int] = {}
        self.failed_scope: Iterable[int] = ()

    def is_open(self, x: SolverVariable) -> bool:
        return self.depths[x.index] == UNASSIGNED

    def at_root(self, bound: int | None) -> None:
        self.test([piece for piece in self.pieces if not piece.scope], codes.NONE)
        self.test_bound(bound)

    def after_decision(
        self, x: SolverVariable, assigns: bool, depth: int, bound: int | None
    ) -> None:
        if assigns:
            self.keep(x.index, depth)
            self.after_assigning(x.index)
        self.test_bound(bound)

    def keep(self, index: int, depth: int) -> None:
        self.depths[index], self.values[index] = depth, self.solver.variables[index].min
        self._assigned_at[depth] = index
        if self.blame:
            self.blame.decide(index, depth)

    def after_assigning(self, index: int) -> None:
        self.test(self.completed_by(index), index)

    def retract(self, depth: int) -> None:
        super().retract(depth)
        if depth in self._assigned_at:
            self.depths[self._assigned_at.pop(depth)] = UNASSIGNED

    def conflict(self) -> set[int]:
        if self.blame:
            return self.blame.of(self.failed_scope)
        return {self.depths[index] for index in self.failed_scope} - {UNASSIGNED}

    def completed_by(self, index: int) -> list[Subconstraint]:
        """The pieces that can be tested now that `index` is assigned, earliest past first."""
        depths = self.depths
        ready = [p for p in self.pieces_of[index] if all(map(depths.__getitem__, p.scope))]
        return sorted(ready, key=lambda piece: self.latest_past(piece, index))

    def latest_past(self, piece: Subconstraint, index: int) -> int:
        """The depth at which the last of its other variables was assigned."""
        latest = 0
        for other in piece.scope:
            if other != index and self.depths[other] > latest:
                latest = self.depths[other]
        return latest

    def test(self, pieces: Iterable[Subconstraint], index: int) -> None:
        for piece in pieces:
            if not self.solver.check(piece.cause, piece.condition, self.values):
                self.solver.cause, self.failed_scope = piece.cause, piece.scope
                raise Failure(index)

    def test_bound(self, bound: int | None) -> None:
        """Fails if the objective misses the bound even with every open variable at its best."""
        objective = self.model.objective
        if objective and bound is not None:
            low, high = expressions.reach(objective.expression, self._range)
            if high < bound if objective.maximize else low > bound:
                self.solver.cause = codes.BY_BOUND
                self.failed_scope = [x.index for x in objective.expression.variables]
                raise Failure

    def _range(self, variable: expressions.Variable) -> Range:
        x = self.solver.variables[variable.index]
        return x.min, x.max
