"""The durations and set-up times that a scheduling rule's note leaves to the model."""

from collections import defaultdict
from collections.abc import Iterable

from cpviz.model.constraints.scheduling import Disjunctive
from cpviz.model.expressions import And, Expression, Sum, Variable, declared
from cpviz.model.statements import Constraint


class TaskTimes:
    """A task is given by its start variable. An answer is None unless it is one fixed number."""

    def __init__(self, constraints: Iterable[Constraint]) -> None:
        parts = (part for each in constraints for part in And.flatten(each.condition))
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
