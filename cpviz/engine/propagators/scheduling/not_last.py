"""Not-last: a task that cannot wait for all of a set must end before one of that set starts."""

from collections import deque
from collections.abc import Iterator

from cpviz.engine.propagators.scheduling.machine_rule import MachineRule, Push
from cpviz.engine.propagators.scheduling.theta_tree import TaskBounds, ThetaTree, by_lct, by_lst
from cpviz.trace.records.notes import CannotBeFirst, CannotBeLast


class NotLast(MachineRule):
    """Theta holds the tasks that must start before the latest end of the one in turn."""

    notes = (CannotBeLast, CannotBeFirst)

    def pushes(self, tasks: list[TaskBounds]) -> Iterator[Push]:
        tree, waiting = ThetaTree(tasks, self.on_change), deque(sorted(tasks, key=by_lst))
        for task in sorted(tasks, key=by_lct):
            while waiting and waiting[0].lst < task.lct:
                tree.insert(waiting.popleft())
            tree.remove(task)
            if tree.ect > task.lst:
                others = tree.critical()
                latest = max(other.lst for other in others)
                yield Push(task, task.est, latest, others, (others[0].est, tree.ect))
            tree.insert(task)
