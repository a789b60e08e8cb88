"""Which variable to branch on next, and which of its values to try first."""

from collections.abc import Callable
from typing import NamedTuple

from cpviz.engine.search.choice import Preference
from cpviz.engine.variable import Variable


class VariableOrder(NamedTuple):
    summary: str
    # The lowest score wins, and of equal ones the first. With none, the first open variable does.
    score: Callable[[Variable], float] | None


class ValueOrder(NamedTuple):
    summary: str
    prefer: Callable[[Variable], Preference]


def _ascending(x: Variable) -> Preference:
    return x.values.ascending().__getitem__


def _descending(x: Variable) -> Preference:
    values, last = x.values.ascending(), x.size - 1
    return lambda rank: values[last - rank]


VARIABLE_ORDERS = {
    "input": VariableOrder("in the model's order", None),
    "dom": VariableOrder("fewest values left", lambda x: x.size),
    "smallest": VariableOrder("smallest lower bound", lambda x: x.min),
}

VALUE_ORDERS = {
    "min": ValueOrder("smallest value first", _ascending),
    "max": ValueOrder("largest value first", _descending),
}
