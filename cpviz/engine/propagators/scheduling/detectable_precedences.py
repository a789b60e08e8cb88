"""Detectable precedences: a task comes after all those that must start before it can end."""

from collections import deque
from collections.abc import Iterator

from cpviz.engine.propagators.scheduling.machine_rule import MachineRule, Push
from cpviz.engine.propagators.scheduling.theta_tree import TaskBounds, ThetaTree, by_ect, by_lst
from cpviz.trace import rules


class DetectablePrecedences(MachineRule):
    names = (rules.DETECTABLY_AFTER, rules.DETECTABLY_BEFORE)

    def pushes(self, jobs: list[TaskBounds]) -> Iterator[Push]:
        tree, waiting = ThetaTree(jobs, self.show), deque(sorted(jobs, key=by_lst))
        for job in sorted(jobs, key=by_ect):
            while waiting and waiting[0].lst < job.ect:
                tree.insert(waiting.popleft())
            tree.remove(job)
            if tree.ect > job.est:
                before = tree.critical()
                yield Push(job, tree.ect, job.lct, before, (before[0].est, tree.ect))
            if job.lst < job.ect:
                tree.insert(job)
