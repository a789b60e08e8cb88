"""The ways in which one variable divides a node."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from cpviz.engine.heuristics.choice import Choice
from cpviz.engine.heuristics.value_orders import Preference
from cpviz.engine.variable import SolverVariable
from cpviz.model.domain import Domain
from cpviz.model.hints.flattening import ANNOTATED, BY_PHASE
from cpviz.trace import codes


def binary(x: SolverVariable, preferred: Preference) -> Choice:
    value = preferred(0)
    both = (x.index, codes.EQUAL, value), (x.index, codes.NOT_EQUAL, value)
    return Choice(x.index, 1 if x.is_fixed else 2, both.__getitem__)


def exclude(x: SolverVariable, preferred: Preference) -> Choice:
    if x.is_fixed:
        return binary(x, preferred)
    last = preferred(x.size - 1)
    return Choice.of([(x.index, codes.NOT_EQUAL, last), (x.index, codes.EQUAL, last)])


def enumerate_values(x: SolverVariable, preferred: Preference) -> Choice:
    return Choice(x.index, x.size, lambda rank: (x.index, codes.EQUAL, preferred(rank)))


def split(x: SolverVariable, preferred: Preference) -> Choice:
    if x.is_fixed:
        return binary(x, preferred)
    middle = (x.min + x.max) // 2
    halves = [(x.index, codes.AT_MOST, middle), (x.index, codes.AT_LEAST, middle + 1)]
    return Choice.of(halves if preferred(0) <= middle else halves[::-1])


def first_interval(x: SolverVariable, preferred: Preference) -> Choice:
    values = x.ascending()
    (_, end), *others = (values if isinstance(values, Domain) else Domain.of(values)).ranges
    if not others:
        return split(x, preferred)
    return Choice.of([(x.index, codes.AT_MOST, end), (x.index, codes.AT_LEAST, end + 1)])


class Branching(NamedTuple):
    summary: str
    divide: Callable[[SolverVariable, Preference], Choice]
    # How many real choices one variable can still give rise to on a path, at the most.
    most_choices: Callable[[SolverVariable], float]


BRANCHINGS = {
    "binary": Branching("x = v, or else x ≠ v", binary, lambda x: x.size - 1),
    "exclude": Branching(
        "x ≠ v, or else x = v, for the value that comes last", exclude, lambda x: x.size - 1
    ),
    "enumerate": Branching(
        "one branch for each value", enumerate_values, lambda x: 1 if x.size > 1 else 0
    ),
    "split": Branching(
        "one half of the range, or else the other", split, lambda x: (x.max - x.min).bit_length()
    ),
    "interval": Branching("up to the first hole, or else split", first_interval, lambda x: x.size),
    "pairs": Branching("order two tasks of a machine, then binary", binary, lambda x: inf),
    "postpone": Branching("start the earliest task, or postpone it", binary, lambda x: inf),
    "custom": Branching("the model's own function, then binary", binary, lambda x: inf),
    ANNOTATED: Branching(BY_PHASE, binary, lambda x: inf),
}
