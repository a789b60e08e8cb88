"""The pairwise rule for all the tasks of a large machine, in one propagator."""

from collections.abc import Iterator, Sequence
from heapq import nlargest
from itertools import combinations
from typing import NamedTuple

from cpviz.engine.propagator import COSTLY, Strength
from cpviz.engine.propagators.scheduling.machine_rule import MachineTask
from cpviz.engine.propagators.scheduling.no_overlap import PairwiseRule


class _Core(NamedTuple):
    """A task's earliest end and latest start."""

    ect: int
    lst: int
    number: int
    # Only a task that is present, and cannot have length 0, pushes others.
    can_push: bool


class AllPairs(PairwiseRule):
    """Reaches the fixpoint of a `NoOverlap` for each pair, but looks at few of the pairs.

    Of all the tasks that must come before a task, the one that ends last pushes it furthest. So
    that is the only pair that counts, and likewise with time running backwards.
    """

    strength, cost = Strength.SOUND, "n log n, and quadratic with set-up times"
    priority = COSTLY

    def __init__(self, tasks: Sequence[MachineTask], setups: Sequence[Sequence[int]]) -> None:
        self.tasks, self.setups = tasks, setups

    def subscribe(self) -> None:
        for task in self.tasks:
            for x in task.variables:
                x.when_bounds_change(self)

    def propagate(self) -> None:
        tasks, setups = self.tasks, self.setups
        if setups:
            # Which task pushes furthest then depends on the task that is pushed.
            for i, j in combinations(range(len(tasks)), 2):
                self.separate(tasks[i], tasks[j], setups[i][j], setups[j][i])
            return
        cores = list(self._cores())
        mirrored = [_Core(-core.lst, -core.ect, core.number, core.can_push) for core in cores]
        for i, j in (*_latest_predecessors(cores), *_latest_predecessors(mirrored)):
            self.separate(tasks[i], tasks[j], 0, 0)

    def _cores(self) -> Iterator[_Core]:
        for number, task in enumerate(self.tasks):
            start, duration, optional = task
            if task.is_present:
                yield _Core(start.min + duration.min, start.max, number, duration.min > 0)
            elif optional and optional.is_undecided:
                yield _Core(optional.earliest + duration.min, optional.latest, number, False)


def _latest_predecessors(cores: list[_Core]) -> Iterator[tuple[int, int]]:
    """Each task with the one that ends last, of those that must start before it can end."""
    waiting = sorted((core for core in cores if core.can_push), key=lambda core: -core.lst)
    # The two that end last, since one of them may be the task in turn.
    last_two: list[_Core] = []
    for core in sorted(cores):
        while waiting and waiting[-1].lst < core.ect:
            last_two = nlargest(2, [*last_two, waiting.pop()])
        if others := [other for other in last_two if other is not core]:
            yield others[0].number, core.number
