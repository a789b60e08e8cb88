"""A failure in terms of time: which task would end too late, and by how much."""

from itertools import permutations
from typing import NamedTuple

from cpviz.replay.meaning.failures import BoundMissed, FailedByRule, FailureReason
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.index import ScheduleIndex
from cpviz.replay.windows.time_window import soonest_way, task_presences, task_windows
from cpviz.trace.records import notes
from cpviz.trace.records.events import LowerMax, RaiseMin


class Overrun(NamedTuple):
    """The task cannot end before `end`, and would have to by `limit`."""

    task: int
    end: int
    limit: int
    # The task that has to start by `limit`, if that is what sets it.
    follower: int | None = None


def overruns(state: ReplayState, reason: FailureReason) -> list[Overrun]:
    """At a failure. Empty if it is of another kind, such as too much load."""
    found = _of_a_pair(state, reason) or _of_an_emptied_start(state) or _of_the_end(state, reason)
    return [overrun for overrun in found if overrun.end > overrun.limit]


def _of_a_pair(state: ReplayState, reason: FailureReason) -> list[Overrun]:
    """Two tasks fit in neither order, or not in the one that a precedence asks for."""
    index, windows = state.replay.derived(ScheduleIndex), task_windows(state)
    pairs = [
        (soonest_way(state, before), _latest_way(state, after))
        for _, before, after in index.precedences.get(reason.cause, ())
    ]
    if isinstance(reason, FailedByRule) and isinstance(rule := reason.rule, notes.NoOrder):
        pairs = list(permutations(index.tasks_on(reason.cause, (rule.one, rule.other)), 2))
    found = (Overrun(a, windows[a].earliest_end, windows[b].latest_start, b) for a, b in pairs)
    return [overrun for overrun in dict.fromkeys(found) if overrun.end > overrun.limit]


def _latest_way(state: ReplayState, task: int) -> int:
    presences, ways = task_presences(state), state.replay.schedule.alternatives_of(task)
    left = (way for way in ways if presences[way] is not Presence.ABSENT)
    return max(left, key=lambda way: task_windows(state)[way].latest_start, default=task)


def _of_an_emptied_start(state: ReplayState) -> list[Overrun]:
    schedule = state.replay.schedule
    for change in state.node_changes[-1:]:
        if change.after or change.variable not in schedule.task_of:
            continue
        number = soonest_way(state, schedule.task_of[change.variable])
        start, window = schedule.tasks[number].start, task_windows(state)[number]
        event = state.trace.events.at(change.position)
        if isinstance(event, RaiseMin | LowerMax) and window.duration == window.longest:
            end = int(start.value({change.variable: event.value})) + window.duration
            if end > window.latest_end:
                return [Overrun(number, end, window.latest_end)]
            return [Overrun(number, window.earliest_end, end)]
    return []


def _of_the_end(state: ReplayState, reason: FailureReason) -> list[Overrun]:
    """The task that ends last, past what the makespan may be."""
    schedule, goal = state.replay.schedule, state.names.objective_variable
    windows, presences = task_windows(state), task_presences(state)
    if not schedule.has_makespan:
        return []
    if isinstance(reason, BoundMissed) and reason.best is not None:
        # A task that ends even later is none of those that the objective waits for.
        limit = reason.bound
        tasks = [task for task, window in enumerate(windows) if window.earliest_end <= reason.best]
    elif goal in reason.variables:
        _, limit = state.range_of(state.trace.header.variables[goal])
        tasks = [schedule.task_of[x] for x in reason.variables if x in schedule.task_of]
    else:
        return []
    # An operation with alternatives takes place in some way, but another optional task need not.
    ways = {soonest_way(state, task) for task in tasks}
    sure = [
        task
        for task in sorted(ways)
        if presences[task] is Presence.PRESENT or len(schedule.alternatives_of(task)) > 1
    ]
    sure.sort(key=lambda task: (windows[task].earliest_end, windows[task].duration))
    return [Overrun(task, windows[task].earliest_end, limit) for task in sure[-1:]]
