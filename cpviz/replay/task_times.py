"""What a rule's note leaves to the model: durations, set-up times, and which tasks take place."""

from collections import defaultdict
from collections.abc import Iterable
from enum import Enum

from cpviz.model.analysis.schedule import Task
from cpviz.model.constraints.scheduling import Disjunctive, OnTasks
from cpviz.model.domain import Range
from cpviz.model.expressions import And, Box, Expression, Sum, Variable, declared, expression, reach
from cpviz.model.statements import Constraint
from cpviz.trace import codes
from cpviz.trace.header import OPTIONAL_TASK, Header


class Presence(Enum):
    PRESENT = "present"
    ABSENT = "absent"
    UNDECIDED = "undecided"


class OptionalTasks:
    """Whether a task takes place, and where it may start if it does.

    `box` gives the range of a variable: `state.range_of` for the present one. Each resource keeps
    a window of its own for an optional task, in a helper variable. A run with no such helpers, as
    a local search is, has only the model's variables to go by.
    """

    def __init__(self, header: Header) -> None:
        def term(index: int, factor: int, offset: int) -> Expression:
            if index == codes.NONE:
                return expression(offset)
            return Sum((factor,), (header.variables[index],), offset)

        # Keys are slow to write out. Each is kept with its task, so that the id stays taken.
        self._keys: dict[int, tuple[Task, str]] = {}
        # By the key of the task.
        self._windows: dict[str, list[Variable]] = defaultdict(list)
        self._presences: dict[str, list[Expression]] = defaultdict(list)
        for inside in (propagator.inside for propagator in header.propagators):
            if inside and inside["kind"] == OPTIONAL_TASK:
                _, (window, _, _), present = inside["terms"]
                self._windows[inside["task"]].append(header.variables[window])
                self._presences[inside["task"]].append(term(*present))

    def presence(self, task: Task, box: Box) -> Presence:
        if task.present is None:
            return Presence.PRESENT
        for truth in (*self._presences[self._key(task)], task.present):
            low, high = reach(truth, box)
            if low == high:
                return Presence.PRESENT if low else Presence.ABSENT
        return Presence.UNDECIDED

    def start_range(self, task: Task, box: Box) -> Range:
        """Its earliest and latest start if it is present. It is never empty: for a task that is
        absent, or is about to be, it is the range of the start itself.
        """
        own = reach(task.start, box)
        if task.present is None or self.presence(task, box) is Presence.ABSENT:
            return own
        lows, highs = zip(own, *map(box, self.window_variables(task)), strict=True)
        return (max(lows), min(highs)) if max(lows) <= min(highs) else own

    def _key(self, task: Task) -> str:
        if id(task) not in self._keys:
            self._keys[id(task)] = task, task.key
        return self._keys[id(task)][1]

    def presence_variables(self, task: Task) -> list[Variable]:
        """Those that `presence` reads."""
        truths = [] if task.present is None else [*self._presences[self._key(task)], task.present]
        return [x for truth in truths for x in truth.variables]

    def window_variables(self, task: Task) -> list[Variable]:
        """The helpers that the rules narrow in place of its start, while it is undecided."""
        return [] if task.present is None else self._windows[self._key(task)]


class TaskTimes:
    """A task is given by its start variable. An answer is None unless it is one fixed number."""

    def __init__(self, constraints: Iterable[Constraint]) -> None:
        parts = [part for each in constraints for part in And.flatten(each.condition)]
        self.has_optional = any(isinstance(part, OnTasks) and part.present for part in parts)
        self._machines: dict[int, list[tuple[Disjunctive, int]]] = defaultdict(list)
        for machine in (part for part in parts if isinstance(part, Disjunctive)):
            for place, start in enumerate(machine.starts):
                if len(start.variables) == 1:
                    self._machines[start.variables[0].index].append((machine, place))
        self.has_machines = bool(self._machines)
        self.has_setups = any(m.setups for tasks in self._machines.values() for m, _ in tasks)

    def duration(self, task: int) -> int | None:
        durations = (machine.durations[place] for machine, place in self._machines[task])
        return _only({end for duration in durations for end in duration.bounds(declared)})

    def setup(self, first: int, second: int) -> int | None:
        """What must pass between the two, if `first` goes first."""
        if not all(self._machines[task] for task in (first, second)):
            return None if self.has_setups else 0
        pairs = [
            (m, i, j) for m, i in self._machines[first] for n, j in self._machines[second] if m is n
        ]
        return _only({machine.setup(i, j) for machine, i, j in pairs})

    def scale(self, task: int) -> int:
        """By how much its start moves for each step of its variable: 2 if the start is `2·x`."""
        starts = (machine.starts[place] for machine, place in self._machines[task])
        return max(map(_scale, starts), default=1)


def _scale(start: Expression) -> int:
    total = Sum.of(start).merged()
    return (
        abs(total.weights[0])
        if len(total.terms) == 1 and isinstance(total.terms[0], Variable)
        else 1
    )


def _only(numbers: set[int]) -> int | None:
    return numbers.pop() if len(numbers) == 1 else None
