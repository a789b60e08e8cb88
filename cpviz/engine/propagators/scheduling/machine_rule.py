"""What the rules on a Theta tree share. Each is written for one direction of time, and mirrored."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.scheduling.optional import OptionalStart
from cpviz.engine.propagators.scheduling.theta_tree import OnChange, TaskBounds, ThetaTree
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.trace.records.notes import MachineOverload, SetRule, TaskSet
from cpviz.trace.records.rows import LeafColour, ThetaLeaves


class MachineTask(NamedTuple):
    """A task on a machine, which runs one task at a time."""

    start: IntVar
    duration: IntVar
    optional: OptionalStart | None = None

    @property
    def is_present(self) -> bool:
        return self.optional is None or self.optional.present.min == 1

    @property
    def is_absent(self) -> bool:
        return self.optional is not None and self.optional.present.max == 0

    @property
    def variables(self) -> tuple[IntVar, ...]:
        if self.optional:
            return self.start, self.duration, self.optional.window, self.optional.present
        return self.start, self.duration


class Push(NamedTuple):
    """`task` must lie within [est, lct), because of these other tasks in this window."""

    task: TaskBounds
    est: int
    lct: int
    others: list[TaskBounds]
    window: tuple[int, int]


class MachineRule(BasePropagator):
    """A subclass writes `pushes`, which is called on the tasks and then on their mirror image.

    A task counts with its shortest duration, and an optional one only once it is present.
    """

    strength, cost = Strength.SOUND, "n log n, and linear for each note"
    priority = COSTLY
    # The note that explains a push: as the rule is written, and in the mirror.
    notes: tuple[type[SetRule], type[SetRule]]

    def __init__(self, tasks: Sequence[MachineTask], records_trees: bool) -> None:
        self.tasks = [task for task in tasks if task.duration.max]
        self.on_change: OnChange | None = self._record_leaves if records_trees else None

    def subscribe(self) -> None:
        for task in self.tasks:
            task.start.when_bounds_change(self)
            task.duration.when_bounds_change(self)
            if task.optional:
                task.optional.present.when_fixed(self)

    def pushes(self, tasks: list[TaskBounds]) -> Iterator[Push]:
        raise NotImplementedError

    def propagate(self) -> None:
        as_written, in_the_mirror = self.notes
        for note, is_mirrored in ((as_written, False), (in_the_mirror, True)):
            for push in list(self.pushes(self.read_bounds(is_mirrored))):
                self._apply(note, push)

    def read_bounds(self, is_mirrored: bool) -> list[TaskBounds]:
        """Begin a pass in this direction of time. Gives the tasks by earliest start."""
        self._is_mirrored = is_mirrored
        rows = []
        for number, (start, duration, optional) in enumerate(self.tasks):
            if (length := duration.min) and (optional is None or optional.present.min):
                est, lct = start.min, start.max + length
                if is_mirrored:
                    est, lct = -lct, -est
                rows.append((est, number, lct, length))
        self._bounds = [
            TaskBounds(leaf, number, est, lct, length, est + length, lct - length)
            for leaf, (est, number, lct, length) in enumerate(sorted(rows))
        ]
        return self._bounds

    def fail_on_overload(self, tree: ThetaTree, lct: int) -> None:
        if tree.ect > lct:
            tasks = tree.critical()
            note = MachineOverload(self._task_set(tasks, (tasks[0].est, lct)))
            self.solver.record_note(note, self.cause)
            raise Failure

    def _in_real_time(self, begin: int, end: int) -> tuple[int, int]:
        return (-end, -begin) if self._is_mirrored else (begin, end)

    def _apply(self, note: type[SetRule], push: Push) -> None:
        start = self.tasks[push.task.number].start
        earliest, end = self._in_real_time(push.est, push.lct)
        latest = end - push.task.duration
        if earliest > start.min:
            others = self._task_set(push.others, push.window)
            self.solver.record_note(note(start.index, earliest, others), self.cause)
            start.remove_below(earliest)
        if latest < start.max:
            others = self._task_set(push.others, push.window)
            self.solver.record_note(note(start.index, latest, others), self.cause)
            start.remove_above(latest)

    def _task_set(self, tasks: list[TaskBounds], window: tuple[int, int]) -> TaskSet:
        begin, end = self._in_real_time(*window)
        numbers = sorted([task.number for task in tasks])
        starts = tuple([self.tasks[number].start.index for number in numbers])
        return TaskSet(begin, end, sum([task.duration for task in tasks]), starts)

    def _record_leaves(self, colours: list[LeafColour], changed: TaskBounds) -> None:
        # Plain tuples with the fields of `ThetaLeaf`, since all are written at every change.
        leaves: list[Any] = [
            (self.tasks[task.number].start.index, task.est, task.duration, colours[task.leaf])
            for task in self._bounds
        ]
        row = ThetaLeaves(self.number, self._is_mirrored, changed.leaf, tuple(leaves))
        self.solver.record_row(row)
