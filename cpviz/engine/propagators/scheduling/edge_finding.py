"""Edge finding: a task that does not fit into the window of a set must come after all of it."""

from collections.abc import Iterator

from cpviz.engine.propagators.scheduling.machine_rule import MachineRule, Push
from cpviz.engine.propagators.scheduling.theta_tree import TaskBounds, ThetaLambdaTree, by_lct
from cpviz.trace import rules
from cpviz.trace.tables import WHITE


class EdgeFinding(MachineRule):
    names = (rules.EDGE_AFTER, rules.EDGE_BEFORE)

    def pushes(self, jobs: list[TaskBounds]) -> Iterator[Push]:
        tree = ThetaLambdaTree(jobs, self.show)
        for job in jobs:
            tree.insert(job)
        for last in sorted(jobs, key=by_lct, reverse=True):
            self.fail_on_overload(tree, last.lct)
            while tree.grey_ect > last.lct:
                job = tree.responsible()
                if tree.ect > job.est:
                    yield _push(tree, job, last.lct)
                tree.remove(job)
            tree.make_grey(last)


def _push(tree: ThetaLambdaTree, job: TaskBounds, lct: int) -> Push:
    """The tasks that give the ECT, and enough earlier ones to overflow with `job` among them."""
    others = tree.critical()
    earlier = [other for other in tree.jobs[: others[0].leaf] if tree.colours[other.leaf] == WHITE]
    work = job.duration + sum(other.duration for other in others)
    while (begin := min(others[0].est, job.est)) + work <= lct:
        others.insert(0, earlier.pop())
        work += others[0].duration
    return Push(job, tree.ect, job.lct, others, (begin, lct))
