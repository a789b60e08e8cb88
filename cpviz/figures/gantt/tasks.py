"""A row for each task: its window, its mandatory part, and how this step has moved it."""

from functools import partial

from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import DIAMOND, Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.critical_path import critical_tasks
from cpviz.figures.gantt.rows import ChartRow
from cpviz.figures.gantt.rule_explanation import RuleExplanation
from cpviz.figures.gantt.windows import TimeWindow, earlier_window
from cpviz.model.analysis.schedule import Task
from cpviz.replay.state.replay import ReplayState

FORMER = Style(stroke=Role.CHANGED, line=1.2, dashed=True)
# The outlines are what shows of these in print.
WINDOW = Style(Role.BLUE, Role.MUTED, 0.8, opacity=0.33)
MANDATORY = Style(Role.BLUE, Role.MUTED, 0.9)
FIXED = Style(Role.BLUE, Role.INK, 1.3)
CRITICAL = Style(Role.BLUE, Role.INK, 2.6)
DURATION = Style(Role.INK)


def span_text(least: int, most: int) -> str:
    """`3`, or `3 to 5` for an amount that is still open."""
    return str(least) if least == most else f"{least} to {most}"


def task_spot(box: Box, task: Task, window: TimeWindow) -> Spot:
    starts = f"from {window.earliest_start} to {window.latest_start}"
    when = f"at {window.earliest_start}" if window.earliest_start == window.latest_start else starts
    takes = span_text(window.duration, window.longest)
    subject = Subject("variable", task.start.variables[0].index) if task.start.variables else None
    return Spot(box, subject, partial(str, f"{task.name} takes {takes}, and starts {when}."))


def label_size(bar: Box) -> float:
    """For text on a bar. 0 if the bar is too low for any."""
    return min(13.0, max(text.SMALLEST, bar.height * 0.85)) if bar.height >= 10.5 else 0


def is_among(task: Task, variables: set[int]) -> bool:
    """Whether the task's start is one of these variables."""
    return any(x.index in variables for x in task.start.variables)


class TaskRows:
    """Draws the upper part of the chart."""

    def __init__(
        self,
        figure: Figure,
        state: ReplayState,
        view_options: ViewOptions,
        time: Scale,
        windows: list[TimeWindow],
        explanations: list[RuleExplanation],
    ) -> None:
        self.figure, self.state, self.time, self.windows = figure, state, time, windows
        self.schedule = state.replay.schedule
        self.view_options = view_options
        # The solid parts in the row that is being drawn, with the names of their tasks.
        self._parts: list[tuple[str, Box]] = []
        has_path = state.is_solution and self.schedule.has_makespan
        self.critical = critical_tasks(state, windows) if has_path else set()
        self.lit = view_options.lit_variables(state)
        self.pushed = {a.pushed for a in explanations if a.pushed is not None}
        self.involved = {*self.pushed, *(x for a in explanations for x in a.reasons)}
        if state.check:
            self.involved |= set(state.checked_values)

    def draw(self, box: Box, shown: list[ChartRow], size: float) -> None:
        height = box.height / len(shown)
        tasks = self.schedule.tasks
        # A task that uses two machines has a place in the row of each.
        places: list[tuple[int, Box]] = []
        for place, row in enumerate(shown):
            strip = Box(0, box.y + place * height, box.width, height)
            self._draw_heading(row, strip, size)
            places += [(number, strip) for number in row.tasks]
            # Where tasks share a row, the fixed ones lie over the windows of the others.
            for number in sorted(row.tasks, key=lambda number: self.windows[number].is_fixed):
                self._draw_window(number, strip, is_shared=len(row.tasks) > 1)
            self._name_parts()
        if all(len(row.tasks) == 1 for row in shown):
            self._draw_precedences(dict(places))
        changed = self.state.before_node
        for number, strip in places:
            task = tasks[number]
            if any(x.index in changed for x in (*task.start.variables, *task.duration.variables)):
                self._draw_move(task, self.windows[number], strip)

    def _name_parts(self) -> None:
        """In a row that tasks share: the name of each, where no later one lies over it."""
        for place, (name, part) in enumerate(self._parts):
            size = label_size(part)
            width = text.width(name, size)
            label = part._replace(x=part.centre[0] - width / 2, width=width)
            is_covered = any(label.overlaps(other) for _, other in self._parts[place + 1 :])
            if size and width < part.width and not is_covered:
                self.figure.text(*part.centre, name, size, Role.ON_SERIES, "middle")
        self._parts.clear()

    def _bar(self, row: Box, begin: int, end: int) -> Box:
        left = self.time.clamped(begin)
        margin = row.height * 0.15
        return Box(left, row.y + margin, self.time.clamped(end) - left, row.height - 2 * margin)

    def _draw_heading(self, row: ChartRow, strip: Box, size: float) -> None:
        figure, tasks = self.figure, [self.schedule.tasks[number] for number in row.tasks]
        is_emptied = any(not self.state.domains[x.index] for t in tasks for x in t.start.variables)
        is_bold = is_emptied or any(is_among(task, self.involved) for task in tasks)
        if is_emptied:
            figure.rect(strip.inset(0.5), Style(Role.FAILURE_SOFT, Role.FAILURE), 3)
        elif any(is_among(task, self.lit) for task in tasks):
            figure.rect(strip, Style(Role.EDGE, opacity=0.25), 3)
        ink = Role.FAILURE if is_emptied else Role.INK
        room = self.time.start - 10
        figure.text(room + 3, strip.centre[1], row.name, size, ink, "end", is_bold, room)

    def _draw_window(self, number: int, row: Box, is_shared: bool) -> None:
        task, window = self.schedule.tasks[number], self.windows[number]
        figure = self.figure
        colour = series(task.group)
        middle = row.centre[1]
        is_involved = is_among(task, self.involved)
        whole = self._bar(row, window.earliest_start, window.latest_end)
        # Round corners are slow to paint, and do not show on a low bar.
        radius = 3.0 if whole.height >= 12 else 0.0
        if not window.is_fixed:
            figure.rect(whole, WINDOW._replace(fill=colour), radius)
            if window.latest_end > self.time.high:
                x = whole.right + 3
                reach = min(4.0, whole.height / 2)
                chevron = [(x, middle - reach), (x + reach, middle), (x, middle + reach)]
                figure.line(chevron, Style(stroke=Role.EDGE))
        solid = (FIXED if window.is_fixed else MANDATORY)._replace(fill=colour)
        figure.spots.append(task_spot(whole if is_shared else row, task, window))
        if number in self.critical:
            solid = CRITICAL._replace(fill=colour)
        if is_involved:
            figure.rect(whole.inset(-1.5), Style(stroke=Role.CHANGED, line=1.8), radius + 1)
        if window.has_mandatory_part:
            part = self._bar(row, window.latest_start, window.earliest_end)
            if part.width:
                figure.rect(part, solid, radius)
                if is_shared:
                    self._parts.append((task.name, part))
        elif window.is_fixed and self.time.low <= window.earliest_start <= self.time.high:
            figure.marks(DIAMOND, whole.x, middle, min(6.0, whole.height / 2.2), solid)
        if not (window.is_fixed or is_shared):
            self._draw_length(window, row)

    def _draw_length(self, window: TimeWindow, row: Box) -> None:
        """A window alone does not tell how long its task takes. This lies over a mandatory part."""
        bar = self._bar(row, window.earliest_start, window.earliest_end)
        thickness = max(1.5, bar.height * 0.09)
        self.figure.rect(Box(bar.x, bar.bottom - thickness, bar.width, thickness), DURATION)
        label = f"takes {window.duration}{'+' if window.longest > window.duration else ''}"
        room = self._bar(row, window.earliest_start, window.latest_end).width - 6
        # In a lower row, the arrows of precedences would run through it.
        lowest = 30 if self.schedule.precedences else 22
        size = 13 if row.height > 30 else text.SMALLEST
        if row.height > lowest and text.width(label, size) <= room:
            self.figure.text(bar.x + 4, bar.bottom - thickness - size * 0.62, label, size, Role.INK)

    def _draw_precedences(self, rows: dict[int, Box]) -> None:
        for constraint, before, after in self.schedule.precedences:
            first, second = self.windows[before], self.windows[after]
            is_lit = self.view_options.lights_constraint(self.state, constraint)
            is_active = is_lit or constraint == self.state.constraint
            end, start = first.earliest_end, second.earliest_start
            # Arrows of dummy tasks, and those that point back until they have propagated, would
            # bury the chart.
            is_worth_it = is_active or (first.duration and second.duration and end <= start)
            is_visible = all(self.time.low <= time <= self.time.high for time in (end, start))
            if is_worth_it and is_visible and before in rows and after in rows and before != after:
                side = rows[after].height * 0.35 * (1 if after > before else -1)
                x = self.time(end)
                y = rows[before].centre[1]
                tip_x, tip_y = self.time(start), rows[after].centre[1] - side
                style = Style(stroke=Role.MUTED, opacity=0.75 if len(rows) < 20 else 0.4)
                if is_active:
                    style = Style(stroke=Role.INK, line=2)
                points = [(x, y), (tip_x, y)] if tip_x > x else [(x, y)]
                self.figure.arrow(
                    [*points, (tip_x, tip_y)], style, min(7.0, rows[after].height * 0.45)
                )

    def _draw_move(self, task: Task, window: TimeWindow, row: Box) -> None:
        """The parts that this step has cut off the window, with an arrow if a rule did it."""
        if (old := earlier_window(self.state, task)) == window:
            return
        moves = [(old.earliest_start, window.earliest_start), (old.latest_end, window.latest_end)]
        for was, now in moves:
            former = self._bar(row, min(was, now), max(was, now))
            if former.width:
                self.figure.rect(former, FORMER, 2)
            if former.width > 9 and is_among(task, self.pushed):
                ends = [(self.time.clamped(time), row.centre[1]) for time in (was, now)]
                self.figure.arrow(ends, Style(stroke=Role.CHANGED, line=2.2), min(11.0, row.height))
