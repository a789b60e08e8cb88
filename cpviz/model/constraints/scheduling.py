"""Constraints on tasks. A task occupies the times from its start up to, not including, its end.

An optional task has a condition that says whether it is present. An absent one uses nothing.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from typing import TypeVar

from cpviz.errors import ModelError
from cpviz.model.arguments import expressions
from cpviz.model.constraints.functions import call_text, maximum
from cpviz.model.expressions import (
    And,
    Assignment,
    Condition,
    Expression,
    Operand,
    Or,
    declared,
    expression,
)
from cpviz.model.lists import as_list, integer, is_iterable, keys_if_mapping, shown
from cpviz.words import count, listing

T = TypeVar("T")

DISJUNCTIVE_RULES = {
    "pairwise": "of each two tasks, one comes first",
    "time-table": "as a cumulative of capacity 1",
    "overload": "overload checking",
    "detectable": "detectable precedences",
    "not-first-last": "not-first and not-last",
    "edge-finding": "edge finding",
}
DEFAULT_RULES = ("pairwise", "edge-finding")


class OnTasks(Condition):
    """What `cumulative` and `disjunctive` share."""

    starts: tuple[Expression, ...]
    durations: tuple[Expression, ...]
    # Empty if no task is optional.
    present: tuple[Condition, ...]

    def presence(self, task: int) -> Condition | None:
        """None for a task that is always present."""
        if not self.present or _is_always(self.present[task]):
            return None
        return self.present[task]

    def lengths(self, values: Assignment) -> list[int]:
        """For how long each task uses the resource, which is 0 for an absent one."""
        lengths = [duration.value(values) for duration in self.durations]
        for task, present in enumerate(self.present):
            if not present.value(values):
                lengths[task] = 0
        return lengths

    def _presences_text(self) -> str:
        return f", presences {list(self.present)}" if self.present else ""


@dataclass(frozen=True, eq=False, repr=False)
class Cumulative(OnTasks, kind="cumulative"):
    starts: tuple[Expression, ...]
    durations: tuple[Expression, ...]
    demands: tuple[Expression, ...]
    capacity: Expression
    present: tuple[Condition, ...] = ()

    def tasks(self, values: Assignment) -> list[tuple[int, int, int]]:
        """The start, length and demand of each."""
        rows = zip(self.starts, self.lengths(values), self.demands, strict=True)
        return [(start.value(values), length, use.value(values)) for start, length, use in rows]

    def value(self, values: Assignment) -> bool:
        tasks = self.tasks(values)
        # The load only ever rises when a task starts.
        return all(
            sum(demand for start, duration, demand in tasks if start <= time < start + duration)
            <= self.capacity.value(values)
            for time, _, _ in tasks
        )

    def particulars(self) -> str:
        sizes = f"durations {list(self.durations)}, demands {list(self.demands)}"
        return f"has {sizes}{self._presences_text()} and capacity {self.capacity}"

    def __str__(self) -> str:
        return call_text("cumulative", self.starts)


@dataclass(frozen=True, eq=False, repr=False)
class Disjunctive(OnTasks, kind="disjunctive"):
    starts: tuple[Expression, ...]
    durations: tuple[Expression, ...]
    setups: tuple[tuple[int, ...], ...]
    rules: tuple[str, ...]
    present: tuple[Condition, ...] = ()

    def setup(self, first: int, second: int) -> int:
        return self.setups[first][second] if self.setups else 0

    def value(self, values: Assignment) -> bool:
        tasks = sorted(
            (self.starts[number].value(values), length, number)
            for number, length in enumerate(self.lengths(values))
            if length > 0
        )
        return all(
            start + length + self.setup(first, second) <= later
            for (start, length, first), (later, _, second) in combinations(tasks, 2)
        )

    def particulars(self) -> str:
        setups = f", set-up times {[list(row) for row in self.setups]}" if self.setups else ""
        sizes = f"durations {list(self.durations)}{setups}"
        return f"has {sizes}{self._presences_text()} and the rules {listing(self.rules)}"

    def __str__(self) -> str:
        return call_text("disjunctive", self.starts)


def cumulative(
    starts: Iterable[Operand],
    durations: Iterable[Operand],
    demands: Iterable[Operand],
    capacity: Operand,
    *,
    present: Iterable[Condition | bool] | None = None,
) -> Condition:
    """At no time do the running tasks demand more than `capacity` together.

    A task runs from its start up to, but not including, its start plus its duration.

    Args:
        starts: For each task, a variable, an expression or an integer.
        durations: For each task, an integer or a variable.
        demands: For each task, how much of the resource it uses: an integer or a variable.
        capacity: How much there is of the resource: an integer or a variable.
        present: For each task, a Boolean variable, a condition or True. An absent task uses
            nothing, and its start is free.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If the lists differ in length, or a duration, a demand or the capacity can be
            negative.

    Example:
        >>> m = cp.Model()
        >>> starts = m.int_vars("start", 3, range(5))
        >>> m.add(cp.cumulative(starts, durations=[2, 2, 1], demands=[1, 1, 2], capacity=2))
        >>> cp.solve(m).solution
        {'start[0]': 0, 'start[1]': 0, 'start[2]': 2}
    """
    tasks = expressions(starts, "cumulative")
    return Cumulative(
        tasks,
        _quantities(durations, "duration", len(tasks)),
        _quantities(demands, "demand", len(tasks)),
        _quantity(capacity, "capacity"),
        _presences(present, len(tasks)),
    )


def disjunctive(
    starts: Iterable[Operand],
    durations: Iterable[Operand],
    *,
    setups: Iterable[Iterable[int]] | None = None,
    rules: Iterable[str] = DEFAULT_RULES,
    present: Iterable[Condition | bool] | None = None,
) -> Condition:
    """No two tasks overlap, as on one machine. A task of length 0 overlaps nothing.

    Args:
        starts: For each task, a variable, an expression or an integer.
        durations: For each task, an integer or a variable.
        setups: If task i comes anywhere before task j, `setups[i][j]` must pass between the two.
        rules: How it is propagated: any of "pairwise", "time-table", "overload", "detectable",
            "not-first-last" and "edge-finding".
        present: For each task, a Boolean variable, a condition or True. An absent task uses
            nothing, and its start is free.

    Returns:
        The condition, to be given to `Model.add`.

    Raises:
        ModelError: If the lists differ in length, or a time can be negative, or a rule is unknown.

    Example:
        >>> m = cp.Model()
        >>> starts = m.int_vars("start", 2, range(5))
        >>> m.add(cp.disjunctive(starts, [2, 3], setups=[[0, 1], [1, 0]]))
        >>> cp.solve(m).solution
        {'start[0]': 0, 'start[1]': 3}
    """
    tasks = expressions(starts, "disjunctive")
    gaps = () if setups is None else _one_each(setups, "row of set-up times", len(tasks))
    names = rules.split(",") if isinstance(rules, str) else keys_if_mapping(rules)
    chosen = tuple(as_list(names, "rules=", in_order=False))
    if not chosen or not all(isinstance(r, str) and r in DISJUNCTIVE_RULES for r in chosen):
        known = listing(DISJUNCTIVE_RULES)
        raise ModelError(f"Give disjunctive a list of rules from {known}, not {rules!r}.")
    return Disjunctive(
        tasks,
        _quantities(durations, "duration", len(tasks)),
        tuple(amounts(row, "set-up time", len(tasks)) for row in gaps),
        chosen,
        _presences(present, len(tasks)),
    )


def makespan(starts: Iterable[Operand], durations: Iterable[Operand]) -> Expression:
    """The time at which the last task ends.

    Args:
        starts: For each task, a variable, an expression or an integer.
        durations: For each task, an integer or a variable.

    Returns:
        An expression, for use in a constraint or as the objective.

    Raises:
        ModelError: If the lists differ in length, or are empty, or a duration can be negative.

    Example:
        >>> m = cp.Model()
        >>> starts = m.int_vars("start", 2, range(5))
        >>> m.add(cp.disjunctive(starts, [2, 3]))
        >>> m.minimize(cp.makespan(starts, [2, 3]))
        >>> cp.solve(m).objective
        5
    """
    tasks = expressions(starts, "makespan")
    lengths = _quantities(durations, "duration", len(tasks))
    return maximum(start + length for start, length in zip(tasks, lengths, strict=True))


def amounts(values: Iterable[int], noun: str, tasks: int) -> tuple[int, ...]:
    """One fixed number for each task."""
    numbers = [integer(value, f"A {noun}") for value in _one_each(values, noun, tasks)]
    return tuple(_quantity(number, noun).value(()) for number in numbers)


def _quantities(values: Iterable[Operand], noun: str, tasks: int) -> tuple[Expression, ...]:
    return tuple(_quantity(value, noun) for value in _one_each(values, noun, tasks))


def _presences(values: Iterable[Condition | bool] | None, tasks: int) -> tuple[Condition, ...]:
    given = () if values is None else tuple(map(_presence, _one_each(values, "presence", tasks)))
    return () if all(map(_is_always, given)) else given


def _presence(value: object) -> Condition:
    if isinstance(value, Condition):
        return value
    if isinstance(value, Expression):
        if set(value.bounds(declared)) <= {0, 1}:
            return value == 1
    elif not is_iterable(value) and value in (False, True):
        return And(()) if value else Or(())
    raise ModelError(
        "A task's presence is a Boolean variable, a condition such as machine == 2, or True, "
        f"not {shown(value)}."
    )


def _is_always(present: Condition) -> bool:
    return isinstance(present, And) and not present.parts


def _one_each(values: Iterable[T], noun: str, tasks: int) -> tuple[T, ...]:
    given = (
        tuple(as_list(values, f"The argument with each {noun}")) if is_iterable(values) else None
    )
    if given is None or len(given) != tasks:
        raise ModelError(
            f"Give a list of {count(tasks, noun)}, one for each task, not {shown(values)}."
        )
    return given


def _quantity(value: Operand, noun: str) -> Expression:
    quantity = expression(value)
    if (least := quantity.bounds(declared)[0]) < 0:
        raise ModelError(f"A {noun} cannot be negative, and this one can be {least}.")
    return quantity
