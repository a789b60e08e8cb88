"""What is to be named for a push: a rule, or the bound that other tasks have passed on."""

from collections.abc import Sequence

from cpviz.model.domain import Domain
from cpviz.replay.state.levels import DomainChange
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.windows.pushes import WindowPush, WindowSide, explained
from cpviz.replay.windows.time_window import ranges_in, window_of
from cpviz.trace import codes
from cpviz.trace.records import notes

_RULE_NAMES: list[tuple[tuple[type[notes.Rule], ...], str]] = [
    ((notes.TimeTablePush, notes.EndsBeforeStretch), "time-tabling"),
    ((notes.PairOrder, notes.NoOrder), "the pairwise rule"),
    ((notes.DetectablyAfter, notes.DetectablyBefore), "detectable precedences"),
    ((notes.CannotBeLast,), "not-last"),
    ((notes.CannotBeFirst,), "not-first"),
    ((notes.EdgeAfter, notes.EdgeBefore), "edge finding"),
]


def rule_name(rule: notes.Rule | None) -> str:
    """As it reads after "by". Empty for a rule that has no name in the field."""
    return next((name for kinds, name in _RULE_NAMES if isinstance(rule, kinds)), "")


def bound_passed_on(
    state: ReplayState, push: WindowPush, domains: Sequence[Domain], changes: Sequence[DomainChange]
) -> int | None:
    """The bound, if it has set this end in this node, through tasks that each follow the last.

    `domains` are those just before the push, and `changes` are those of its node.
    """
    if not _is_before_one_task(push) or all(c.cause != codes.BY_BOUND for c in changes):
        return None
    replay, domains = state.replay, list(domains)
    ranges, (follower,) = ranges_in(domains), push.blockers
    for position, variable, cause, before, _ in reversed(changes):
        if position >= push.position:
            continue
        task = replay.schedule.tasks[follower]
        if all(x.index != variable for x in task.start.variables):
            domains[variable] = before
            continue
        now = window_of(replay, task, ranges).latest_end
        domains[variable] = before
        if (was := window_of(replay, task, ranges).latest_end) != now:
            earlier = WindowPush(position, follower, WindowSide.END, was, now, cause)
            earlier = explained(state, earlier, domains)
            if not _is_before_one_task(earlier):
                return earlier.bound
            (follower,) = earlier.blockers
    return None


def _is_before_one_task(push: WindowPush) -> bool:
    is_a_pair = push.is_by_an_order or isinstance(push.rule, notes.PairOrder)
    return push.side is WindowSide.END and is_a_pair and len(push.blockers) == 1
