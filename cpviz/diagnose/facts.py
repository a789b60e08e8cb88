"""A fact about one variable, as a domain change states it."""

from typing import NamedTuple

from cpviz.engine.variable import Variable
from cpviz.trace import events as ev

_MAKE_TRUE = {
    ev.REMOVE: lambda x, value: x.remove(value),
    ev.FIX: Variable.fix,
    ev.RAISE_MIN: Variable.remove_below,
    ev.LOWER_MAX: Variable.remove_above,
}


class Fact(NamedTuple):
    """The first three numbers of the event that makes it true."""

    kind: int
    variable: int
    value: int

    @property
    def relation(self) -> int:
        return ev.CHANGE_RELATIONS[self.kind]

    def impose(self, variables: list[Variable]) -> None:
        _MAKE_TRUE[self.kind](variables[self.variable], self.value)

    def holds(self, variables: list[Variable]) -> bool:
        x, value = variables[self.variable], self.value
        if self.kind == ev.REMOVE or not x.size:
            return value not in x
        return (self.kind == ev.LOWER_MAX or x.min >= value) and (
            self.kind == ev.RAISE_MIN or x.max <= value
        )
