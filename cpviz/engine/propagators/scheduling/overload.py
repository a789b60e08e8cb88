"""Overload checking: the tasks that must end by some time cannot all be done by then."""

from cpviz.engine.propagators.scheduling.machine_rule import MachineRule
from cpviz.engine.propagators.scheduling.theta_tree import ThetaTree, by_lct


class OverloadCheck(MachineRule):
    """It only fails, and moves no bound. The mirror would find nothing new."""

    def propagate(self) -> None:
        tasks = self.read_bounds(is_mirrored=False)
        tree = ThetaTree(tasks, self.on_change)
        for task in sorted(tasks, key=by_lct):
            tree.insert(task)
            self.fail_on_overload(tree, task.lct)
