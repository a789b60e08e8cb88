"""Generate and test: nothing is checked until every variable has a value."""

from cpviz.engine.inference.checking import UNASSIGNED, Checking


class TestAtTheEnd(Checking):
    """Tests all constraints at each full assignment, and none before."""

    def after_assigning(self, index: int) -> None:
        if UNASSIGNED not in self.depths:
            # In the order in which backtracking would have come to them.
            due = sorted(
                (piece for piece in self.pieces if piece.scope),
                key=lambda piece: sorted((self.depths[i] for i in piece.scope), reverse=True),
            )
            self.test(due, index)

    def test_bound(self, bound: int | None) -> None:
        if UNASSIGNED not in self.depths:
            super().test_bound(bound)
