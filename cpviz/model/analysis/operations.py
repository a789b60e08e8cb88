"""The part of a disjunctive graph that no search changes: its nodes and its job arcs."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from cpviz.model.analysis.schedule import Schedule
from cpviz.model.constraints.functions import Maximum
from cpviz.model.expressions import And, Comparison, Expression, Sum, Variable, declared
from cpviz.model.model import Model


class ShopOperation(NamedTuple):
    """The tasks that share one start. There are several if it has a choice of machines."""

    start: Expression
    name: str
    group: int
    tasks: tuple[int, ...]
    # The least of their durations, as declared.
    shortest: int


class JobArc(NamedTuple):
    """By that constraint, `after` starts at least `gap` after `before` starts."""

    constraint: int
    before: int
    after: int
    gap: Expression


class Operations:
    """A schedule's operations, each given by its place in `all`, and the precedences between them.

    A precedence is a constraint `start + gap ≤ later`, whose gap may vary but is never less than
    the operation's shortest duration.
    """

    def __init__(self, model: Model, schedule: Schedule) -> None:
        sharing: dict[object, list[int]] = defaultdict(list)
        for number, task in enumerate(schedule.tasks):
            sharing[str(task.start) if task.start.variables else number].append(number)
        self.all = [_operation(schedule, tasks) for tasks in sharing.values()]
        self.of_task = {task: n for n, each in enumerate(self.all) for task in each.tasks}
        self.of_variable = {x: self.of_task[task] for x, task in schedule.task_of.items()}
        self._starting_at = {
            each.start.index: n
            for n, each in enumerate(self.all)
            if isinstance(each.start, Variable)
        }
        self.job_arcs: list[JobArc] = []
        # For some operations: the objective, which is minimised, is at least the start plus this.
        self.ends: dict[int, Expression] = {}
        goal = (
            model.objective.expression if model.objective and not model.objective.maximize else None
        )
        for constraint, later, earliest in _lower_limits(model):
            if wait := self._as_wait(earliest):
                before, gap = wait
                if later is goal:
                    self.ends[before] = gap
                elif (after := self._starting_at.get(later.index)) is not None:
                    self.job_arcs.append(JobArc(constraint, before, after, gap))
        if isinstance(goal, Maximum):
            self.ends.update(filter(None, map(self._as_wait, goal.items)))
        # Whether no path from the source to the sink can be longer than the objective.
        self.limit_the_objective = self._all_lead_to_an_end() and all(
            each.start.bounds(declared)[0] >= 0 for each in self.all
        )

    def _as_wait(self, time: Expression) -> tuple[int, Expression] | None:
        """The operation and the gap, if `time` is one's start plus a gap in which it can end."""
        total = Sum.of(time).merged()
        starts = [x for x in total.variables if x.index in self._starting_at]
        if len(starts) != 1:
            return None
        number, gap = self._starting_at[starts[0].index], Sum.of(total - starts[0]).merged()
        has_no_start = all(x.index != starts[0].index for x in gap.variables)
        is_long_enough = gap.bounds(declared)[0] >= self.all[number].shortest
        return (number, gap) if has_no_start and is_long_enough else None

    def _all_lead_to_an_end(self) -> bool:
        earlier = defaultdict(set)
        for arc in self.job_arcs:
            earlier[arc.after].add(arc.before)
        reached, waiting = set(self.ends), list(self.ends)
        while waiting:
            new = earlier[waiting.pop()] - reached
            reached |= new
            waiting += new
        return len(reached) == len(self.all)


def _operation(schedule: Schedule, numbers: list[int]) -> ShopOperation:
    tasks = [schedule.tasks[number] for number in numbers]
    shortest = min(task.duration.bounds(declared)[0] for task in tasks)
    return ShopOperation(tasks[0].start, tasks[0].name, tasks[0].group, tuple(numbers), shortest)


def _lower_limits(model: Model) -> Iterator[tuple[int, Variable, Expression]]:
    """Each constraint that says `x ≥ limit`: its index, x and the limit."""
    for constraint in model.constraints:
        for part in And.flatten(constraint.condition):
            if isinstance(part, Comparison):
                total, relation = part.against_zero()
                subtracted = [
                    (w, x) for w, x in zip(total.weights, total.terms, strict=True) if w < 0
                ]
                if relation == "≤" and len(subtracted) == 1:
                    weight, later = subtracted[0]
                    if weight == -1 and isinstance(later, Variable):
                        yield constraint.index, later, total + later
