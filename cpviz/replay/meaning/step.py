"""The base of all step records."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, dataclass_transform

from cpviz.model.domain import Domain
from cpviz.replay.names import Names
from cpviz.trace.records.notes import Rule


class Delta(NamedTuple):
    """What has become of one variable's domain."""

    variable: int
    before: Domain
    after: Domain


@dataclass_transform(frozen_default=True, kw_only_default=True)
@dataclass(frozen=True, kw_only=True)
class Step(ABC):
    """What one step did and why: what changed, by which constraint, and from which facts.

    The run's presenter reads it from the trace, once. The caption, the marks on every picture,
    the quiz and the worksheet keys are all made from it, and so cannot disagree. `sentence` sees
    only the record and the names, never the trace.

    Each subclass is a frozen dataclass. Its docstring states what it claims, and the tests hold it
    to that, against the domains and against brute force.
    """

    # From just before the step to just after it, in the order of their first change.
    changes: tuple[Delta, ...] = ()
    # The user's constraint that is at work.
    constraint: int | None = None
    # The values that a check has just tested, by variable, and whether they break the constraint.
    tested: Mapping[int, int] = field(default_factory=dict)
    is_violated: bool = False
    # The arguments of the rules that fired.
    rules: tuple[Rule, ...] = ()

    def __init_subclass__(cls) -> None:
        dataclass(cls, frozen=True, kw_only=True)

    @abstractmethod
    def sentence(self, names: Names) -> str:
        """The caption."""

    def before(self, variable: int) -> Domain | None:
        """Its domain before this step, if the step has changed it."""
        return next((delta.before for delta in self.changes if delta.variable == variable), None)


class UnknownStep(Step):
    """An event, or a unit of work, that a newer cpviz has written."""

    def sentence(self, names: Names) -> str:
        return "This step is of a kind that a newer cpviz explains."
