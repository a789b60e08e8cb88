"""Arrows from a task to one that has to follow it."""

from collections.abc import Collection

from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.gantt.scene import ChartScene, TaskPlace
from cpviz.replay.windows.pushes import WindowSide
from cpviz.replay.windows.time_window import soonest_way
from cpviz.trace.records.notes import PairOrder

PRECEDENCE = Style(stroke=Role.MUTED, opacity=0.75)
AT_WORK = Style(stroke=Role.INK, line=2)
# A schedule of up to so many tasks shows all its precedences.
_FEW_TASKS = 12


def draw_links(scene: ChartScene, places: list[TaskPlace]) -> None:
    """The orders that this step has used, and the other precedences of the tasks in play."""
    step, state = scene.step, scene.state
    # By the two tasks: whether it is their late sides that touch.
    used: dict[tuple[int, int], bool] = {}
    for constraint, before, after in scene.schedule.precedences:
        if constraint == state.constraint or scene.view_options.lights_constraint(
            state, constraint
        ):
            used[soonest_way(state, before), soonest_way(state, after)] = False
    for push in step.pushes:
        is_a_pair = push.is_by_an_order or isinstance(push.rule, PairOrder)
        if is_a_pair and push.blockers:
            one, other = soonest_way(state, push.task), soonest_way(state, push.blockers[0])
            if push.side is WindowSide.START:
                used[other, one] = False
            else:
                used.setdefault((one, other), True)
    if step.decision and step.decision.follower is not None:
        # The decision has an arrow of its own.
        used.pop((step.decision.task, step.decision.follower), None)
    everyone = range(len(scene.windows))
    is_small = len(set(map(scene.schedule.alternatives_of, everyone))) <= _FEW_TASKS
    shown = everyone if is_small else {*step.tasks, *scene.selected}
    draw_precedences(scene, places, shown, used)
    rows = {place.task: place for place in places}
    for (before, after), is_late in used.items():
        if before in rows and after in rows:
            draw_link(scene, rows[before], rows[after], AT_WORK, is_late)


def draw_precedences(
    scene: ChartScene,
    places: list[TaskPlace],
    tasks: Collection[int],
    drawn: Collection[tuple[int, int]] = (),
) -> None:
    """Those that one of these `tasks` has a part in."""
    if not tasks:
        return
    rows, ways = {place.task: place for place in places}, scene.schedule.alternatives_of
    pairs = (
        (soonest_way(scene.state, before), soonest_way(scene.state, after))
        for _, before, after in scene.schedule.precedences
        if before in rows and after in rows
        if any(way in tasks for way in (*ways(before), *ways(after)))
    )
    for before, after in dict.fromkeys(pairs):
        first, second = scene.windows[before], scene.windows[after]
        # Arrows of dummy tasks, and those that point back until they have propagated, would
        # bury the chart.
        is_worth_it = first.duration and second.duration and (before, after) not in drawn
        is_on_show = before in rows and after in rows
        if is_worth_it and is_on_show and first.earliest_end <= second.earliest_start:
            draw_link(scene, rows[before], rows[after], PRECEDENCE)


def draw_link(
    scene: ChartScene, before: TaskPlace, after: TaskPlace, style: Style, is_late: bool = False
) -> None:
    """From the earliest end to the earliest start, or from the latest end to the latest start."""
    first, second = scene.windows[before.task], scene.windows[after.task]
    end, start = first.earliest_end, second.earliest_start
    if is_late:
        end, start = first.latest_end, second.latest_start
    is_absent = scene.is_absent(before.task) or scene.is_absent(after.task)
    if is_absent or before.row == after.row or not scene.is_on_the_axis(end, start):
        return
    side = after.row.height * 0.35 * (1 if after.row.y > before.row.y else -1)
    x, y = scene.time(end), before.row.centre[1]
    tip_x, tip_y = scene.time(start), after.row.centre[1] - side
    points = [(x, y), (tip_x, y)] if tip_x > x else [(x, y)]
    head = min(6 + style.line, max(4.0, after.row.height * 0.3 + style.line * 1.5))
    scene.figure.arrow([*points, (tip_x, tip_y)], style, head)
    scene.labels.keep_clear(Box(x, y - 1, max(0, tip_x - x), 2))
    scene.labels.mind_line(Box(tip_x, min(y, tip_y), max(0, x - tip_x) + 1, abs(tip_y - y)))
