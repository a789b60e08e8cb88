"""Notes: the argument of a rule that has fired, written just before what it changes.

A task is given by the index of its start variable.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any, ClassVar, Final, NamedTuple

from cpviz.trace.records.layout import Counted, Record
from cpviz.words import listing

# A fraction is stored as a whole number of millionths.
MILLION: Final = 10**6


class Rule(Record):
    """The base of all notes."""

    registry: ClassVar[dict[tuple[str, int | None], type[Any]]] = {}


class Remark(Rule, name="remark"):
    """The reason that a user's propagator gives."""

    # Its number among the trace's strings.
    string: int


class SentText(Rule):
    """What another solver has sent with a node."""

    utf8: tuple[int, ...]

    @property
    def text(self) -> str:
        return bytes(number & 255 for number in self.utf8).decode(errors="replace")


class SentInfo(SentText, name="info"):
    """Whatever it has to say."""


class SentNogood(SentText, name="nogood"):
    """The clause that it has learned."""


# Time-tabling.


class ProfileStretch(NamedTuple):
    """From `begin` up to `end`, the mandatory parts on a resource add up to `height`."""

    begin: int
    end: int
    height: int


class TimeTablePush(Rule):
    """`task` does not fit beside the `users` of the stretch, so its start gets a new bound."""

    task: int
    demand: int
    bound: int
    stretch: ProfileStretch
    capacity: int
    users: tuple[int, ...]


class PushLater(TimeTablePush, name="time-table: later"):
    """`bound` is its earliest start."""


class PushEarlier(TimeTablePush, name="time-table: earlier"):
    """`bound` is its latest start."""


class ProfileOverload(Rule, name="time-table: overload"):
    stretch: ProfileStretch
    capacity: int
    users: tuple[int, ...]


class DemandTooLarge(Rule, name="time-table: too large"):
    task: int
    demand: int
    capacity: int


# Two tasks on a machine.


class PairOrder(Rule):
    """`second` cannot end in time for `first` to start, so `first` goes first."""

    first: int
    second: int
    latest_start_of_first: int
    # Its earliest end, with any set-up time after it.
    earliest_end_of_second: int
    bound: int


class MustFollow(PairOrder, name="pair: must follow"):
    """`bound` is the earliest start of `second`."""


class MustLead(PairOrder, name="pair: must lead"):
    """`bound` is the latest start of `first`."""


class NoOrder(Rule, name="pair: no order"):
    one: int
    other: int


# Optional tasks. Until one is present, the bounds of its start are those of its window.


class PushLaterIfPresent(PushLater, name="time-table: later, if present"):
    """The bound goes to the task's window, and its start stays free."""


class PushEarlierIfPresent(PushEarlier, name="time-table: earlier, if present"):
    """The bound goes to the task's window, and its start stays free."""


class AbsentByProfile(TimeTablePush, name="time-table: absent"):
    """Each start in its window meets the stretch. `bound` is the latest of them."""


class AbsentByDemand(DemandTooLarge, name="time-table: too large, so absent"):
    """The task is made absent, and nothing fails."""


class FollowsIfPresent(MustFollow, name="pair: follows, if present"):
    """`second` is undecided, and the bound goes to its window."""


class LeadsIfPresent(MustLead, name="pair: leads, if present"):
    """`first` is undecided, and the bound goes to its window."""


class AbsentByPair(NoOrder, name="pair: absent"):
    """`one` is made absent, since `other` is present. An end includes any set-up time after it."""

    latest_start_of_one: int
    earliest_end_of_one: int
    latest_start_of_other: int
    earliest_end_of_other: int


class WindowBound(Rule):
    """The earliest or the latest start that has been found for `task`, if it is present."""

    task: int
    bound: int
    is_latest: bool


class WindowImposed(WindowBound, name="optional: imposed"):
    """The task is present, so its start gets that bound."""


class WindowMissed(WindowBound, name="optional: missed"):
    """The task is made absent, since its start is beyond that bound."""

    nearest_start: int


# Durations, demands and capacities that are variables.


class CapacityForProfile(Rule, name="capacity: profile"):
    """The capacity is at least the height of the stretch."""

    stretch: ProfileStretch
    users: tuple[int, ...]


class CapacityForTask(Rule, name="capacity: task"):
    """`task` runs at some time, so the capacity is at least its demand."""

    task: int
    demand: int


class DemandAtMost(Rule, name="demand: at most"):
    """`task` runs throughout the stretch, whose height is that of the other `users` alone."""

    task: int
    stretch: ProfileStretch
    capacity: int
    users: tuple[int, ...]


class DemandWithinCapacity(Rule, name="demand: within capacity"):
    """`task` runs at some time, so its demand is at most the capacity."""

    task: int
    capacity: int


class TooLargeToRun(DemandTooLarge, name="duration: too large to run"):
    """Its duration is made 0, and nothing fails."""


class EndsBeforeStretch(Rule, name="duration: before a stretch"):
    """`task` cannot start after a stretch that has no room for it, which limits its duration."""

    task: int
    demand: int
    earliest_start: int
    longest: int
    stretch: ProfileStretch
    capacity: int
    users: tuple[int, ...]


class EndsBeforeNext(Rule, name="duration: before the next"):
    """`first` must be done when `second` starts, which limits its duration."""

    first: int
    second: int
    earliest_start_of_first: int
    latest_start_of_second: int
    longest: int
    # Whether a variable says that `first` goes first. Otherwise it cannot wait for `second`.
    is_ordered: bool


# Sets of tasks on a machine.


class TaskSet(NamedTuple):
    """Tasks that need `work` units of time, in the window from `begin` up to `end`."""

    begin: int
    end: int
    work: int
    tasks: tuple[int, ...]


class MachineOverload(Rule, name="machine: overload"):
    task_set: TaskSet


class SetRule(Rule):
    """Because of a set of other tasks, the start of `task` gets a new bound."""

    task: int
    bound: int
    task_set: TaskSet


class DetectablyAfter(SetRule, name="detectable: after"):
    """All of the set must precede it."""


class DetectablyBefore(SetRule, name="detectable: before"):
    """All of the set must follow it."""


class CannotBeLast(SetRule, name="not last"):
    """At least one of the set must follow it."""


class CannotBeFirst(SetRule, name="not first"):
    """At least one of the set must precede it."""


class EdgeAfter(SetRule, name="edge finding: after"):
    """It does not fit into the window of the set, and comes after all of it."""


class EdgeBefore(SetRule, name="edge finding: before"):
    """It does not fit into the window of the set, and comes before all of it."""


# Other global constraints.


class HallRule(Rule):
    """Some terms of an `all_different` have no more values between them than they need."""

    propagator: int
    # Their places among the propagator's terms.
    places: Counted[int]


class HallSet(HallRule, name="hall set"):
    values: tuple[int, ...]


class HallInterval(HallRule, name="hall interval"):
    low: int
    high: int


class Subtour(Rule, name="subtour"):
    """A path of fixed successors must not be closed yet."""

    # The successor variable of the place at which the path ends.
    variable: int
    end: int
    start: int
    length: int
    place_count: int


# The search.


class KnownFailure(Rule, name="known failure"):
    """A check that is remembered to fail."""

    variables: tuple[int, ...]


class RecentConflict(Rule, name="recent conflict"):
    """Conflict search picks this variable."""

    variable: int


class PostponedInVain(Rule, name="postponed in vain"):
    task: int
    earliest_start: int


class CycleLink(NamedTuple):
    """An inequality, by the variable that it leads from."""

    variable: int
    propagator: int


class InequalityCycle(Rule, name="cycle"):
    """Inequalities that add up to `factor`·x + `excess` ≤ `factor`·x, for the first variable x."""

    factor: int
    excess: int
    links: tuple[CycleLink, ...]


class NoBetterUnrounded(Rule, name="no better unrounded"):
    """Before it is rounded, the objective cannot beat the best solution's."""


class SlowPropagation(Rule, name="crawl"):
    """Constraints whose propagators keep waking each other."""

    causes: tuple[int, ...]


def slow_propagation_text(names: Sequence[str]) -> str:
    """The solver says this while it runs, and the note's caption says it again."""
    waking = "keeps waking itself" if len(names) == 1 else "keep waking each other"
    return (
        f"Propagation is slow: {listing(names, most=12)} {waking}, and each call removes little. "
        "Narrower domains would shorten this."
    )


# Consistency algorithms.


class Removal(Rule):
    """Why a consistency algorithm removes a value."""

    variable: int
    value: int
    # The other variables that the removal rests on.
    blamed: tuple[int, ...]


class BreaksUnary(Removal, name="breaks a unary constraint"):
    """No other variable is blamed."""


class NoSupport(Removal, name="no support"):
    """No value of the one blamed variable goes with it."""


class NoPair(Removal, name="no pair"):
    """Its last pair with the one blamed variable has been removed."""


class FailedProbe(Removal, name="failed probe"):
    """It does not extend to the blamed variables."""


# Linear relaxations.


class RelaxedOptimum(Rule, name="relaxed"):
    """The optimum of a node's relaxation."""

    objective_millionths: int
    # For each variable.
    millionths: tuple[int, ...]

    @property
    def objective(self) -> float:
        return self.objective_millionths / MILLION

    @property
    def values(self) -> list[float]:
        return [number / MILLION for number in self.millionths]


class Doubt(IntEnum):
    """What floating point says of a node."""

    NO_ANSWER = 0
    SEEMS_INFEASIBLE = 1
    SEEMS_A_SOLUTION = 2
    SEEMS_OPTIMAL = 3
    SEEMS_WORSE = 4


class Unconfirmed(Rule, name="unconfirmed"):
    """Exact arithmetic does not bear out what floating point says, so the node stays open."""

    doubt: Doubt
    # On the objective, and proved.
    bound: int
