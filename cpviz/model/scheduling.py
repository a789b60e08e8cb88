"""Constraints on tasks. A task occupies the times from its start up to, not including, its end."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from cpviz.errors import ModelError
from cpviz.model.expressions import (
    Assignment,
    Condition,
    Expression,
    Operand,
    expressions,
    integer,
)
from cpviz.model.functions import call_text
from cpviz.words import count


@dataclass(frozen=True, eq=False, repr=False)
class Cumulative(Condition, kind="cumulative"):
    starts: tuple[Expression, ...]
    durations: tuple[int, ...]
    demands: tuple[int, ...]
    capacity: int

    def value(self, values: Assignment) -> bool:
        starts = [start.value(values) for start in self.starts]
        tasks = list(zip(starts, self.durations, self.demands, strict=True))
        # The load only ever rises when a task starts.
        return all(
            sum(demand for start, duration, demand in tasks if start <= time < start + duration)
            <= self.capacity
            for time in starts
        )

    def __str__(self) -> str:
        return call_text("cumulative", self.starts)


@dataclass(frozen=True, eq=False, repr=False)
class Disjunctive(Condition, kind="disjunctive"):
    starts: tuple[Expression, ...]
    durations: tuple[int, ...]

    def value(self, values: Assignment) -> bool:
        tasks = sorted(
            (start.value(values), duration)
            for start, duration in zip(self.starts, self.durations, strict=True)
            if duration > 0
        )
        return all(start + duration <= later for (start, duration), (later, _) in pairwise(tasks))

    def __str__(self) -> str:
        return call_text("disjunctive", self.starts)


def cumulative(
    starts: Iterable[Operand], durations: Iterable[int], demands: Iterable[int], capacity: int
) -> Condition:
    """At no time do the running tasks demand more than `capacity` together."""
    tasks = expressions(starts, "cumulative")
    return Cumulative(
        tasks,
        amounts(durations, "duration", len(tasks)),
        amounts(demands, "demand", len(tasks)),
        _amount(capacity, "capacity"),
    )


def disjunctive(starts: Iterable[Operand], durations: Iterable[int]) -> Condition:
    """No two tasks overlap. A task of length 0 overlaps nothing."""
    tasks = expressions(starts, "disjunctive")
    return Disjunctive(tasks, amounts(durations, "duration", len(tasks)))


def amounts(values: Iterable[int], noun: str, tasks: int) -> tuple[int, ...]:
    """One duration or demand for each task."""
    given = tuple(values) if isinstance(values, Iterable) else None
    if given is None or len(given) != tasks:
        raise ModelError(f"Give a list of {count(tasks, noun)}, one for each task, not {values!r}.")
    return tuple(_amount(value, noun) for value in given)


def _amount(value: int, noun: str) -> int:
    amount = integer(value, f"A {noun}")
    if amount < 0:
        raise ModelError(f"A {noun} cannot be negative, and this one is {amount}.")
    return amount
