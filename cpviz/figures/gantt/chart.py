"""Lays out the chart: task rows on top, resources under them, and one time axis for both."""

from cpviz.figures.common.excerpt import NOTE_HEIGHT, Excerpt, excerpt, some_of
from cpviz.figures.common.fitting import first_fitting, widest
from cpviz.figures.common.sizes import bounded
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import TWO_LINES
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.alternatives import chips_width
from cpviz.figures.gantt.heights import (
    CLOSE_UP_ROW,
    LOWEST_ROW,
    OVERVIEW_GAP,
    chart_heights,
    lane_heights,
)
from cpviz.figures.gantt.keys import BOUND, legend_entries, legend_of
from cpviz.figures.gantt.machine_order import draw_chain, known_chains, name_chain
from cpviz.figures.gantt.overview import draw_overview
from cpviz.figures.gantt.resources import ResourceLanes, numbers_width
from cpviz.figures.gantt.rows import ChartRow, rows_by
from cpviz.figures.gantt.rule_explanation import RuleExplanation, explanations
from cpviz.figures.gantt.scene import ChartScene, selected_tasks
from cpviz.figures.gantt.tasks import TaskRows
from cpviz.figures.gantt.windows import time_range
from cpviz.model.analysis.schedule import Resource
from cpviz.model.domain import Range
from cpviz.replay.meaning.propagation import CallFails
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.windows.index import ScheduleIndex
from cpviz.replay.windows.schedule_step import schedule_step
from cpviz.words import listing

_AXIS, _GAP, _RIGHT = 22, 6, 14
_EASY_ROW = 24
# The most that the names take, as a share of the width.
_NAMES_SHARE = 0.33


def room(replay: Replay) -> Room:
    schedule = replay.schedule
    rows = len(rows_by("task", schedule)) + sum(lane_heights(r).rows for r in schedule.resources)
    fixed = _AXIS + _GAP + TWO_LINES
    # A large chart keeps enough rows beside its lanes, and a small one has room for its sums.
    height = max(196, min(fixed + rows * (LOWEST_ROW + 1), 260 if rows < 16 else 290))
    is_large = rows >= 20 or bool(schedule.alternatives)
    row = 36 if rows < 8 else _EASY_ROW if rows < 20 else CLOSE_UP_ROW + 2
    least, wanted = (460, 900) if is_large else (400, 560)
    return bounded(Size(least, height), Size(wanted, fixed + rows * row))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    schedule, index = state.replay.schedule, state.replay.derived(ScheduleIndex)
    width = view_options.width or 860
    rules = explanations(state)
    # Of several rules in one call, the caption gives the first, or the last if that has failed.
    has_failed = isinstance(step_of(state), CallFails | NodeFails)
    told = rules[-1 if has_failed else 0] if rules else None
    rows = rows_by(view_options.rows_by, schedule)
    # Machines that have rows need no lanes as well.
    is_by_machine = view_options.rows_by == "machine"
    resources = [r for r in schedule.resources if not (r.is_machine and is_by_machine)]
    # An overview has a key of its own, so the heights may have to be worked out twice.
    for has_overview in (False, True):
        entries = legend_entries(state, view_options, bool(told and told.packed), has_overview)
        fixed = _AXIS + _GAP + legend_of(entries, width, view_options).height
        heights = chart_heights(view_options, len(rows), resources, fixed)
        if not heights.overview:
            break
    above = heights.overview + OVERVIEW_GAP if heights.overview else 0
    in_focus = _in_focus(state, view_options, rows, told)
    reserved = fixed + heights.lanes + above
    part = excerpt(view_options, len(rows), heights.row, reserved, in_focus)
    top = Box(0, _AXIS + above, width, len(part.numbers) * heights.row)
    figure = Figure(width, view_options.height or reserved + top.height)
    under = Box(0, top.bottom + (NOTE_HEIGHT + 2 if part.note() else _GAP), width, heights.lanes)

    chips = chips_width(index, rows)
    names = widest([row.name for row in rows], 1, True)
    lane_names = widest([resource.name for resource in resources], 1, True)
    size = min(max(13.0, heights.row * 0.36), 17.0, heights.row * 0.92)
    size = max(text.SMALLEST, min(size, width * _NAMES_SHARE / max(names, lane_names, 1)))
    names, lane_names = (min(width * _NAMES_SHARE, own * size) for own in (names, lane_names))
    left = 14 + max(names + chips, lane_names + numbers_width(resources))
    time = Scale(*_time_range(state, view_options, rules), left, width - _RIGHT)
    scene = ChartScene(figure, state, view_options, time.zoomed(view_options.span))
    resources, under = _some_lanes(scene, resources, under)
    bands = [top._replace(y=_AXIS, height=top.bottom - _AXIS), under]
    if not resources:
        del bands[1]
    elif not part.note():
        bands = [top._replace(height=under.bottom - top.y)]

    _draw_axis(figure, scene.time, bands)
    _shade_stretches(scene, rules, bands)
    _draw_bound(scene, bands)
    if heights.overview:
        draw_overview(scene, Box(0, _AXIS, width, heights.overview), rows)
    shown = [rows[number] for number in part.numbers]
    task_rows = TaskRows(scene, rules)
    strips = task_rows.draw_windows(top, shown, size, chips)
    if is_by_machine:
        _draw_orders(scene, dict(zip(part.numbers, strips, strict=True)))
    task_rows.draw_step()
    part.draw(figure, top.y, heights.row)
    _note_hidden_moves(scene, rows, part, top.bottom)
    ResourceLanes(scene, size).draw(under, resources, told)
    _raise_text(figure)
    legend_of(entries, width, view_options, figure).draw(figure)
    return figure


def _time_range(
    state: ReplayState, view_options: ViewOptions, rules: list[RuleExplanation]
) -> Range:
    """Cut off at the end of the axis, too much work would seem to fit."""
    packings = [rule.packed for rule in rules if rule.packed]
    needed = [packed.begin + packed.work for packed in packings]
    needed += [rule.stretch[1] for rule in rules if rule.stretch]
    needed += [overrun.end for overrun in schedule_step(state).overruns]
    low, high = time_range(state, view_options.spoilers, max(needed, default=None))
    return min([low, *(packed.begin for packed in packings)]), high


def _some_lanes(
    scene: ChartScene, resources: list[Resource], box: Box
) -> tuple[list[Resource], Box]:
    """Those that have room, with the enlarged one among them, and their room above a note."""
    enlarged = max((lane_heights(r).least for r in resources), default=0) - LOWEST_ROW
    if len(resources) < 2 or len(resources) * LOWEST_ROW <= box.height + 1e-6:
        return resources, box
    at_work = [n for n, resource in enumerate(resources) if resource is scene.step.resource]
    some = some_of(len(resources), int((box.height - NOTE_HEIGHT - enlarged) / LOWEST_ROW), at_work)
    box = box._replace(height=max(1, box.height - NOTE_HEIGHT))
    note = some.note("resource")
    scene.figure.text(box.width - 10, box.bottom + 8, note, text.SMALLEST, Role.MUTED, "end")
    return [resources[number] for number in some.numbers], box


def _in_focus(
    state: ReplayState,
    view_options: ViewOptions,
    rows: list[ChartRow],
    rule: RuleExplanation | None,
) -> list[int]:
    """The rows that the step is about, the most important first."""
    step, index = schedule_step(state), state.replay.derived(ScheduleIndex)
    named = rule.tasks(index) if rule else []
    checked = index.tasks_on(None, state.checked_values)
    if not step.ends_a_node:
        tasks = [*named, *checked, *step.tasks]
    elif not isinstance(step.step, NodeFails):
        tasks = [*step.tasks[:2], *named, *checked, *step.tasks]
    else:
        # However many tasks a failure has, the decision keeps its rows.
        decided = step.decision.tasks if step.decision else []
        tasks = [*step.failed[:2], *decided, *step.failed, *named, *step.tasks, *checked]
    tasks[2:2] = selected_tasks(state, view_options)
    row_of = {task: n for n, row in reversed(list(enumerate(rows))) for task in row.tasks}
    return [row_of[task] for task in tasks]


def _note_hidden_moves(scene: ChartScene, rows: list[ChartRow], part: Excerpt, y: float) -> None:
    moved = {push.task for push in scene.step.pushes} | {each.task for each in scene.step.settled}
    moved -= {task for number in part.numbers for task in rows[number].tasks}
    if hidden := [row.name for row in rows if not moved.isdisjoint(row.tasks)]:
        forms = [f"also moved: {listing(hidden, most=most)}" for most in range(9, 1, -1)]
        room = scene.figure.width - 30 - text.width(part.note(), text.SMALLEST)
        words = first_fitting([*forms, f"{len(hidden)} more moved", ""], room)
        scene.figure.text(10, y + NOTE_HEIGHT / 2 + 1, words, text.SMALLEST)


def _draw_orders(scene: ChartScene, strips: dict[int, Box]) -> None:
    """With a row for each machine, those are the first rows."""
    machines = (resource for resource in scene.schedule.resources if resource.is_machine)
    for number, machine in enumerate(machines):
        if number in strips and (chains := known_chains(scene, machine)):
            lane = scene.bar(strips[number], 0, 0)
            name_chain(scene, draw_chain(scene, machine, chains[0], lane))


def _shade_stretches(scene: ChartScene, rules: list[RuleExplanation], bands: list[Box]) -> None:
    for begin, end in sorted({rule.stretch for rule in rules if rule.stretch}):
        start, stop = scene.time.clamped(begin), scene.time.clamped(end)
        for band in bands:
            shade = band._replace(x=start, width=stop - start)
            scene.figure.rect(shade, Style(Role.CHANGED, opacity=0.2))


def _draw_bound(scene: ChartScene, bands: list[Box]) -> None:
    state = scene.state
    bound = state.bound if scene.schedule.has_makespan and not state.is_solution else None
    if bound is not None and scene.is_on_the_axis(bound):
        x = scene.time(bound)
        for band in bands:
            scene.figure.line([(x, band.y), (x, band.bottom)], BOUND)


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
