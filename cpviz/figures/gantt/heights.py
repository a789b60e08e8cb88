"""Shares the chart's height out among the overview, the rows and the lanes.

No part of it depends on the step, except which lane is the enlarged one.
"""

from typing import NamedTuple

from cpviz.figures.common.excerpt import NOTE_HEIGHT
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.analysis.schedule import Resource

LOWEST_ROW, _HIGHEST_ROW = 13, 66
# Where only some rows have room, they are a little higher, for the notes in them.
CLOSE_UP_ROW, _FEWEST_CLOSE_UP_ROWS = 16, 4
THINNEST_ROW, _THIN_ROW, OVERVIEW_GAP = 1.0, 4.0, 7
_OVERVIEW_SHARE = 0.42


class LaneHeights(NamedTuple):
    """Of one kind of lane: in task rows while room is plenty, and in pixels when it is enlarged."""

    rows: float
    least: float
    easy: float
    most: float


_MACHINE, _PROFILE = LaneHeights(1.4, 30, 34, 44), LaneHeights(3.6, 44, 72, 130)


class ChartHeights(NamedTuple):
    """In pixels. `overview` is 0 if there is none, and `lanes` is for all of them together."""

    overview: float
    row: float
    lanes: float


def lane_heights(resource: Resource) -> LaneHeights:
    return _MACHINE if resource.is_machine else _PROFILE


def chart_heights(
    view_options: ViewOptions, row_count: int, resources: list[Resource], fixed: float
) -> ChartHeights:
    """`fixed` is what the axis and the legend take."""
    kinds = [lane_heights(resource) for resource in resources]
    lanes = sum(kind.rows for kind in kinds)
    units = row_count + lanes
    row = min(view_options.row_height(units, fixed, max(16, min(30, 600 / units))), _HIGHEST_ROW)
    strips = LOWEST_ROW * max(0, len(kinds) - 1)
    least = strips + max((kind.least for kind in kinds), default=0)
    if not view_options.height:
        return ChartHeights(0, row, max(lanes * row, least))
    free = view_options.height - fixed
    if row >= LOWEST_ROW and lanes * row >= least:
        return ChartHeights(0, row, lanes * row)
    if free - row_count * LOWEST_ROW >= least:
        lane_room = min(max(least, lanes * LOWEST_ROW), free - row_count * LOWEST_ROW)
        return ChartHeights(0, min((free - lane_room) / row_count, _HIGHEST_ROW), lane_room)
    easy = strips + max((kind.easy for kind in kinds), default=0)
    lane_room = min(max(least, min(easy, free * 0.36)), free * 0.5)
    lane_room = max(0, min(lane_room, free - NOTE_HEIGHT - 2 * LOWEST_ROW))
    rest = free - lane_room - NOTE_HEIGHT - OVERVIEW_GAP
    overview = min(row_count * _THIN_ROW, rest * _OVERVIEW_SHARE)
    count = int((rest - overview) / CLOSE_UP_ROW + 0.5)
    overview = rest - count * CLOSE_UP_ROW
    if count < _FEWEST_CLOSE_UP_ROWS or overview < row_count * THINNEST_ROW:
        return ChartHeights(0, LOWEST_ROW, lane_room)
    return ChartHeights(overview, CLOSE_UP_ROW, lane_room)


def shared_among_lanes(
    room: float, resources: list[Resource], enlarged: Resource | None
) -> list[float]:
    """Where lanes are low, the one that the step is about takes room from the others."""
    shares = [lane_heights(resource).rows for resource in resources]
    usual = [room * share / sum(shares) for share in shares]
    place = next((n for n, resource in enumerate(resources) if resource is enlarged), None)
    if min(usual, default=LOWEST_ROW) < LOWEST_ROW:
        usual = [room / len(resources)] * len(resources)
    if place is None or len(resources) == 1:
        return usual
    kind = lane_heights(resources[place])
    if usual[place] >= (kind.most if resources[place].is_machine else kind.easy):
        return usual
    own = min(kind.most, room - LOWEST_ROW * (len(resources) - 1))
    own = max(own, usual[place])
    others = (room - own) / (len(resources) - 1)
    return [own if number == place else others for number in range(len(resources))]
