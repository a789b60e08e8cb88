"""The reasoning of a scheduling rule, as far as a chart can show it."""

from typing import NamedTuple

from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records import notes


class RuleExplanation(NamedTuple):
    """The tasks that a rule has used, the one that it moves, and the stretch of time at stake."""

    # Start variables: of the tasks that give the reason, and of the task that has to move.
    reasons: tuple[int, ...]
    pushed: int | None = None
    stretch: tuple[int, int] | None = None


def explanations(state: ReplayState) -> list[RuleExplanation]:
    """Of the scheduling rules that have fired in this step."""
    found = (_explanation(note.rule) for note in state.notes)
    return [explanation for explanation in found if explanation]


def _explanation(rule: notes.Rule | None) -> RuleExplanation | None:
    match rule:
        case notes.TimeTablePush(stretch=stretch):
            return RuleExplanation(rule.users, rule.task, (stretch.begin, stretch.end))
        case notes.ProfileOverload(stretch=stretch):
            return RuleExplanation(rule.users, stretch=(stretch.begin, stretch.end))
        case notes.MustFollow():
            return RuleExplanation((rule.first,), pushed=rule.second)
        case notes.MustLead():
            return RuleExplanation((rule.second,), pushed=rule.first)
        case notes.SetRule(task_set=others):
            return RuleExplanation(others.tasks, rule.task, (others.begin, others.end))
        case notes.MachineOverload(task_set=others):
            return RuleExplanation(others.tasks, stretch=(others.begin, others.end))
        case notes.NoOrder():
            return RuleExplanation((rule.one, rule.other))
    return None
