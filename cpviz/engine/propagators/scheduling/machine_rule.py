"""What the rules on a Theta tree share. Each is written for one direction of time, and mirrored."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.scheduling.theta_tree import TaskBounds, ThetaTree
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.trace import rules, tables


class MachineTask(NamedTuple):
    start: IntVar
    duration: IntVar


class Push(NamedTuple):
    """`job` must lie within [est, lct), because of these other jobs in this window."""

    job: TaskBounds
    est: int
    lct: int
    others: list[TaskBounds]
    window: tuple[int, int]


class MachineRule(BasePropagator):
    """A task counts with its shortest duration."""

    strength, cost = Strength.SOUND, "n log n, and linear for each note"
    priority = COSTLY
    # The rule's name in a note: as it is written, and in the mirror.
    names: tuple[str, ...]

    def __init__(self, tasks: Sequence[MachineTask], records_trees: bool) -> None:
        self.tasks = [task for task in tasks if task.duration.max]
        self.show: Callable[[list[int], TaskBounds], None] | None = (
            self._show if records_trees else None
        )

    def subscribe(self) -> None:
        for x in (x for task in self.tasks for x in task):
            x.when_bounds_change(self)

    def pushes(self, jobs: list[TaskBounds]) -> Iterator[Push]:
        raise NotImplementedError

    def propagate(self) -> None:
        for side, name in enumerate(self.names):
            self._is_mirrored = side == 1
            self._jobs = self._read_jobs()
            for push in list(self.pushes(self._jobs)):
                self._apply(name, push)

    def fail_on_overload(self, tree: ThetaTree, lct: int) -> None:
        if tree.ect > lct:
            jobs = tree.critical()
            self.note(rules.MACHINE_OVERLOAD, *self._argument(jobs, (jobs[0].est, lct)))
            raise Failure

    def _read_jobs(self) -> list[TaskBounds]:
        rows = []
        for number, (start, duration) in enumerate(self.tasks):
            if length := duration.min:
                est, lct = self._real(start.min, start.max + length)
                rows.append((est, number, lct, length))
        return [
            TaskBounds(leaf, number, est, lct, length, est + length, lct - length)
            for leaf, (est, number, lct, length) in enumerate(sorted(rows))
        ]

    def _real(self, begin: int, end: int) -> tuple[int, int]:
        """Into the mirror, or back out of it."""
        return (-end, -begin) if self._is_mirrored else (begin, end)

    def _apply(self, name: str, push: Push) -> None:
        start, (earliest, end) = self.tasks[push.job.task].start, self._real(push.est, push.lct)
        if earliest > start.min:
            self.note(name, start.index, earliest, *self._argument(push.others, push.window))
            start.remove_below(earliest)
        if (latest := end - push.job.duration) < start.max:
            self.note(name, start.index, latest, *self._argument(push.others, push.window))
            start.remove_above(latest)

    def _argument(self, jobs: list[TaskBounds], window: tuple[int, int]) -> list[int]:
        who = [self.tasks[number].start.index for number in sorted(job.task for job in jobs)]
        return [*self._real(*window), sum(job.duration for job in jobs), *who]

    def _show(self, colours: list[int], changed: TaskBounds) -> None:
        leaves = [
            number
            for job in self._jobs
            for number in (
                self.tasks[job.task].start.index,
                job.est,
                job.duration,
                colours[job.leaf],
            )
        ]
        self.solver.data(
            tables.THETA_TREE, 0, [self.number, self._is_mirrored, changed.leaf, *leaves]
        )
