"""Detectable precedences: a task comes after all those that must start before it can end."""

from collections import deque
from collections.abc import Iterator

from cpviz.engine.propagators.scheduling.machine_rule import MachineRule, Push
from cpviz.engine.propagators.scheduling.theta_tree import TaskBounds, ThetaTree, by_ect, by_lst
from cpviz.trace.records.notes import DetectablyAfter, DetectablyBefore


class DetectablePrecedences(MachineRule):
    """Theta holds the tasks whose latest start is before the earliest end of the one in turn."""

    notes = (DetectablyAfter, DetectablyBefore)

    def pushes(self, tasks: list[TaskBounds]) -> Iterator[Push]:
        tree, waiting = ThetaTree(tasks, self.on_change), deque(sorted(tasks, key=by_lst))
        for task in sorted(tasks, key=by_ect):
            while waiting and waiting[0].lst < task.ect:
                tree.insert(waiting.popleft())
            tree.remove(task)
            if tree.ect > task.est:
                before = tree.critical()
                yield Push(task, tree.ect, task.lct, before, (before[0].est, tree.ect))
            if task.lst < task.ect:
                tree.insert(task)
