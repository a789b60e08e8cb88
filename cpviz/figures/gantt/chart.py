"""Lays out the chart: task rows on top, resources under them, and one time axis for both."""

from cpviz.figures.common.sizes import bounded
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, Legend, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.packing import PACKING_KEY
from cpviz.figures.gantt.resources import SETUP, ResourceLanes
from cpviz.figures.gantt.rows import ChartRow, rows_by
from cpviz.figures.gantt.rule_explanation import explanations
from cpviz.figures.gantt.tasks import CRITICAL, KEYS, TaskRows
from cpviz.figures.gantt.windows import time_range, window
from cpviz.replay.meaning.propagation import CallFails
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.rows import ThetaLeaves

_AXIS, _GAP = 22, 8
_LOWEST_ROW, _SCROLLING_ROW, _HIGHEST_ROW = 8.5, 13, 66
# The height of a lane, in task rows.
_MACHINE_LANE, _PROFILE_LANE = 1.4, 3.6
_BOUND = Style(stroke=Role.BOUND, line=2, dashed=True)


def room(replay: Replay) -> Room:
    rows = len(replay.schedule.tasks) + 3 * len(replay.schedule.resources)
    return bounded(Size(400, 260), Size(620, 90 + 26 * rows))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    schedule = state.replay.schedule
    windows = [window(state, task) for task in schedule.tasks]
    width = view_options.width or 860
    rules = explanations(state)
    # Of several rules in one call, the caption gives the first, or the last if that has failed.
    has_failed = isinstance(step_of(state), CallFails | NodeFails)
    told = rules[-1 if has_failed else 0] if rules else None
    packed = told.packed if told else None
    legend = Legend(_keys(state, packed is not None), width)
    chart_rows = rows_by(view_options.rows_by, schedule)
    # Machines that have rows need no lanes as well.
    resources = [
        r for r in schedule.resources if not (r.is_machine and view_options.rows_by == "machine")
    ]
    lanes = [_MACHINE_LANE if r.is_machine else _PROFILE_LANE for r in resources]
    fixed = _AXIS + _GAP + legend.height
    units = len(chart_rows) + sum(lanes)
    row = view_options.row_height(units, fixed, usual=max(16, min(30, 600 / units)))
    lane_room = sum(lanes) * min(max(row, _LOWEST_ROW), _HIGHEST_ROW)
    # Rows that have to scroll anyway may as well be easy to read.
    row = min(row, _HIGHEST_ROW) if row >= _LOWEST_ROW else _SCROLLING_ROW
    if view_options.height:
        left_over = view_options.height - fixed - len(chart_rows) * row
        lane_room = min(lane_room, max(left_over, view_options.height * 0.4))
    rows = view_options.rows(len(chart_rows), row, fixed + lane_room, _focus(state, chart_rows))
    figure = Figure(width, view_options.height or fixed + lane_room + rows.shown * row, rows=rows)

    size = min(max(13.0, row * 0.36), 17.0, row * 0.92)
    names = [line.name for line in chart_rows] + [r.name for r in schedule.resources]
    left = 16 + min(width * 0.25, max(text.width(name, max(size, 11), True) for name in names))
    if not all(resource.is_machine for resource in schedule.resources):
        # For the numbers beside a profile.
        left += 14
    low, high = time_range(state, windows)
    if packed:
        # Cut off at the end of the axis, too much work would seem to fit.
        low, high = min(low, packed.begin), max(high, packed.begin + packed.work)
    time = Scale(low, high, left, width - 14).zoomed(view_options.span)
    top = Box(0, _AXIS, width, rows.shown * row)
    under = Box(0, top.bottom + _GAP, width, lane_room)
    bottom = under.bottom if lanes else top.bottom

    _draw_axis(figure, time, bottom)
    for begin, end in {rule.stretch for rule in rules if rule.stretch}:
        band = Box(
            time.clamped(begin), _AXIS, time.clamped(end) - time.clamped(begin), bottom - _AXIS
        )
        figure.rect(band, Style(Role.CHANGED, opacity=0.2))
    TaskRows(figure, state, view_options, time, windows, rules).draw(
        top, [chart_rows[n] for n in rows.numbers], size
    )
    ResourceLanes(figure, state, view_options, time, windows).draw(under, resources, lanes, told)
    bound = state.bound if schedule.has_makespan and not state.is_solution else None
    if bound is not None and time.low <= bound <= time.high:
        at = time(bound)
        figure.line([(at, _AXIS - 3), (at, bottom)], _BOUND)
    legend.draw(figure)
    return figure


def _keys(state: ReplayState, has_packing: bool) -> list[Key]:
    keys = [*KEYS]
    if state.replay.schedule.has_makespan:
        keys += [swatch("critical path", CRITICAL), stroke("bound", _BOUND)]
    if state.names.task_times.has_setups:
        keys.append(swatch("set-up", SETUP))
    # With trees, nearly every step has a packing, and a legend that came and went would jolt.
    if has_packing or ThetaLeaves.name in state.trace.strings:
        keys.append(PACKING_KEY)
    return keys


def _focus(state: ReplayState, rows: list[ChartRow]) -> int | None:
    """The row to scroll to: that of the task last changed."""
    changes = state.step_changes or state.node_changes[:1]
    task = state.replay.schedule.task_of.get(changes[-1].variable) if changes else None
    return next((number for number, row in enumerate(rows) if task in row.tasks), None)


def _draw_axis(figure: Figure, time: Scale, bottom: float) -> None:
    ticks = time.ticks(text.width(str(int(time.high)), 12) + 16)
    places = [time(tick) for tick in ticks]
    figure.segments(places, _AXIS - 2, places, bottom, Style(stroke=Role.RULE, opacity=0.7))
    for tick, place in zip(ticks, places, strict=True):
        figure.text(place, 11, str(tick), 12, Role.MUTED, "middle")
