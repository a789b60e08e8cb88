"""Vilím's trees, which tell in logarithmic time how early a changing set of tasks can be done.

The leaves are the tasks by earliest start. Node 1 is the root, and node n has the children 2n and
2n + 1. Each node knows the total duration and the earliest completion time (ECT) of its leaves.
"""

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import NamedTuple

from cpviz.trace.records.rows import LeafColour

NEVER = -(10**30)
# A white task is in the set Theta, and a grey one in the set Lambda.
OUT, WHITE, GREY = LeafColour.OUT, LeafColour.WHITE, LeafColour.GREY


class TaskBounds(NamedTuple):
    """A task's numbers for one run of a rule. `leaf` is its rank by earliest start."""

    leaf: int
    # Its place among the tasks of the machine.
    number: int
    # Earliest start, latest completion, duration, earliest completion and latest start.
    est: int
    lct: int
    duration: int
    ect: int
    lst: int


by_ect, by_lst, by_lct = map(attrgetter, ("ect", "lst", "lct"))


# Is given the colour of each leaf, and the task whose colour has just changed.
OnChange = Callable[[list[LeafColour], TaskBounds], None]


class ThetaTree:
    """A set of tasks, Theta, which starts empty. `ect` is how early they can all be done."""

    def __init__(self, tasks: Sequence[TaskBounds], on_change: OnChange | None) -> None:
        self.tasks = tasks
        self.colours = [OUT] * len(tasks)
        self._on_change = on_change
        self._first_leaf = 1 << max(0, len(tasks) - 1).bit_length()
        self._total = [0] * (2 * self._first_leaf)
        self._ect = [NEVER] * (2 * self._first_leaf)

    @property
    def ect(self) -> int:
        return self._ect[1]

    def insert(self, task: TaskBounds) -> None:
        self._set_colour(task, WHITE)

    def remove(self, task: TaskBounds) -> None:
        self._set_colour(task, OUT)

    def critical(self) -> list[TaskBounds]:
        """The white tasks that make the ECT what it is: all from some earliest start on."""
        found, work = [], 0
        for task in reversed(self.tasks):
            if self.colours[task.leaf] is WHITE:
                found.append(task)
                work += task.duration
                if task.est + work == self.ect:
                    break
        return found[::-1]

    def _set_colour(self, task: TaskBounds, colour: LeafColour) -> None:
        if self.colours[task.leaf] is not colour:
            self.colours[task.leaf] = colour
            self._update(self._first_leaf + task.leaf, task, colour)
            if self._on_change:
                self._on_change(self.colours, task)

    def _update(self, node: int, task: TaskBounds, colour: LeafColour) -> None:
        total, ect = self._total, self._ect
        total[node], ect[node] = (task.duration, task.ect) if colour is WHITE else (0, NEVER)
        while node := node >> 1:
            left, right = 2 * node, 2 * node + 1
            total[node] = total[left] + total[right]
            ect[node] = max(ect[right], ect[left] + total[right])


class ThetaLambdaTree(ThetaTree):
    """Also knows the greatest ECT that adding one grey task could bring, and which task does."""

    def __init__(self, tasks: Sequence[TaskBounds], on_change: OnChange | None) -> None:
        super().__init__(tasks, on_change)
        self._grey_total, self._grey_ect = self._total.copy(), self._ect.copy()

    @property
    def grey_ect(self) -> int:
        return self._grey_ect[1]

    def make_grey(self, task: TaskBounds) -> None:
        self._set_colour(task, GREY)

    def responsible(self) -> TaskBounds:
        """The grey task behind `grey_ect`, which must be greater than `ect`."""
        node, is_total = 1, False
        while node < self._first_leaf:
            left, right = 2 * node, 2 * node + 1
            if is_total:
                is_left = self._grey_total[node] == self._grey_total[left] + self._total[right]
            elif self._grey_ect[node] == self._grey_ect[right]:
                is_left = False
            else:
                is_total = self._grey_ect[node] == self._ect[left] + self._grey_total[right]
                is_left = not is_total
            node = left if is_left else right
        return self.tasks[node - self._first_leaf]

    def _update(self, node: int, task: TaskBounds, colour: LeafColour) -> None:
        total, ect, grey_total, grey_ect = self._total, self._ect, self._grey_total, self._grey_ect
        total[node], ect[node] = (task.duration, task.ect) if colour is WHITE else (0, NEVER)
        grey_total[node], grey_ect[node] = (
            (0, NEVER) if colour is OUT else (task.duration, task.ect)
        )
        while node := node >> 1:
            left, right = 2 * node, 2 * node + 1
            total[node] = total[left] + total[right]
            ect[node] = max(ect[right], ect[left] + total[right])
            grey_total[node] = max(grey_total[left] + total[right], total[left] + grey_total[right])
            grey_ect[node] = max(
                grey_ect[right], ect[left] + grey_total[right], grey_ect[left] + total[right]
            )
