"""The chains of tasks up to the end of a schedule, each waiting for the one before it to end."""

from cpviz.model.expressions import reach
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.time_window import TimeWindow, soonest_way, task_presences


def critical_tasks(state: ReplayState, windows: list[TimeWindow]) -> set[int]:
    """Those on any of the longest chains. Marking just one would give the others slack."""
    present = _present(state)
    tasks = [task for task in sorted(present) if windows[task].duration]
    tasks.sort(key=lambda task: windows[task].earliest_start)
    waits_for = _waits(state, windows)
    # For each task: when the longest chain up to it begins.
    begins: dict[int, int] = {}
    for task in tasks:
        earlier = (begins[other] for other in waits_for[task] & begins.keys())
        begins[task] = min(earlier, default=windows[task].earliest_start)
    end = max((windows[task].earliest_end for task in present), default=0)
    last = [task for task in tasks if windows[task].earliest_end == end]
    first = min((begins[task] for task in last), default=None)
    critical = {task for task in last if begins[task] == first}
    for task in reversed(tasks):
        if task in critical:
            critical |= {other for other in waits_for[task] if begins.get(other) == first}
    return critical


def _present(state: ReplayState) -> set[int]:
    return {task for task, each in enumerate(task_presences(state)) if each is Presence.PRESENT}


def _waits(state: ReplayState, windows: list[TimeWindow]) -> list[set[int]]:
    """For each task: those that end just as it starts, and could not run on beside it."""
    schedule = state.replay.schedule
    waits_for: list[set[int]] = [set() for _ in windows]
    present = _present(state)
    for _, *pair in schedule.precedences:
        before, after = (soonest_way(state, task) for task in pair)
        if windows[before].earliest_end == windows[after].earliest_start:
            waits_for[after].add(before)
    for resource in schedule.resources:
        _, capacity = reach(resource.capacity, state.range_of)
        demands = [(task, demand) for task, demand in resource.demands if task in present]
        uses = [(t, windows[t], reach(demand, state.range_of)[0]) for t, demand in demands]
        for task, window, demand in uses:
            now = window.earliest_start
            load = sum(d for _, w, d in uses if w.earliest_start <= now < w.earliest_end)
            if demand:
                waits_for[task] |= {
                    t for t, w, d in uses if w.earliest_end == now and load + d > capacity
                }
    return waits_for
