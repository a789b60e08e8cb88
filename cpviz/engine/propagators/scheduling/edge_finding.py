"""Edge finding: a task that does not fit into the window of a set must come after all of it."""

from collections.abc import Iterator

from cpviz.engine.propagators.scheduling.machine_rule import MachineRule, Push
from cpviz.engine.propagators.scheduling.theta_tree import (
    WHITE,
    TaskBounds,
    ThetaLambdaTree,
    by_lct,
)
from cpviz.trace.records.notes import EdgeAfter, EdgeBefore


class EdgeFinding(MachineRule):
    """Tasks turn grey by falling latest end. A grey one that overloads Theta comes after it."""

    notes = (EdgeAfter, EdgeBefore)

    def pushes(self, tasks: list[TaskBounds]) -> Iterator[Push]:
        tree = ThetaLambdaTree(tasks, self.on_change)
        for task in tasks:
            tree.insert(task)
        for last in sorted(tasks, key=by_lct, reverse=True):
            self.fail_on_overload(tree, last.lct)
            while tree.grey_ect > last.lct:
                task = tree.responsible()
                if tree.ect > task.est:
                    yield _push(tree, task, last.lct)
                tree.remove(task)
            tree.make_grey(last)


def _push(tree: ThetaLambdaTree, task: TaskBounds, lct: int) -> Push:
    """The tasks that give the ECT, and enough earlier ones to overflow with `task` among them."""
    others = tree.critical()
    earlier = [other for other in tree.tasks[: others[0].leaf] if tree.colours[other.leaf] is WHITE]
    work = task.duration + sum(other.duration for other in others)
    while (begin := min(others[0].est, task.est)) + work <= lct:
        others.insert(0, earlier.pop())
        work += others[0].duration
    return Push(task, tree.ect, task.lct, others, (begin, lct))
