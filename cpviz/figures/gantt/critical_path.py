"""A chain of tasks up to the end of a schedule, each starting just as the one before it ends."""

from cpviz.figures.gantt.windows import TimeWindow
from cpviz.model.analysis.schedule import Schedule


def critical_path(schedule: Schedule, windows: list[TimeWindow]) -> list[int]:
    """Each link is a precedence or a shared resource. Of such chains, the one starting first."""
    may_wait_for: list[set[int]] = [set() for _ in windows]
    for _, before, after in schedule.precedences:
        may_wait_for[after].add(before)
    for resource in schedule.resources:
        users = {task for task, _ in resource.demands}
        for task in users:
            may_wait_for[task] |= users
    chains: dict[int, list[int]] = {}

    def begins(chain: list[int]) -> int:
        return windows[chain[0]].earliest_start

    for task in sorted(range(len(windows)), key=lambda task: windows[task].earliest_start):
        if windows[task].duration:
            start = windows[task].earliest_start
            touching = [
                chains[t]
                for t in sorted(may_wait_for[task] & chains.keys())
                if windows[t].earliest_end == start
            ]
            chains[task] = [*min(touching, key=begins, default=[]), task]
    end = max(window.earliest_end for window in windows)
    return min(
        (c for t, c in chains.items() if windows[t].earliest_end == end), key=begins, default=[]
    )
