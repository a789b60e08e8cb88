"""The tasks, resources and precedences of a model, found from its constraints and hints."""

from collections import defaultdict
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from cpviz.model.analysis.alternatives import exclusive_groups
from cpviz.model.analysis.chosen_durations import ChosenDurations
from cpviz.model.constraints.functions import Maximum
from cpviz.model.constraints.scheduling import Cumulative, Disjunctive, OnTasks
from cpviz.model.expressions import (
    And,
    Comparison,
    Condition,
    Expression,
    Sum,
    Variable,
    declared,
    expression,
)
from cpviz.model.hints.pictures import Tasks
from cpviz.model.model import Model


class Task(NamedTuple):
    """It runs from `start` for `duration`. Tasks of one `group` share a colour."""

    start: Expression
    duration: Expression
    name: str
    group: int
    # Whether it takes place. None if it always does.
    present: Condition | None = None

    @property
    def key(self) -> str:
        return task_key(self.start, self.duration, self.present)


def task_key(start: Expression, duration: Expression, present: Condition | None) -> str:
    """The same text for the same task, in whichever constraint it stands."""
    return f"{start} for {duration}" + ("" if present is None else f" if {present}")


class Resource(NamedTuple):
    """A `cumulative`, or with `is_machine` a `disjunctive`. `constraint` is its index."""

    constraint: int
    name: str
    capacity: Expression
    # The demand of each task that uses it, by the task's number.
    demands: list[tuple[int, Expression]]
    is_machine: bool


class Precedence(NamedTuple):
    """The task `before` ends by the start of the task `after`, as that `constraint` requires."""

    constraint: int
    before: int
    after: int


class Schedule:
    """A model seen as a scheduling problem: tasks, the resources that they use, and precedences.

    A model has only variables and constraints, so these are found in it, once, when this is made.
    Tasks come from `show_tasks` and from each `cumulative` and `disjunctive`, and two with the same
    start, duration and presence are one. Each of those constraints is a resource. A precedence is a
    constraint `start + gap ≤ later` between two tasks, whose gap is at least the first one's
    duration.

    Each of `alternatives` holds the optional tasks that are ways to do one operation, as on several
    machines: they share their start variable, or a constraint lets just one of them be present.

    A task's number is its place in `tasks`, and `task_of` gives it for the index of a start
    variable. A model with no tasks has an empty schedule. The Gantt chart draws from this, and so
    do the branchings and neighbourhoods that are made for scheduling.
    """

    def __init__(self, model: Model, without: Sequence[Condition] = ()) -> None:
        """The constraints in `without` are not taken for resources."""
        self.tasks: list[Task] = []
        self.resources: list[Resource] = []
        self._numbers: dict[str, int] = {}
        parts = [(c, part) for c in model.constraints for part in And.flatten(c.condition)]
        self._add_named_tasks(model, [part for _, part in parts if isinstance(part, OnTasks)])
        for constraint, part in parts:
            if isinstance(part, Cumulative | Disjunctive) and not any(part is c for c in without):
                name = constraint.given_name or f"resource {len(self.resources) + 1}"
                self.resources.append(self._resource(constraint.index, name, part))
        # The task that each start variable belongs to.
        self.task_of = {
            task.start.variables[0].index: number
            for number, task in enumerate(self.tasks)
            if len(task.start.variables) == 1
        }
        # The starts of optional tasks, each with all its tasks.
        self._optional = _with_optional_starts(self.tasks)
        self._chosen = ChosenDurations(part for _, part in parts if self._optional)
        gaps = [(c.index, *gap) for c, part in parts if (gap := self._waits_for_end(part))]
        self.precedences = [
            Precedence(constraint, task, self.task_of[later.index])
            for constraint, task, later in gaps
            if later.index in self.task_of
        ]
        self.has_makespan = self._is_makespan(model, {later for _, _, later in gaps})
        self.alternatives = self._find_alternatives([part for _, part in parts])
        self._alternatives_of = {task: group for group in self.alternatives for task in group}

    def alternatives_of(self, task: int) -> tuple[int, ...]:
        """All the ways to do this task's operation, itself among them."""
        return self._alternatives_of.get(task, (task,))

    def _add_named_tasks(self, model: Model, resources: list[OnTasks]) -> None:
        """`show_tasks` knows no presences. A start that has optional tasks names all its tasks."""
        uses = defaultdict(list)
        for part in resources:
            for place, start in enumerate(part.starts):
                uses[start].append((part.durations[place], part.presence(place)))
        for hint in (picture for picture in model.pictures if isinstance(picture, Tasks)):
            rows = zip(hint.variables, hint.durations, hint.names, hint.groups, strict=True)
            for index, length, name, group in rows:
                start = model.variables[index]
                if any(present is not None for _, present in uses[start]):
                    for duration, present in uses[start]:
                        self._number_of(start, duration, present, name, group)
                else:
                    self._number_of(start, expression(length), None, name, group)

    def _find_alternatives(self, parts: list[Condition]) -> list[tuple[int, ...]]:
        presences = {n: t.present for n, t in enumerate(self.tasks) if t.present is not None}
        by_start = defaultdict(list)
        for number in presences:
            if self.tasks[number].start.variables:
                by_start[str(self.tasks[number].start)].append(number)
        groups = [tuple(group) for group in by_start.values() if len(group) > 1]
        taken = {task for group in groups for task in group}
        alone = {n: present for n, present in presences.items() if n not in taken}
        return sorted(groups + exclusive_groups(alone, parts))

    def _number_of(
        self,
        start: Expression,
        duration: Expression,
        present: Condition | None,
        name: str = "",
        group: int = -1,
    ) -> int:
        """The number of this task, which is added if it is new."""
        number = self._numbers.setdefault(task_key(start, duration, present), len(self.tasks))
        if number == len(self.tasks):
            name = name or (str(start) if start.variables else f"fixed at {start}")
            self.tasks.append(Task(start, duration, name, number if group < 0 else group, present))
        return number

    def _resource(self, constraint: int, name: str, part: Cumulative | Disjunctive) -> Resource:
        if isinstance(part, Cumulative):
            capacity, demands = part.capacity, part.demands
        else:
            capacity, demands = expression(1), (expression(1),) * len(part.starts)
        presences = map(part.presence, range(len(part.starts)))
        tasks = map(self._number_of, part.starts, part.durations, presences)
        used = [(t, d) for t, d in zip(tasks, demands, strict=True) if d.bounds(declared)[1]]
        return Resource(constraint, name, capacity, used, isinstance(part, Disjunctive))

    def _waits_for_end(self, part: Condition) -> tuple[int, Variable] | None:
        """The task and `later`, if this is `start + gap ≤ later` with a gap of its duration or
        more.
        """
        if self._optional and (wait := self._waits_for_chosen_end(part)):
            return wait
        if lag := _as_lag(part):
            start, gap, later = lag
            task = self.task_of.get(start.index)
            if task is None or start in self._optional:
                return None
            if gap >= self.tasks[task].duration.bounds(declared)[1]:
                return task, later
        return None

    def _waits_for_chosen_end(self, part: Condition) -> tuple[int, Variable] | None:
        """The same for optional tasks, where the gap may depend on which of them is present."""
        if not isinstance(part, Comparison) or part.relation in "=≠":
            return None
        total, _ = part.against_zero()
        terms = list(zip(total.weights, total.terms, strict=True))
        starts = [x for weight, x in terms if weight == 1 and x in self._optional]
        match starts, [(weight, x) for weight, x in terms if weight < 0]:
            case [Variable() as start], [(-1, Variable() as later)]:
                gap = (total - start + later).merged()
                if all(
                    self._chosen.least(gap, task.present) >= task.duration.bounds(declared)[1]
                    for task in self._optional[start]
                ):
                    return self.task_of[start.index], later
        return None

    def unshiftable(self, model: Model) -> str:
        """Why starting a task earlier could make a schedule worse or wrong. Empty if it cannot."""
        goal = model.objective.expression if model.objective else None
        if optional := next((task for task in self.tasks if task.present is not None), None):
            return f"{optional.name} is an optional task"
        if not self.has_makespan:
            return "the objective is not a makespan"
        for x in model.variables:
            if (x.index not in self.task_of and x is not goal) or len(x.domain.ranges) > 1:
                return f"{x} is not the start of a task, with a window that has no holes"
        waits_for: dict[int, set[int]] = {}
        for constraint in model.constraints:
            for part in And.flatten(constraint.condition):
                if lag := _as_lag(part):
                    waits_for.setdefault(lag.later.index, set()).add(lag.start.index)
                    if lag.gap < 0 or lag.start.index not in self.task_of:
                        return f"“{constraint.name}” is a maximum time lag"
                elif not _is_plain_resource(part) and not _is_a_date(part):
                    return f"“{constraint.name}” is no precedence, date or resource of fixed sizes"
        try:
            TopologicalSorter(waits_for).prepare()
        except CycleError:
            return "the precedences form a cycle"
        return ""

    def _is_makespan(self, model: Model, followers: set[Variable]) -> bool:
        """Whether the objective is a time, so that its bound can be drawn on the time axis."""
        if model.objective is None or model.objective.maximize:
            return False
        goal = model.objective.expression
        if not isinstance(goal, Maximum):
            return goal in followers
        ends = [Sum.of(item).merged() for item in goal.items]
        return all(map(self._is_an_end, ends))

    def _is_an_end(self, end: Sum) -> bool:
        """A start plus a number. That of optional tasks may have a duration that is chosen."""
        terms = zip(end.weights, end.terms, strict=True)
        starts = [(w, x) for w, x in terms if getattr(x, "index", None) in self.task_of]
        match starts:
            case [(1, start)]:
                return len(end.terms) == 1 or start in self._optional
        return False


def _with_optional_starts(tasks: list[Task]) -> dict[Expression, list[Task]]:
    found: dict[Expression, list[Task]] = {t.start: [] for t in tasks if t.present is not None}
    for task in tasks:
        if task.start in found:
            found[task.start].append(task)
    return found


class _Lag(NamedTuple):
    """`start + gap ≤ later`."""

    start: Variable
    gap: int
    later: Variable


def _as_lag(part: Condition) -> _Lag | None:
    if isinstance(part, Comparison):
        total, relation = part.against_zero()
        if relation == "≤" and sorted(total.weights) == [-1, 1]:
            start, later = total.terms if total.weights[0] == 1 else total.terms[::-1]
            if isinstance(start, Variable) and isinstance(later, Variable):
                return _Lag(start, total.constant, later)
    return None


def _is_a_date(part: Condition) -> bool:
    """A release date or a deadline."""
    if not isinstance(part, Comparison):
        return False
    total, relation = part.against_zero()
    return relation == "≤" and len(total.terms) == 1 and isinstance(total.terms[0], Variable)


def _is_plain_resource(part: Condition) -> bool:
    """A resource with no set-up times, in which only the starts vary."""
    if not isinstance(part, Cumulative | Disjunctive):
        return False
    if isinstance(part, Disjunctive) and part.setups:
        return False
    # Then each start is a variable of its own, and nothing else varies.
    varying = [child for child in part.children() if child.variables]
    return all(isinstance(x, Variable) for x in part.starts) and (
        len(varying) == len(part.starts) == len(part.variables)
    )
