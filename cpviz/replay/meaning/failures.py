"""Why a node has failed. Each reason says itself as a clause, to follow `x = 3 fails:`."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, dataclass_transform

from cpviz.model.domain import Domain
from cpviz.replay.meaning.sums import SumArgument
from cpviz.replay.meaning.wording.rules import rule_clause
from cpviz.replay.meaning.wording.scheduling import tasks_of
from cpviz.replay.names import Names
from cpviz.trace.records.notes import PairOrder, Rule, SetRule, TimeTablePush, WindowImposed
from cpviz.words import listing


def emptying_text(names: Names, variable: int, had: Domain) -> str:
    """`leaves no value for x, whose last value was 3`."""
    last = "whose last value was" if had.size == 1 else "which was within"
    return f"leaves no value for {names.quantity(variable)}, {last} {names.domain(variable, had)}"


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

    def grounds(self, names: Names) -> str:
        """The argument alone, if it says more than the constraint and the domains do."""
        return ""

    @property
    def variables(self) -> Collection[int]:
        """Those that the clause rests on, if it names them."""
        return ()


class FailedCheck(FailureReason):
    """These values break the constraint."""

    values: Mapping[int, int]

    def clause(self, names: Names) -> str:
        return f"{names.quoted(self.cause)} does not hold{names.for_values(self.values)}"


class Wipeout(FailureReason):
    """The constraint allows none of the values that `variable` had left."""

    variable: int
    had: Domain
    # The constraint's other variables, if they are few.
    others: Mapping[int, Domain] = field(default_factory=dict)
    # For an `all_different`: the fixed variables that have taken those values.
    clashes: Mapping[int, int] = field(default_factory=dict)

    @property
    def variables(self) -> Collection[int]:
        return (
            (self.variable, *(self.clashes or self.others)) if self.clashes or self.others else ()
        )

    def clause(self, names: Names) -> str:
        why = names.given(self.others)
        if len(self.others) == 1:
            ((other, domain),) = self.others.items()
            if names.is_truth(other) and not names.is_own(other) and domain.size == 1:
                # It is a demand of the rest of the constraint, and no fact about the variable.
                why = f", but {names.variable(other)} has to be {names.value(other, domain.min)}"
        if self.clashes:
            which = "that clashes" if self.had.size == 1 else "those clash"
            why = f", and {which} with {names.assignments(self.clashes)}"
        return f"{names.quoted(self.cause)} {emptying_text(names, self.variable, self.had)}{why}"


class SumOutOfReach(FailureReason):
    """Even with each term at its best, the sum misses its limit."""

    argument: SumArgument

    def clause(self, names: Names) -> str:
        return f"{names.quoted(self.cause)} cannot hold: {self.grounds(names)}"

    def grounds(self, names: Names) -> str:
        return self.argument.excess(names)

    @property
    def variables(self) -> Collection[int]:
        return [term.variable for term in self.argument.terms]


class FailedByRule(FailureReason):
    """A rule gives the argument."""

    rule: Rule

    def clause(self, names: Names) -> str:
        argument = self.grounds(names)
        pushes = TimeTablePush, PairOrder, SetRule, WindowImposed
        if isinstance(self.rule, pushes) and self.rule.bound >= 0:
            argument += ", outside its window"
        return f"on {names.quoted(self.cause)}, {argument}" if self.cause >= 0 else argument

    def grounds(self, names: Names) -> str:
        return rule_clause(self.rule, names.on(self.cause))

    @property
    def variables(self) -> Collection[int]:
        return tasks_of(self.rule)


class BoundMissed(FailureReason):
    """The objective cannot reach `bound` here."""

    bound: int
    # The best that it can be, if plain arithmetic on the domains shows that to fall short.
    best: int | None

    def clause(self, names: Names) -> str:
        here = (
            "the values that are left cannot give that"
            if self.best is None
            else f"it is already known to be {self._reach()}"
        )
        return f"{names.objective} must be {names.bound(self.bound)}, and here {here}"

    def grounds(self, names: Names) -> str:
        return "" if self.best is None else f"{names.objective} is {self._reach()}"

    def _reach(self) -> str:
        assert self.best is not None
        return f"at {'most' if self.best < self.bound else 'least'} {self.best}"


class CannotHold(FailureReason):
    """No values from the current domains satisfy the constraint, and it says no more than that."""

    # Of its variables if they are few, or else of a few that fail it whatever the others are.
    domains: Mapping[int, Domain]

    @property
    def variables(self) -> Collection[int]:
        return self.domains.keys()

    def clause(self, names: Names) -> str:
        within = listing(names.within(x, domain) for x, domain in self.domains.items())
        verdict = f"cannot hold with {within}" if within else "can no longer hold"
        return f"{names.quoted(self.cause)} {verdict}"


class BoundChain(NamedTuple):
    """A failure rests on the bound: that has led to `consequences`, and they to the failure."""

    bound: int
    # For the variables that the failure rests on: the domains that the bound has left them.
    consequences: Mapping[int, Domain]
    # Those of which it accounts for one end only: True for the least value, False for the greatest.
    only_ends: Mapping[int, bool]

    def leads_straight_to(self, reason: FailureReason) -> bool:
        """Whether `reason` would only say the consequences again."""
        if not (isinstance(reason, CannotHold) and reason.domains):
            return False
        if not self.only_ends.keys().isdisjoint(reason.domains):
            return False
        return reason.domains.items() <= self.consequences.items()

    def clause(self, names: Names, reason: FailureReason | None = None, most: int = 4) -> str:
        """It gives the consequences for the variables that `reason` names, if there are any."""
        wanted = reason.variables if reason else ()
        shown = [x for x in self.consequences if x in wanted] or list(self.consequences)
        needs = [self._need(names, x) for x in shown]
        chain = f"{names.objective} must be {names.bound(self.bound)}, which needs"
        if len(needs) <= most:
            return f"{chain} {listing(needs)}"
        return f"{chain} {listing(needs[: most - 1])}, and narrows {len(needs) - most + 1} others"

    def _need(self, names: Names, x: int) -> str:
        domain = self.consequences[x]
        if x not in self.only_ends:
            return names.task_within(x, domain)
        if self.only_ends[x]:
            return f"{names.quantity(x)} ≥ {domain.min}"
        if names.is_called_by_its_task(x):
            return f"{names.task(x)} to start by {domain.max}"
        return f"{names.variable(x)} ≤ {domain.max}"
