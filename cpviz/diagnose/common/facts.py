"""A fact about one variable, as a domain change states it."""

from typing import NamedTuple

from cpviz.engine.variable import SolverVariable
from cpviz.model.domain import Domain
from cpviz.replay.state.levels import APPLY
from cpviz.trace import codes
from cpviz.trace.records.events import CHANGE_RELATIONS, ChangeEvent

_MAKE_TRUE = {
    codes.REMOVE: lambda x, value: x.remove(value),
    codes.FIX: SolverVariable.fix,
    codes.RAISE_MIN: SolverVariable.remove_below,
    codes.LOWER_MAX: SolverVariable.remove_above,
}


class Fact(NamedTuple):
    """One of x ≠ v, x = v, x ≥ v and x ≤ v: what a domain change makes true."""

    # The code of that change: `codes.REMOVE`, `FIX`, `RAISE_MIN` or `LOWER_MAX`.
    kind: int
    variable: int
    value: int

    @property
    def relation(self) -> int:
        return CHANGE_RELATIONS[self.kind]

    @staticmethod
    def of(change: ChangeEvent) -> "Fact":
        return Fact(change.code, change.variable, change.value)

    def narrow(self, domain: Domain) -> Domain:
        """The values of `domain` of which it is true."""
        return APPLY[self.kind](domain, self.value)

    def impose(self, variables: list[SolverVariable]) -> None:
        """Makes it true in a solver, which raises `Failure` if that empties the domain."""
        _MAKE_TRUE[self.kind](variables[self.variable], self.value)

    def holds(self, variables: list[SolverVariable]) -> bool:
        x, value = variables[self.variable], self.value
        if self.kind == codes.REMOVE or not x.size:
            return value not in x
        if self.kind == codes.RAISE_MIN:
            return x.min >= value
        if self.kind == codes.LOWER_MAX:
            return x.max <= value
        return x.min == x.max == value
