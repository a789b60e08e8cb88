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
# Terms and a limit: the sum of the terms is at most the limit.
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
    """Removes values that are in no solution of one constraint.

    A subclass writes `subscribe` and `propagate`. `subscribe` is called once, when the propagator
    is posted. `propagate` is called once at each root, and again whenever a change that it has
    subscribed to has put it in the queue. It is not told which change that was.

    What `propagate` must do:

    - Be sound: never remove a value that is in a solution of the constraint.
    - Fail once all of its variables are fixed to values that break the constraint, by emptying a
      domain or by raising `Failure`. Nothing else checks a solution.
    - Remove all that its `strength` claims, in one call or in several. Its own changes wake it
      again, unless it is `idempotent`.
    - Keep whatever a backtrack must undo in a `reversible`. Plain attributes are not restored.

    Changes to variables are recorded for it. To give the reason for one, it calls
    `solver.record_note` just before. Users derive from `cp.Propagator`, in
    `propagators/user_defined.py`, so each name added here is one that their classes cannot use.
    """

    strength: str = Strength.SOUND
    # How the time of one call grows.
    cost = ""
    # Costly propagators wait until no cheap one is left in the queue.
    priority = CHEAP
    # One call reaches its own fixpoint, so its own changes need not wake it.
    idempotent = False

    def attach(self, solver: Solver, number: int, cause: int) -> None:
        """Called by the solver. `cause` is the user's constraint that it stands for."""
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
        """An integer that a backtrack restores."""
        return ReversibleInt(self.solver.state, value, self.number)


class WithInequalities(BasePropagator):
    """A propagator that can take part in a cycle, which the solver then finds early."""

    def inequalities(self) -> Iterable[Inequality]:
        """Some that follow from its constraint, within the present domains."""
        return ()
