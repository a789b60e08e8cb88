"""Forward checking: a constraint with one variable left removes the values that it forbids."""

from cpviz.engine.builder import Builder
from cpviz.engine.inference.checking import UNASSIGNED, Checking, Subconstraint
from cpviz.engine.propagator import BasePropagator
from cpviz.engine.variable import SolverVariable
from cpviz.trace import codes


class Revision(BasePropagator):
    """Tests each value of one future variable against the values assigned so far."""

    piece: Subconstraint
    future: SolverVariable

    def __init__(self, values: list[int]) -> None:
        self.values = values

    def subscribe(self) -> None:
        """Forward checking calls this itself: it is never queued, and never put to sleep."""
        self.solver.state.unregister(self.active)

    def propagate(self) -> None:
        for value in self.future:
            self.values[self.future.index] = value
            if not self.solver.check(self.cause, self.piece.condition, self.values):
                self.future.remove(value)


class ForwardChecking(Checking):
    """Revises each constraint when one of its variables is left unassigned."""

    def __init__(self, builder: Builder) -> None:
        super().__init__(builder)
        self._turn = {x.index: turn for turn, x in enumerate(self.model.search_order)}
        self._revisions = [Revision(self.values) for _ in self.model.constraints]
        for constraint, revision in zip(self.model.constraints, self._revisions, strict=True):
            builder.cause = constraint.index
            builder.post(revision, constraint.condition)

    def at_root(self, bound: int | None) -> None:
        self.test([piece for piece in self.pieces if not piece.scope], codes.NONE)
        self._revise(self.pieces)
        self.test_bound(bound)

    def after_assigning(self, index: int) -> None:
        self._revise(self.pieces_of[index])

    def _revise(self, pieces: list[Subconstraint]) -> None:
        # In the search order of their future variables, and otherwise as they come.
        due: list[tuple[int, int, int, Subconstraint]] = []
        for piece in pieces:
            future = [i for i in piece.scope if self.depths[i] == UNASSIGNED]
            if len(future) == 1:
                due.append((self._turn[future[0]], len(due), future[0], piece))
        for _, _, index, piece in sorted(due):
            revision = self._revisions[piece.cause]
            revision.piece, revision.future = piece, self.solver.variables[index]
            self.failed_scope = revision.scope = list(piece.scope)
            self.solver.call(revision)
