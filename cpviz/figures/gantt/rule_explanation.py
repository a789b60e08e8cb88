"""The reasoning of a scheduling rule, as far as a chart can show it."""

from typing import NamedTuple

from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import rules


class RuleExplanation(NamedTuple):
    constraint: int
    # Start variables: of the tasks that give the reason, and of the task that has to move.
    reasons: tuple[int, ...]
    pushed: int | None = None
    bound: int | None = None
    stretch: tuple[int, int] | None = None


def arguments(state: ReplayState) -> list[RuleExplanation]:
    found = []
    for note in state.notes:
        rule, numbers = state.names.string(note.a), note.payload
        if rule in (rules.PUSH_LATER, rules.PUSH_EARLIER):
            task, _, bound, begin, end, _, _, *users = numbers
            found.append(RuleExplanation(note.b, tuple(users), task, bound, (begin, end)))
        elif rule == rules.OVERLOAD:
            found.append(RuleExplanation(note.b, numbers[4:], stretch=(numbers[0], numbers[1])))
        elif rule == rules.MUST_FOLLOW:
            found.append(RuleExplanation(note.b, numbers[:1], numbers[1], numbers[4]))
        elif rule == rules.MUST_LEAD:
            found.append(RuleExplanation(note.b, numbers[1:2], numbers[0], numbers[4]))
        elif rule in rules.SET_RULES:
            task, bound, begin, end, _, *others = numbers
            found.append(RuleExplanation(note.b, tuple(others), task, bound, (begin, end)))
        elif rule == rules.MACHINE_OVERLOAD:
            found.append(RuleExplanation(note.b, numbers[3:], stretch=(numbers[0], numbers[1])))
        elif rule == rules.NO_ORDER:
            found.append(RuleExplanation(note.b, numbers))
    return found
