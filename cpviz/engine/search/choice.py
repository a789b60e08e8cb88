"""The alternatives at a node, in the order that the heuristic prefers."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from cpviz.engine.variable import Variable
from cpviz.trace import events as ev


class Decision(NamedTuple):
    """`rank` is its place among the alternatives: 0 is the heuristic's own pick."""

    rank: int
    variable: int
    relation: int
    value: int


ROOT = Decision(0, ev.NONE, ev.EQUAL, 0)


class Choice:
    """Alternatives are made when asked for, since a domain may hold a billion values."""

    def __init__(self, variable: int, size: int, make: Callable[[int], tuple[int, int]]) -> None:
        self.variable = variable
        self.size = size
        self._make = make

    @staticmethod
    def of(variable: int, alternatives: Sequence[tuple[int, int]]) -> "Choice":
        return Choice(variable, len(alternatives), alternatives.__getitem__)

    def __getitem__(self, rank: int) -> Decision:
        return Decision(rank, self.variable, *self._make(rank))

    def __iter__(self) -> Iterator[Decision]:
        return map(self.__getitem__, range(self.size))

    def discrepancies(self) -> Iterator[Decision]:
        """Every alternative but the heuristic's own."""
        return map(self.__getitem__, range(1, self.size))


# Gives the values of a variable by rank, the most preferred at 0.
Preference = Callable[[int], int]


def binary(x: Variable, preferred: Preference) -> Choice:
    value = preferred(0)
    return Choice.of(x.index, [(ev.EQUAL, value), (ev.NOT_EQUAL, value)][: x.size])


def enumerate_values(x: Variable, preferred: Preference) -> Choice:
    return Choice(x.index, x.size, lambda rank: (ev.EQUAL, preferred(rank)))


def split(x: Variable, preferred: Preference) -> Choice:
    if x.is_fixed:
        return binary(x, preferred)
    middle = (x.min + x.max) // 2
    halves = [(ev.AT_MOST, middle), (ev.AT_LEAST, middle + 1)]
    return Choice.of(x.index, halves if preferred(0) <= middle else halves[::-1])


class Branching(NamedTuple):
    summary: str
    divide: Callable[[Variable, Preference], Choice]


BRANCHINGS = {
    "binary": Branching("x = v, or else x ≠ v", binary),
    "enumerate": Branching("one branch for each value", enumerate_values),
    "split": Branching("one half of the range, or else the other", split),
}
