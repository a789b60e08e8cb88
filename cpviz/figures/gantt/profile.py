"""The load on a resource: the mandatory parts of its tasks, stacked."""

from itertools import pairwise
from typing import NamedTuple

from cpviz.model.analysis.schedule import Resource
from cpviz.model.expressions import reach
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.time_window import TimeWindow, task_presences


class ProfileBlock(NamedTuple):
    """A rectangle of a profile: from `begin` up to `end`, `task` adds `demand` on top of `base`."""

    task: int
    begin: int
    end: int
    base: int
    demand: int


def stack(state: ReplayState, resource: Resource, windows: list[TimeWindow]) -> list[ProfileBlock]:
    """Tasks that start earlier lie lower, so a task is only cut where one under it ends."""
    parts = _mandatory_parts(state, resource, windows)
    times = sorted({time for part in parts for time in (part.begin, part.end)})
    blocks: list[ProfileBlock] = []
    # By task and base: the places in `blocks` of those that reach up to the current time.
    growing: dict[tuple[int, int], int] = {}
    for begin, end in pairwise(times):
        base, still_growing = 0, {}
        for part in parts:
            if part.begin <= begin < part.end:
                at = growing.get((part.task, base))
                if at is None:
                    at = len(blocks)
                    blocks.append(ProfileBlock(part.task, begin, end, base, part.demand))
                else:
                    blocks[at] = blocks[at]._replace(end=end)
                still_growing[part.task, base] = at
                base += part.demand
        growing = still_growing
    return blocks


def _mandatory_parts(
    state: ReplayState, resource: Resource, windows: list[TimeWindow]
) -> list[ProfileBlock]:
    """Not yet stacked. The earliest come first, and of those the longest."""
    parts = []
    for task, demand in resource.demands:
        window = windows[task]
        if window.has_mandatory_part and task_presences(state)[task] is Presence.PRESENT:
            least, _ = reach(demand, state.range_of)
            if least:
                parts.append(ProfileBlock(task, window.latest_start, window.earliest_end, 0, least))
    return sorted(parts, key=lambda part: (part.begin, -part.end, part.task, part.demand))
