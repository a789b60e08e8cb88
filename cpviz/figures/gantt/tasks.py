"""A row for each task: its window, its mandatory part, and how this step has moved it."""

from functools import partial

from cpviz.figures.axes import Scale
from cpviz.figures.figure import Figure, Spot, Subject
from cpviz.figures.gantt.argument import Argument
from cpviz.figures.gantt.windows import Window, earlier_window
from cpviz.figures.legend import swatch
from cpviz.figures.look import Look
from cpviz.figures.shapes import DIAMOND, Box, Style
from cpviz.figures.theme import Role, series
from cpviz.replay.moment import Moment
from cpviz.replay.schedule import Task

_GHOST = Style(stroke=Role.CHANGED, line=1.2, dashed=True)
_WINDOW_OPACITY = 0.33
KEYS = [
    swatch("window", Style(Role.BLUE, opacity=_WINDOW_OPACITY)),
    swatch("mandatory", Style(Role.BLUE)),
    swatch("fixed", Style(Role.BLUE, Role.INK)),
    swatch("before this step", _GHOST),
]


def task_spot(box: Box, task: Task, window: Window) -> Spot:
    starts = f"from {window.earliest_start} to {window.latest_start}"
    when = f"at {window.earliest_start}" if window.is_fixed else starts
    subject = Subject("variable", task.start.variables[0].index) if task.start.variables else None
    return Spot(
        box, subject, partial(str, f"{task.name} takes {task.duration}, and starts {when}.")
    )


def is_among(task: Task, variables: set[int]) -> bool:
    return any(x.index in variables for x in task.start.variables)


class TaskRows:
    def __init__(
        self,
        figure: Figure,
        moment: Moment,
        look: Look,
        time: Scale,
        windows: list[Window],
        arguments: list[Argument],
    ) -> None:
        self.figure, self.moment, self.time, self.windows = figure, moment, time, windows
        self.schedule = moment.replay.schedule
        self.look = look
        self.lit = look.lit_variables(moment)
        self.pushed = {a.pushed: a.bound for a in arguments if a.pushed is not None}
        self.involved = {*self.pushed, *(x for a in arguments for x in a.reasons)}
        if moment.check:
            self.involved |= set(moment.checked_values)

    def draw(self, box: Box, numbers: range, size: float) -> None:
        height = box.height / len(numbers)
        rows = {n: Box(0, box.y + i * height, box.width, height) for i, n in enumerate(numbers)}
        for number, row in rows.items():
            self._draw_window(self.schedule.tasks[number], self.windows[number], row, size)
        self._draw_precedences(rows)
        for number, row in rows.items():
            self._draw_move(self.schedule.tasks[number], self.windows[number], row)

    def _bar(self, row: Box, begin: int, end: int) -> Box:
        left, margin = self.time.clamped(begin), row.height * 0.15
        return Box(left, row.y + margin, self.time.clamped(end) - left, row.height - 2 * margin)

    def _draw_window(self, task: Task, window: Window, row: Box, size: float) -> None:
        figure, colour, middle = self.figure, series(task.group), row.centre[1]
        is_emptied = any(not self.moment.domains[x.index] for x in task.start.variables)
        is_involved = is_among(task, self.involved)
        if is_emptied:
            figure.rect(row.inset(0.5), Style(Role.FAILURE_SOFT, Role.FAILURE), 3)
        elif is_among(task, self.lit):
            figure.rect(row, Style(Role.EDGE, opacity=0.25), 3)
        ink = Role.FAILURE if is_emptied else Role.INK if is_involved or size > 11 else Role.MUTED
        room = self.time.start - 10
        figure.text(room + 3, middle, task.name, size, ink, "end", is_involved or is_emptied, room)
        figure.spots.append(task_spot(row, task, window))

        whole = self._bar(row, window.earliest_start, window.latest_end)
        radius = min(3.0, whole.height / 4)
        if not window.is_fixed:
            figure.rect(whole, Style(colour, opacity=_WINDOW_OPACITY), radius)
            if window.latest_end > self.time.high:
                x, reach = whole.right + 3, min(4.0, whole.height / 2)
                chevron = [(x, middle - reach), (x + reach, middle), (x, middle + reach)]
                figure.line(chevron, Style(stroke=Role.EDGE))
        solid = Style(colour, Role.INK if window.is_fixed else None, 0.9)
        if is_involved:
            figure.rect(whole.inset(-1.5), Style(stroke=Role.CHANGED, line=1.8), radius + 1)
        if window.has_mandatory_part:
            if (part := self._bar(row, window.latest_start, window.earliest_end)).width:
                figure.rect(part, solid, radius)
        elif window.is_fixed and self.time.low <= window.earliest_start <= self.time.high:
            figure.marks(DIAMOND, whole.x, middle, min(6.0, whole.height / 2.2), solid)

    def _draw_precedences(self, rows: dict[int, Box]) -> None:
        for constraint, before, after in self.schedule.precedences:
            first, second = self.windows[before], self.windows[after]
            is_active = constraint == self.moment.constraint or self.look.lights_constraint(
                self.moment, constraint
            )
            # The dummy tasks at the two ends of a project would bury it under arrows.
            is_worth_it = is_active or (first.duration and second.duration)
            times = first.earliest_end, second.earliest_start
            in_sight = all(self.time.low <= time <= self.time.high for time in times)
            if is_worth_it and in_sight and before in rows and after in rows and before != after:
                side = rows[after].height * 0.35 * (1 if after > before else -1)
                x, y = self.time(times[0]), rows[before].centre[1]
                end = self.time(times[1]), rows[after].centre[1] - side
                style = Style(stroke=Role.MUTED, opacity=0.75 if len(rows) < 20 else 0.4)
                if is_active:
                    style = Style(stroke=Role.INK, line=2)
                points = [(x, y), (end[0], y), end] if end[0] > x else [(x, y), end]
                self.figure.arrow(points, style, min(7.0, rows[after].height * 0.45))

    def _draw_move(self, task: Task, window: Window, row: Box) -> None:
        old = earlier_window(self.moment, task)
        moves = [(old.earliest_start, window.earliest_start), (old.latest_end, window.latest_end)]
        for was, now in moves:
            ghost = self._bar(row, min(was, now), max(was, now))
            if ghost.width:
                self.figure.rect(ghost, _GHOST, 2)
            if ghost.width > 9 and is_among(task, set(self.pushed)):
                ends = [(self.time.clamped(time), row.centre[1]) for time in (was, now)]
                self.figure.arrow(ends, Style(stroke=Role.CHANGED, line=2.2), min(11.0, row.height))
