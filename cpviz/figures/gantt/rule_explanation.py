"""The reasoning of a scheduling rule, as far as a chart can show it."""

from typing import NamedTuple

from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.meaning.theta import ThetaCallEnds, ThetaTreeChanges
from cpviz.replay.meaning.wording.scheduling import edge_overflow, tasks_of
from cpviz.replay.names import Names
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.windows.index import ScheduleIndex
from cpviz.replay.windows.schedule_step import schedule_step
from cpviz.trace.records import notes


class RuleExplanation(NamedTuple):
    """The tasks that a rule has used, the one that it moves, and the stretch of time at stake."""

    # Start variables: of the tasks that give the reason, and of the task that has to move.
    reasons: tuple[int, ...]
    pushed: int | None = None
    stretch: tuple[int, int] | None = None
    # Tasks that the argument lays end to end on their machine.
    packed: notes.TaskSet | None = None
    # Whether they are laid as late as they can be, and not as early.
    is_packed_late: bool = False
    # The constraint whose rule it is.
    cause: int | None = None
    # The push of a time-table: its task is tried on top of the profile.
    misfit: notes.TimeTablePush | None = None

    def tasks(self, index: ScheduleIndex) -> list[int]:
        """By their numbers in the schedule, the pushed one first."""
        pushed = () if self.pushed is None else (self.pushed,)
        return index.tasks_on(self.cause, (*pushed, *self.reasons))


def explanations(state: ReplayState) -> list[RuleExplanation]:
    """Of the scheduling rules that have fired in this step.

    Of a whole node that survives, it is only the first push on the resource that is enlarged.
    """
    step = schedule_step(state)
    if step.ends_a_node and not isinstance(step.step, NodeFails):
        cause = step.resource.constraint if step.resource else None
        rules = (push.rule for push in step.pushes if push.cause == cause)
        found = (_explanation(rule, state.names) for rule in rules)
        # A packing would hide the order on the machine.
        return [rule._replace(packed=None, cause=cause) for rule in found if rule][:1]
    return [rule._replace(cause=step.step.constraint) for rule in _of_a_call(state)]


def _of_a_call(state: ReplayState) -> list[RuleExplanation]:
    if isinstance(step := step_of(state), ThetaTreeChanges):
        if not (tasks := step.overflow or step.overload or step.packed):
            return []
        if tasks.tasks == (step.suspect,):
            return [RuleExplanation(tasks.tasks)]
        return [RuleExplanation(tasks.tasks, None, tasks[:2], tasks, step.is_backwards)]
    if isinstance(step, ThetaCallEnds):
        return []
    found = (_explanation(note.rule, state.names) for note in state.notes)
    return [explanation for explanation in found if explanation]


def _explanation(rule: notes.Rule | None, names: Names) -> RuleExplanation | None:
    match rule:
        case notes.TimeTablePush(stretch=stretch):
            return RuleExplanation(rule.users, rule.task, (stretch.begin, stretch.end), misfit=rule)
        case notes.ProfileOverload(stretch=stretch):
            return RuleExplanation(rule.users, stretch=(stretch.begin, stretch.end))
        case notes.MustFollow():
            return RuleExplanation((rule.first,), pushed=rule.second)
        case notes.MustLead():
            return RuleExplanation((rule.second,), pushed=rule.first)
        case notes.EdgeAfter(task_set=others) | notes.EdgeBefore(task_set=others):
            window = others.begin, others.end
            return RuleExplanation(others.tasks, rule.task, window, edge_overflow(names, rule))
        case notes.SetRule(task_set=others):
            is_late = isinstance(rule, notes.DetectablyBefore | notes.CannotBeFirst)
            return RuleExplanation(others.tasks, rule.task, others[:2], others, is_late)
        case notes.MachineOverload(task_set=others):
            return RuleExplanation(others.tasks, stretch=(others.begin, others.end), packed=others)
        case notes.NoOrder():
            return RuleExplanation((rule.one, rule.other))
        case notes.CapacityForProfile() | notes.DemandAtMost() | notes.EndsBeforeStretch():
            return RuleExplanation(tasks_of(rule), stretch=(rule.stretch.begin, rule.stretch.end))
    return RuleExplanation(tasks_of(rule)) if rule and tasks_of(rule) else None
