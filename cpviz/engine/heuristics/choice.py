"""The alternatives at a node, in the order that the heuristic prefers."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from cpviz.trace import codes

# A variable, a relation and a value.
Alternative = tuple[int, int, int]

# Each sign of a comparison as the relation of a decision, and what that adds to the value.
RELATIONS = {
    "=": (codes.EQUAL, 0),
    "≠": (codes.NOT_EQUAL, 0),
    "≤": (codes.AT_MOST, 0),
    "<": (codes.AT_MOST, -1),
    "≥": (codes.AT_LEAST, 0),
    ">": (codes.AT_LEAST, 1),
}


class Decision(NamedTuple):
    """What leads to a node. `rank` is its place among its siblings, 0 for the preferred one."""

    rank: int
    variable: int
    relation: int
    value: int


# Twice as quick as calling `Decision`, whose constructor is written in Python.
_new_tuple = tuple.__new__


class Choice:
    """The decisions that a node offers, by rank.

    Each is made when it is asked for, since a domain may hold a billion values.
    """

    __slots__ = ("_make", "size", "variable")

    def __init__(self, variable: int, size: int, make: Callable[[int], Alternative]) -> None:
        self.variable = variable
        self.size = size
        self._make = make

    @staticmethod
    def of(alternatives: Sequence[Alternative]) -> "Choice":
        variable, _, _ = alternatives[0]
        return Choice(variable, len(alternatives), alternatives.__getitem__)

    def __getitem__(self, rank: int) -> Decision:
        variable, relation, value = self._make(rank)
        return _new_tuple(Decision, (rank, variable, relation, value))

    def __iter__(self) -> Iterator[Decision]:
        return map(self.__getitem__, range(self.size))

    def discrepancies(self) -> Iterator[Decision]:
        """Every alternative but the heuristic's own."""
        return map(self.__getitem__, range(1, self.size))


ROOT = Decision(0, codes.NONE, codes.EQUAL, 0)
NO_CHOICE = Choice(codes.NONE, 0, [].__getitem__)
