"""Why a node has failed. Each reason says itself as a clause, to follow `x = 3 fails:`."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, dataclass_transform

from cpviz.model.domain import Domain
from cpviz.replay.meaning.sums import SumArgument
from cpviz.replay.meaning.wording.rules import rule_text
from cpviz.replay.names import Names
from cpviz.trace.records.notes import Rule
from cpviz.words import listing


@dataclass_transform(frozen_default=True)
@dataclass(frozen=True)
class FailureReason(ABC):
    # A constraint's index, or one of the causes in `trace/codes.py`.
    cause: int

    def __init_subclass__(cls) -> None:
        dataclass(cls, frozen=True)

    @abstractmethod
    def clause(self, names: Names) -> str:
        """With no full stop."""


class FailedCheck(FailureReason):
    """These values break the constraint."""

    values: Mapping[int, int]

    def clause(self, names: Names) -> str:
        return f"{names.quoted(self.cause)} does not hold{names.for_values(self.values)}"


class Wipeout(FailureReason):
    """The constraint allows none of the values that `variable` had left."""

    variable: int
    had: Domain

    def clause(self, names: Names) -> str:
        name, had = names.variable(self.variable), names.domain(self.variable, self.had)
        left = f"had only {had} left" if self.had.size <= 2 else f"was within {had}"
        return f"{names.quoted(self.cause)} leaves no value for {name}, which {left}"


class SumOutOfReach(FailureReason):
    """Even with each term at its best, the sum misses its limit."""

    argument: SumArgument

    def clause(self, names: Names) -> str:
        return f"{names.quoted(self.cause)} cannot hold: {self.argument.excess(names)}"


class FailedByRule(FailureReason):
    """A rule gives the argument."""

    rule: Rule

    def clause(self, names: Names) -> str:
        argument = rule_text(self.rule, names).rstrip(".")
        return f"on {names.quoted(self.cause)}, {argument}" if self.cause >= 0 else argument


class BoundMissed(FailureReason):
    """The objective cannot reach `bound` here."""

    bound: int
    # The best that it can be, if plain arithmetic on the domains shows that to fall short.
    best: int | None

    def clause(self, names: Names) -> str:
        here = "it cannot be" if self.best is None else f"it is {self.best} at best"
        return f"{names.objective} must be {names.bound(self.bound)}, and here {here}"


class CannotHold(FailureReason):
    """No values from the current domains satisfy the constraint, and it says no more than that."""

    # Of its variables, if they are few.
    domains: Mapping[int, Domain]

    def clause(self, names: Names) -> str:
        within = listing(names.within(x, domain) for x, domain in self.domains.items())
        return f"{names.quoted(self.cause)} can no longer hold" + (
            f", with {within}" if within else ""
        )


class BoundChain(NamedTuple):
    """A failure rests on the bound: that has led to `consequences`, and they to the failure."""

    bound: int
    # For the variables that the failure rests on: the domains that the bound has left them.
    consequences: Mapping[int, Domain]

    def clause(self, names: Names) -> str:
        needs = listing((names.within(x, d) for x, d in self.consequences.items()), most=4)
        return f"{names.objective} must be {names.bound(self.bound)}, which needs {needs}"
