"""A chain of tasks up to the end of a schedule, each starting just as the one before it ends."""

from cpviz.figures.gantt.windows import Window
from cpviz.model.analysis.schedule import Schedule


def critical_path(schedule: Schedule, windows: list[Window]) -> list[int]:
    """Each link is a precedence or a shared resource. The chain reaches as far back as any."""
    blockers: list[set[int]] = [set() for _ in windows]
    for _, before, after in schedule.precedences:
        blockers[after].add(before)
    for resource in schedule.resources:
        users = {task for task, _ in resource.demands}
        for task in users:
            blockers[task] |= users
    chains: dict[int, list[int]] = {}

    def begins(chain: list[int]) -> int:
        return windows[chain[0]].earliest_start

    for task in sorted(range(len(windows)), key=lambda task: windows[task].earliest_start):
        if windows[task].duration:
            start = windows[task].earliest_start
            touching = [
                chains[t]
                for t in sorted(blockers[task] & chains.keys())
                if windows[t].earliest_end == start
            ]
            chains[task] = [*min(touching, key=begins, default=[]), task]
    end = max(window.earliest_end for window in windows)
    return min(
        (c for t, c in chains.items() if windows[t].earliest_end == end), key=begins, default=[]
    )
