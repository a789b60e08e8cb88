"""A clause, with two watched literals."""

from collections.abc import Sequence

from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.propagators.filtering import are_distinct, picture
from cpviz.engine.variable import IntVar
from cpviz.model.serial import Json
from cpviz.trace.records.rows import WatchedLiterals


class Clause(BasePropagator):
    """At least one literal is 1. While two are not 0, nothing follows, so only two are watched.

    The watches stay where they are on a backtrack, which cannot make a literal 0.
    """

    strength, cost = Strength.DOMAIN, "linear when a watch moves, and nothing for other literals"

    def __init__(self, literals: Sequence[IntVar]) -> None:
        """There must be two literals or more, and none of them a number."""
        self.literals = literals
        self.watches = [0, 1]
        self.idempotent = are_distinct(literals)

    def subscribe(self) -> None:
        self.variables = [self.solver.variables[literal.index] for literal in self.literals]
        self.scope += [x.index for x in self.variables]
        for place in self.watches:
            self.variables[place].watch(self)

    def propagate(self) -> None:
        literals, watches = self.literals, self.watches
        for side in (0, 1):
            if literals[watches[side]].max == 0 and literals[watches[1 - side]].min == 0:
                self._move(side)
        one, other = literals[watches[0]], literals[watches[1]]
        if one.max == 0:
            other.fix(1)
        elif other.max == 0:
            one.fix(1)

    def inside(self) -> Json:
        return picture("clause", self.literals)

    def _move(self, side: int) -> None:
        """Move this watch to a literal that is not 0, if there is one."""
        for place, literal in enumerate(self.literals):
            if literal.max == 1 and place not in self.watches:
                self.variables[self.watches[side]].stop_watching(self)
                self.variables[place].watch(self)
                self.watches[side] = place
                self.solver.record_row(WatchedLiterals(tuple(self.watches)), self.number)
                return
