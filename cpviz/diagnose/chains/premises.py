"""The question that each link of a chain asks, and the form of its answer."""

from typing import NamedTuple

from cpviz.diagnose.common.facts import Fact
from cpviz.model.expressions import Expression
from cpviz.model.model import Model
from cpviz.trace.records.events import ChangeEvent, Fail


class Conclusion(NamedTuple):
    """A domain change or a failure that is to be explained."""

    event: ChangeEvent | Fail
    # What has to be shown. None for a failure. It may say less than the event: x ≠ 2 for x ≥ 5.
    fact: Fact | None
    # What the objective had to reach, if that is the event's cause.
    bound: int | None


class Premises(NamedTuple):
    """The earlier changes that a conclusion follows from."""

    changes: list[ChangeEvent]
    # False if some of them may not be needed.
    is_minimal: bool
    # False if they lead to the conclusion, but by another argument than the recorded rule's.
    bear_out_the_rule: bool = True


def expression_of(model: Model, cause: int) -> Expression:
    """The condition of the constraint with this number, or the objective if it is the bound."""
    if cause >= 0:
        return model.constraints[cause].condition
    assert model.objective
    return model.objective.expression


def scope_of(model: Model, cause: int) -> set[int]:
    return {x.index for x in expression_of(model, cause).variables}
