"""Not-last: a task that cannot wait for all of a set must end before one of that set starts."""

from collections import deque
from collections.abc import Iterator

from cpviz.engine.propagators.scheduling.machine_rule import MachineRule, Push
from cpviz.engine.propagators.scheduling.theta_tree import TaskBounds, ThetaTree, by_lct, by_lst
from cpviz.trace import rules


class NotLast(MachineRule):
    names = (rules.NOT_LAST, rules.NOT_FIRST)

    def pushes(self, jobs: list[TaskBounds]) -> Iterator[Push]:
        tree, waiting = ThetaTree(jobs, self.show), deque(sorted(jobs, key=by_lst))
        for job in sorted(jobs, key=by_lct):
            while waiting and waiting[0].lst < job.lct:
                tree.insert(waiting.popleft())
            tree.remove(job)
            if tree.ect > job.lst:
                others = tree.critical()
                latest = max(other.lst for other in others)
                yield Push(job, job.est, latest, others, (others[0].est, tree.ect))
            tree.insert(job)
