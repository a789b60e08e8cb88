"""Steps that several propagators share."""

from collections.abc import Collection, Sequence

from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.trace import events as ev

# Holes are made one value at a time, so a larger domain has only its bounds filtered.
MAX_VALUES_FOR_HOLES = 1000


def keep_between(x: IntVar, low: int, high: int) -> None:
    x.remove_below(low)
    x.remove_above(high)


def keep_only(x: IntVar, supported: Collection[int]) -> None:
    if not supported:
        raise Failure(x.index)
    keep_between(x, min(supported), max(supported))
    if x.size <= MAX_VALUES_FOR_HOLES:
        for value in x:
            if value not in supported:
                x.remove(value)


def are_distinct(xs: Sequence[IntVar]) -> bool:
    """False if a variable appears twice: a change in one place may then call for another pass."""
    indices = [x.index for x in xs if x.index != ev.NONE]
    return len(set(indices)) == len(indices)
