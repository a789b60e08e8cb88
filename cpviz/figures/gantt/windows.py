"""Where each task may still lie, and the stretch of time that the chart shows."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from graphlib import CycleError, TopologicalSorter

from cpviz.model.analysis.schedule import Task
from cpviz.model.domain import Range
from cpviz.model.expressions import declared, reach
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.time_window import (
    TimeWindow,
    soonest_way,
    task_presences,
    task_windows,
    window_of,
)
from cpviz.trace.records.events import SolutionFound

# A horizon of more than so many times what the tasks need is loose. The axis then shows less.
_LOOSE, _SHOWN_OF_LOOSE = 2.5, 1.5
# The axis changes only in steps of about this factor, so that it seldom does.
_AXIS_STEP = 1.4


def window(state: ReplayState, task: Task) -> TimeWindow:
    return window_of(state.replay, task, state.range_of)


def time_range(state: ReplayState, spoilers: bool = True, needed: int | None = None) -> Range:
    """It holds each task at its earliest, and the time `needed`. A window may run off its end.

    Without `spoilers`, it does not tell the first makespan before that has been found.
    """
    low, horizon = state.replay.derived(_horizon)
    least = state.replay.derived(_least_length)
    if (makespan := _makespan_to_show(state, low, spoilers)) is not None:
        length = makespan + 1 + (makespan - low) // 20 - low
    else:
        length = round(least * _SHOWN_OF_LOOSE) if horizon - low > least * _LOOSE else horizon - low
    windows, presences = task_windows(state), task_presences(state)
    there = (task for task, presence in enumerate(presences) if presence is not Presence.ABSENT)
    ends = [windows[soonest_way(state, task)].earliest_end for task in there]
    last = max(*ends, low, low if needed is None else needed)
    while low + length < last:
        length = int(length * _AXIS_STEP) + 1
    return low, max(min(low + length, horizon), last, low + 1)


def incumbent_windows(state: ReplayState) -> dict[int, TimeWindow]:
    """Of the tasks that take place in the best solution so far. Empty while there is none."""
    best = state.trace.landmarks.latest_solution(state.position)
    return state.replay.derived(_solution_reader)(best.position) if best else {}


def _solution_reader(replay: Replay) -> Callable[[int], dict[int, TimeWindow]]:
    # A replay of its own, so that the cursor's keeps its path.
    return lru_cache(4)(partial(_read_solution, Replay(replay.trace)))


def _read_solution(replay: Replay, position: int) -> dict[int, TimeWindow]:
    state = replay.at(position)
    tasks = enumerate(zip(task_windows(state), task_presences(state), strict=True))
    return {task: window for task, (window, presence) in tasks if presence is Presence.PRESENT}


def _makespan_to_show(state: ReplayState, low: int, spoilers: bool) -> int | None:
    """That of the first solution, until one is far better. Nothing of interest ends later."""
    landmarks = state.trace.landmarks
    found = landmarks.solutions(state.position)
    if spoilers and not len(found):
        found = landmarks.solutions()[:1]
    if not (state.replay.schedule.has_makespan and len(found)):
        return None
    shown, *later = landmarks.column(SolutionFound, "objective")[found].tolist()
    for makespan in later:
        if (makespan - low) * _AXIS_STEP < shown - low:
            shown = makespan
    return int(shown)


def _declared_windows(replay: Replay) -> list[TimeWindow]:
    return [window_of(replay, task, declared) for task in replay.schedule.tasks]


def _horizon(replay: Replay) -> Range:
    first = replay.derived(_declared_windows)
    return min(w.earliest_start for w in first), max(w.latest_end for w in first)


def _least_length(replay: Replay) -> float:
    """Roughly: the longest chain of precedences, or the work of the busiest resource."""
    schedule, windows = replay.schedule, replay.derived(_declared_windows)
    low, _ = replay.derived(_horizon)
    ways = [schedule.alternatives_of(task) for task in range(len(windows))]
    shortest = [min(windows[way].duration for way in own) for own in ways]
    ends = [w.earliest_start + length for w, length in zip(windows, shortest, strict=True)]
    waits_for: dict[int, list[int]] = {}
    for _, before, after in schedule.precedences:
        waits_for.setdefault(after, []).append(before)
    with suppress(CycleError):
        for task in TopologicalSorter(waits_for).static_order():
            for before in waits_for.get(task, ()):
                ends[task] = max(ends[task], ends[before] + shortest[task])
    loads = [
        sum(shortest[t] * reach(demand, declared)[0] / len(ways[t]) for t, demand in r.demands)
        / max(1, reach(r.capacity, declared)[1])
        for r in schedule.resources
    ]
    # With nothing to tell, the whole horizon is of interest.
    return max([max(ends) - low, *loads]) or math.inf
