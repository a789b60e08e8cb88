"""Overload checking: the tasks that must end by some time cannot all be done by then."""

from collections.abc import Iterator

from cpviz.engine.propagators.scheduling.machine_rule import MachineRule, Push
from cpviz.engine.propagators.scheduling.theta_tree import TaskBounds, ThetaTree, by_lct
from cpviz.trace import rules


class OverloadCheck(MachineRule):
    # The mirror would find nothing new.
    names = (rules.MACHINE_OVERLOAD,)

    def pushes(self, jobs: list[TaskBounds]) -> Iterator[Push]:
        tree = ThetaTree(jobs, self.show)
        for job in sorted(jobs, key=by_lct):
            tree.insert(job)
            self.fail_on_overload(tree, job.lct)
        return iter(())
