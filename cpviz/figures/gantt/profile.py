"""The load on a resource: the mandatory parts of its tasks, stacked."""

from itertools import pairwise
from typing import NamedTuple

from cpviz.figures.gantt.windows import Window
from cpviz.model.analysis.schedule import Resource
from cpviz.model.expressions import reach
from cpviz.replay.state.replay import ReplayState


class Block(NamedTuple):
    task: int
    begin: int
    end: int
    base: int
    demand: int


def stack(state: ReplayState, resource: Resource, windows: list[Window]) -> list[Block]:
    """Tasks that start earlier lie lower, so a task is only cut where one under it ends."""
    parts = sorted(
        (windows[task].latest_start, -windows[task].earliest_end, task, least)
        for task, demand in resource.demands
        if windows[task].has_mandatory_part and (least := reach(demand, state.range_of)[0])
    )
    times = sorted({time for begin, end, _, _ in parts for time in (begin, -end)})
    blocks: list[Block] = []
    growing: dict[tuple[int, int], int] = {}
    for begin, end in pairwise(times):
        base, still_growing = 0, {}
        for first, last, task, demand in parts:
            if first <= begin < -last:
                at = still_growing[task, base] = growing.get((task, base), len(blocks))
                if at == len(blocks):
                    blocks.append(Block(task, begin, end, base, demand))
                blocks[at] = blocks[at]._replace(end=end)
                base += demand
        growing = still_growing
    return blocks
