"""A fact about one variable, as a domain change states it."""

from typing import NamedTuple

from cpviz.engine.variable import SolverVariable
from cpviz.trace import codes
from cpviz.trace.records.events import CHANGE_RELATIONS, ChangeEvent

_MAKE_TRUE = {
    codes.REMOVE: lambda x, value: x.remove(value),
    codes.FIX: SolverVariable.fix,
    codes.RAISE_MIN: SolverVariable.remove_below,
    codes.LOWER_MAX: SolverVariable.remove_above,
}


class Fact(NamedTuple):
    """What a change makes true of a variable."""

    # The code of that change.
    kind: int
    variable: int
    value: int

    @property
    def relation(self) -> int:
        return CHANGE_RELATIONS[self.kind]

    @staticmethod
    def of(change: ChangeEvent) -> "Fact":
        return Fact(change.code, change.variable, change.value)

    def impose(self, variables: list[SolverVariable]) -> None:
        _MAKE_TRUE[self.kind](variables[self.variable], self.value)

    def holds(self, variables: list[SolverVariable]) -> bool:
        x, value = variables[self.variable], self.value
        if self.kind == codes.REMOVE or not x.size:
            return value not in x
        return (self.kind == codes.LOWER_MAX or x.min >= value) and (
            self.kind == codes.RAISE_MIN or x.max <= value
        )
