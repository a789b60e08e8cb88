"""Vilím's trees, which tell in logarithmic time how early a changing set of tasks can be done.

The leaves are the tasks by earliest start. Node 1 is the root, and node n has the children 2n and
2n + 1. Each node knows the total duration and the earliest completion time (ECT) of its leaves.
"""

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import NamedTuple

from cpviz.trace.tables import GREY, OUT, WHITE

NEVER = -(10**30)


class TaskBounds(NamedTuple):
    """A task's numbers for one run of a rule. `leaf` is its rank by earliest start."""

    leaf: int
    task: int
    est: int
    lct: int
    duration: int
    ect: int
    lst: int


by_ect, by_lst, by_lct = map(attrgetter, ("ect", "lst", "lct"))


class ThetaTree:
    def __init__(
        self, jobs: Sequence[TaskBounds], show: Callable[[list[int], TaskBounds], None] | None
    ) -> None:
        self.jobs = jobs
        self.colours = [OUT] * len(jobs)
        self._show = show
        self._first_leaf = 1 << max(0, len(jobs) - 1).bit_length()
        self._total = [0] * (2 * self._first_leaf)
        self._ect = [NEVER] * (2 * self._first_leaf)

    @property
    def ect(self) -> int:
        return self._ect[1]

    def insert(self, job: TaskBounds) -> None:
        self._paint(job, WHITE)

    def remove(self, job: TaskBounds) -> None:
        self._paint(job, OUT)

    def critical(self) -> list[TaskBounds]:
        """The white tasks that make the ECT what it is: all from some earliest start on."""
        found, work = [], 0
        for job in reversed(self.jobs):
            if self.colours[job.leaf] == WHITE:
                found.append(job)
                if job.est + (work := work + job.duration) == self.ect:
                    break
        return found[::-1]

    def _paint(self, job: TaskBounds, colour: int) -> None:
        if self.colours[job.leaf] != colour:
            self.colours[job.leaf] = colour
            self._update(self._first_leaf + job.leaf, job, colour)
            if self._show:
                self._show(self.colours, job)

    def _update(self, node: int, job: TaskBounds, colour: int) -> None:
        total, ect = self._total, self._ect
        total[node], ect[node] = (job.duration, job.ect) if colour == WHITE else (0, NEVER)
        while node := node >> 1:
            left, right = 2 * node, 2 * node + 1
            total[node] = total[left] + total[right]
            ect[node] = max(ect[right], ect[left] + total[right])


class ThetaLambdaTree(ThetaTree):
    """Also knows the greatest ECT that adding one grey task could bring, and which task does."""

    def __init__(
        self, jobs: Sequence[TaskBounds], show: Callable[[list[int], TaskBounds], None] | None
    ) -> None:
        super().__init__(jobs, show)
        self._grey_total, self._grey_ect = self._total.copy(), self._ect.copy()

    @property
    def grey_ect(self) -> int:
        return self._grey_ect[1]

    def make_grey(self, job: TaskBounds) -> None:
        self._paint(job, GREY)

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
        return self.jobs[node - self._first_leaf]

    def _update(self, node: int, job: TaskBounds, colour: int) -> None:
        total, ect, grey_total, grey_ect = self._total, self._ect, self._grey_total, self._grey_ect
        total[node], ect[node] = (job.duration, job.ect) if colour == WHITE else (0, NEVER)
        grey_total[node], grey_ect[node] = (0, NEVER) if colour == OUT else (job.duration, job.ect)
        while node := node >> 1:
            left, right = 2 * node, 2 * node + 1
            total[node] = total[left] + total[right]
            ect[node] = max(ect[right], ect[left] + total[right])
            grey_total[node] = max(grey_total[left] + total[right], total[left] + grey_total[right])
            grey_ect[node] = max(
                grey_ect[right], ect[left] + grey_total[right], grey_ect[left] + total[right]
            )
