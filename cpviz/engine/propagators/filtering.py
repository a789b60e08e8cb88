"""Steps that several propagators share."""

from collections.abc import Collection, Iterable, Sequence

from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.engine.views import linear_form
from cpviz.model.serial import Json
from cpviz.trace import codes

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


def overlap(x: IntVar, y: IntVar) -> bool:
    """Whether they may share a value. Two wide domains are judged by their bounds."""
    small, large = (x, y) if x.size <= y.size else (y, x)
    if x.max < y.min or y.max < x.min:
        return False
    return small.size > MAX_VALUES_FOR_HOLES or any(value in large for value in small)


def remove_all(x: IntVar, values: Iterable[int]) -> None:
    for value in values:
        x.remove(value)


def how_many_of(x: IntVar, values: Iterable[int]) -> int:
    return sum([value in x for value in values])


def picture(kind: str, terms: Sequence[IntVar], **data: object) -> Json:
    """What a propagator's `inside` gives: the kind of picture, its terms, and any more data."""
    return {"kind": kind, "terms": [linear_form(x) for x in terms], **data}


def are_distinct(xs: Sequence[IntVar]) -> bool:
    """False if a variable appears twice: a change in one place may then call for another pass."""
    indices = [x.index for x in xs if x.index != codes.NONE]
    return len(set(indices)) == len(indices)
