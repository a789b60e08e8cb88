"""The base of all propagators. A propagator only filters: the solver does the recording."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import TYPE_CHECKING

from cpviz.engine.state.reversible import ReversibleInt
from cpviz.model.serial import Json
from cpviz.trace import codes

if TYPE_CHECKING:
    from cpviz.engine.solver import Solver
    from cpviz.engine.variable import IntVar

CHEAP, COSTLY = 0, 1
# These terms add up to this number at the most.
Inequality = tuple[Sequence["IntVar"], int]


class Strength(StrEnum):
    """What is sure to be gone once a propagator has nothing more to remove."""

    DOMAIN = "domain"
    BOUNDS = "bounds"
    REAL_BOUNDS = "real bounds"
    VALUE = "value"
    SOUND = "sound"


MEANINGS = {
    Strength.DOMAIN: "every value that is in no solution of the constraint is removed",
    Strength.BOUNDS: "a least or greatest value is removed unless integers between the others' "
    "bounds support it",
    Strength.REAL_BOUNDS: "a least or greatest value is removed unless real numbers between the "
    "others' bounds support it",
    Strength.VALUE: "the value of a fixed variable is removed from the others",
    Strength.SOUND: "its own rule removes some of the values that are in no solution",
}


class BasePropagator:
    strength: str = Strength.SOUND
    # How the time of one call grows.
    cost = ""
    # Costly propagators wait until no cheap one is left in the queue.
    priority = CHEAP
    # One call reaches its own fixpoint, so its own changes need not wake it.
    idempotent = False

    def attach(self, solver: Solver, number: int, cause: int) -> None:
        self.solver = solver
        self.number = number
        self.cause = cause
        self.is_queued = False
        # The variables that it has subscribed to.
        self.scope: list[int] = []
        self.active = ReversibleInt(solver.state, 1, number, codes.ACTIVE_CELL)
        self.subscribe()

    def subscribe(self) -> None:
        """Say which changes wake this propagator, and make its reversible state."""
        raise NotImplementedError

    def propagate(self) -> None:
        """Remove values that are in no solution, or raise `Failure`."""
        raise NotImplementedError

    def inside(self) -> Json | None:
        """What the Inside panel needs to know of this propagator, if it has a picture there."""
        return None

    def entail(self) -> None:
        """The constraint now holds whatever happens: sleep until the search backtracks."""
        self.active.set(0)

    def reversible(self, value: int) -> ReversibleInt:
        return ReversibleInt(self.solver.state, value, self.number)

    def note(self, rule: str, *arguments: int) -> None:
        """Record the rule behind the next change or failure, with its numbers."""
        self.solver.note(rule, self.cause, arguments)


class WithInequalities(BasePropagator):
    """A propagator that can take part in a cycle, which the solver then finds early."""

    def inequalities(self) -> Iterable[Inequality]:
        """Some that follow from its constraint, within the present domains."""
        return ()
