"""The units of a consistency algorithm's work. Each is written when it ends."""

from typing import Any, ClassVar, NamedTuple

from cpviz.trace.records.layout import Record


class VariableValue(NamedTuple):
    variable: int
    value: int


class Work(Record):
    """The base of all units of work."""

    registry: ClassVar[dict[tuple[str, int | None], type[Any]]] = {}
    # Whether it counts as a propagation in the totals.
    is_a_revision: ClassVar[bool] = False


class UnaryTested(Work, name="unary"):
    variable: int
    constraint: int


class ArcsQueued(Work, name="queued"):
    """Every arc has been put in the queue."""


class ArcWork(Work):
    """The values of `x` have been tested for a support in `y`."""

    is_a_revision = True
    x: int
    y: int
    # The arc's number, since two constraints may join the same variables.
    arc: int


class ArcRevised(ArcWork, name="revised"):
    """From scratch."""


class ArcSetUp(ArcWork, name="set up"):
    """On the first visit, which also fills in the counters or supports."""


class VariableTakenIn(Work, name="taken in"):
    variable: int


class LossPassedOn(Work, name="passed on"):
    """The neighbours of a variable have been told that it has lost a value."""

    is_a_revision = True
    variable: int
    value: int


class RoundEnded(Work, name="round"):
    number: int
    has_changed: bool


class RelationsCompleted(Work, name="completed"):
    """Every two variables have been given a relation."""


class PathRevised(Work, name="path revised"):
    is_a_revision = True
    x: int
    y: int
    through: int
    pairs_removed: int


class PairRemoved(Work, name="pair removed"):
    """No value of the variable `through` goes with both."""

    first: VariableValue
    second: VariableValue
    through: int


class PairPassedOn(Work, name="pair passed on"):
    is_a_revision = True
    first: VariableValue
    second: VariableValue


class ValueProbed(Work, name="probed"):
    is_a_revision = True
    variable: int
    value: int
    stays: bool
    blamed: tuple[int, ...]


class FilteringEnded(Work, name="filtered"):
    """The whole algorithm is done."""
