"""Lays out the chart: task rows on top, resources under them, and one time axis for both."""

from cpviz.figures.common.excerpt import NOTE_HEIGHT, Excerpt, excerpt, some_of
from cpviz.figures.common.fitting import widest
from cpviz.figures.common.sizes import bounded
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import TWO_LINES
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.keys import BOUND, legend_entries, legend_of
from cpviz.figures.gantt.resources import ResourceLanes, numbers_width
from cpviz.figures.gantt.rows import ChartRow, rows_by
from cpviz.figures.gantt.rule_explanation import RuleExplanation, explanations
from cpviz.figures.gantt.tasks import TaskRows
from cpviz.figures.gantt.windows import time_range, window
from cpviz.model.analysis.schedule import Resource
from cpviz.replay.meaning.propagation import CallFails
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import Replay, ReplayState

_AXIS, _GAP, _RIGHT = 22, 6, 14
_LOWEST_ROW, _EASY_ROW, _HIGHEST_ROW = 13, 24, 66
# The height of a lane, in task rows.
_MACHINE_LANE, _PROFILE_LANE = 1.4, 3.6
# The most that the names take, as a share of the width.
_NAMES_SHARE = 0.33


def room(replay: Replay) -> Room:
    schedule = replay.schedule
    rows = len(schedule.tasks) + sum(map(_lane_height, schedule.resources))
    fixed = _AXIS + _GAP + TWO_LINES
    # A large chart keeps enough rows beside its lanes, and a small one has room for its sums.
    least = Size(400, max(196, min(fixed + rows * (_LOWEST_ROW + 1), 260 if rows < 16 else 290)))
    row = 36 if rows < 8 else _EASY_ROW if rows < 20 else _LOWEST_ROW + 2
    return bounded(least, Size(560 if rows < 20 else 760, fixed + rows * row))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    schedule = state.replay.schedule
    windows = [window(state, task) for task in schedule.tasks]
    width = view_options.width or 860
    rules = explanations(state)
    # Of several rules in one call, the caption gives the first, or the last if that has failed.
    has_failed = isinstance(step_of(state), CallFails | NodeFails)
    told = rules[-1 if has_failed else 0] if rules else None
    packed = told.packed if told else None
    entries = legend_entries(state, packed is not None)
    fixed = _AXIS + _GAP + legend_of(entries, width, view_options).height
    chart_rows = rows_by(view_options.rows_by, schedule)
    # Machines that have rows need no lanes as well.
    resources = [
        r for r in schedule.resources if not (r.is_machine and view_options.rows_by == "machine")
    ]
    row, lane_room = _heights(view_options, len(chart_rows), resources, fixed)
    in_focus = _in_focus(state, chart_rows, told)
    part = excerpt(view_options, len(chart_rows), row, fixed + lane_room, in_focus)
    top = Box(0, _AXIS, width, len(part.numbers) * row)
    figure = Figure(width, view_options.height or fixed + lane_room + top.height)
    under = Box(0, top.bottom + (NOTE_HEIGHT + 2 if part.note() else _GAP), width, lane_room)
    names = widest([line.name for line in chart_rows] + [r.name for r in resources], 1, True)
    some_lanes = _some_lanes(state, resources, lane_room)
    resources = [resources[number] for number in some_lanes.numbers]
    if note := some_lanes.note("resource"):
        under = under._replace(height=max(1, lane_room - NOTE_HEIGHT))
        figure.text(width - 10, under.bottom + 8, note, text.SMALLEST, Role.MUTED, "end")

    size = min(max(13.0, row * 0.36), 17.0, row * 0.92, width * _NAMES_SHARE / max(names, 1))
    size = max(size, text.SMALLEST)
    left = 14 + min(width * _NAMES_SHARE, names * size) + numbers_width(resources)
    low, high = time_range(state, windows, view_options.spoilers)
    if packed:
        # Cut off at the end of the axis, too much work would seem to fit.
        low, high = min(low, packed.begin), max(high, packed.begin + packed.work)
    time = Scale(low, high, left, width - _RIGHT).zoomed(view_options.span)
    bands = [top, under] if part.note() else [top._replace(height=under.bottom - top.y)]
    if not resources:
        bands = [top]

    _draw_axis(figure, time, bands)
    for begin, end in {rule.stretch for rule in rules if rule.stretch}:
        start, stop = time.clamped(begin), time.clamped(end)
        for band in bands:
            figure.rect(
                band._replace(x=start, width=stop - start), Style(Role.CHANGED, opacity=0.2)
            )
    TaskRows(figure, state, view_options, time, windows, rules).draw(
        top, [chart_rows[n] for n in part.numbers], size
    )
    part.draw(figure, top.y, row)
    lanes = ResourceLanes(figure, state, view_options, time, windows, size)
    shares = list(map(_lane_height, resources))
    if under.height < sum(shares) * _LOWEST_ROW:
        shares = list(map(_lowest_lane, resources))
    lanes.draw(under, resources, shares, told)
    bound = state.bound if schedule.has_makespan and not state.is_solution else None
    if bound is not None and time.low <= bound <= time.high:
        for band in bands:
            figure.line([(time(bound), band.y), (time(bound), band.bottom)], BOUND)
    _raise_text(figure)
    legend_of(entries, width, view_options, figure).draw(figure)
    return figure


def _lane_height(resource: Resource) -> float:
    return _MACHINE_LANE if resource.is_machine else _PROFILE_LANE


def _lowest_lane(resource: Resource) -> float:
    """In pixels. Where even that is too much, some lanes are left out."""
    return _LOWEST_ROW if resource.is_machine else 2 * _LOWEST_ROW


def _heights(
    view_options: ViewOptions, row_count: int, resources: list[Resource], fixed: float
) -> tuple[float, float]:
    """That of one row, and that of all the lanes together."""
    lanes = sum(map(_lane_height, resources))
    units = row_count + lanes
    row = view_options.row_height(units, fixed, usual=max(16, min(30, 600 / units)))
    if row >= _LOWEST_ROW:
        return min(row, _HIGHEST_ROW), lanes * min(row, _HIGHEST_ROW)
    free, lowest = view_options.height - fixed, sum(map(_lowest_lane, resources))
    if (left_over := free - row_count * _LOWEST_ROW) >= lowest:
        return _LOWEST_ROW, left_over
    # The rows have to scroll.
    most = min(lanes * _LOWEST_ROW, free * 0.62, free - NOTE_HEIGHT - 2 * _LOWEST_ROW)
    return _LOWEST_ROW, max(0, min(max(lowest, free * 0.35), most))


def _some_lanes(state: ReplayState, resources: list[Resource], room: float) -> Excerpt:
    """Those that have room, with the one that is at work among them."""
    heights = list(map(_lowest_lane, resources))
    if sum(heights) <= room + 1e-6:
        return Excerpt(range(len(resources)), len(resources))
    at_work = [n for n, r in enumerate(resources) if r.constraint == step_of(state).constraint]
    return some_of(len(resources), int((room - NOTE_HEIGHT) / max(heights)), at_work)


def _in_focus(state: ReplayState, rows: list[ChartRow], rule: RuleExplanation | None) -> list[int]:
    """The rows that the step is about: first that of the task last changed."""
    changes = state.step_changes or state.node_changes[:1]
    variables = [change.variable for change in changes[-1:]]
    if rule:
        variables += [*rule.reasons] if rule.pushed is None else [rule.pushed, *rule.reasons]
    variables += [*state.checked_values, *(change.variable for change in changes)]
    task_of = state.replay.schedule.task_of
    row_of = {task: n for n, row in reversed(list(enumerate(rows))) for task in row.tasks}
    return [row_of[task_of[x]] for x in variables if x in task_of]


def _draw_axis(figure: Figure, time: Scale, bands: list[Box]) -> None:
    label = widest([str(int(time.low)), str(int(time.high))])
    ticks = time.ticks(label + 16)
    places = [time(tick) for tick in ticks]
    lines = [(x, band.y - 2, x, band.bottom) for band in bands for x in places]
    figure.strokes(lines, Style(stroke=Role.RULE))
    for tick, place in zip(ticks, places, strict=True):
        if place + text.width(str(tick), text.SMALLEST) / 2 <= figure.width:
            figure.text(place, 11, str(tick), text.SMALLEST, Role.MUTED, "middle")


def _raise_text(figure: Figure) -> None:
    """No line or arrow then runs over a label, and text in one go is quicker to paint."""
    figure.shapes.sort(key=lambda shape: isinstance(shape, Text))
