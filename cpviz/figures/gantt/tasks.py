"""A row for each task: its window, its duration and its mandatory part."""

from functools import partial

from cpviz.figures.core import text
from cpviz.figures.core.figure import Spot, Subject
from cpviz.figures.core.shapes import DIAMOND, Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.gantt.alternatives import draw_chips, has_chips
from cpviz.figures.gantt.links import draw_links
from cpviz.figures.gantt.moves import StepInRows
from cpviz.figures.gantt.rows import ChartRow
from cpviz.figures.gantt.rule_explanation import RuleExplanation
from cpviz.figures.gantt.scene import ChartScene, TaskPlace
from cpviz.model.expressions import reach
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.time_window import TimeWindow, soonest_way

# The outlines are what shows of these in print.
WINDOW = Style(Role.BLUE, Role.MUTED, 0.8, opacity=0.33)
IF_PRESENT = Style(Role.BLUE, Role.MUTED, 0.8, dashed=True, opacity=0.25)
MANDATORY = Style(Role.BLUE, Role.MUTED, 0.9)
FIXED = Style(Role.BLUE, Role.INK, 1.3)
CRITICAL = Style(Role.BLUE, Role.INK, 2.6)
DURATION = Style(Role.INK)
INCUMBENT = Style(Role.EDGE, Role.EDGE, 0.8, opacity=0.45)
SELECTED = Style(stroke=Role.INK, line=1.4)
# Further from its task than this, a note on its size is left out.
_NOTE_REACH = 300
_THIN_STRIP = 5
# From this height up, a row has room for notes on its bars.
_HIGH_ROW = 30


def span_text(least: int, most: int) -> str:
    """`3`, or `3 to 5` for an amount that is still open."""
    return str(least) if least == most else f"{least} to {most}"


def task_spot(scene: ChartScene, box: Box, number: int) -> Spot:
    """A click on it selects the task."""
    start = scene.schedule.tasks[number].start
    subject = Subject("variable", start.variables[0].index) if start.variables else None
    return Spot(box, subject, partial(_tip, scene, number), task=number)


def _tip(scene: ChartScene, number: int) -> str:
    ways = scene.schedule.alternatives_of(number)
    lines = []
    for way in ways:
        name, window = scene.schedule.tasks[way].name, scene.windows[way]
        if len(ways) > 1:
            name += f" on {scene.index.way(way)}"
        if scene.presences[way] is Presence.UNDECIDED:
            name += ", if present,"
        when = f"from {window.earliest_start} to {window.latest_start}"
        if window.earliest_start == window.latest_start:
            when = f"at {window.earliest_start}"
        takes = f"takes {span_text(window.duration, window.longest)}, and starts {when}"
        lines.append(f"{name} {'is absent' if scene.is_absent(way) else takes}.")
    return "\n".join(lines)


def label_size(bar: Box) -> float:
    """For text on a bar. 0 if the bar is too low for any."""
    return min(13.0, max(text.SMALLEST, bar.height * 0.85)) if bar.height >= 10.5 else 0


class TaskRows:
    """Draws the rows that have names."""

    def __init__(self, scene: ChartScene, explanations: list[RuleExplanation]) -> None:
        self.scene, self.figure, state = scene, scene.figure, scene.state
        # The solid parts in the row that is being drawn, with the names of their tasks.
        self._parts: list[tuple[str, Box]] = []
        self._placed: list[TaskPlace] = []
        self.involved = {task for rule in explanations for task in rule.tasks(scene.index)}
        self.involved |= scene.tasks_with(set(state.checked_values))
        self.in_play = {*scene.step.tasks, *self.involved, *scene.selected}

    def draw_windows(self, box: Box, shown: list[ChartRow], size: float, chips: float) -> list[Box]:
        """`size` is that of the names, and `chips` the room after them. Gives each row's box."""
        scene, height = self.scene, box.height / len(shown)
        strips = [Box(0, box.y + n * height, box.width, height) for n in range(len(shown))]
        for row, strip in zip(shown, strips, strict=True):
            self._draw_heading(row, strip, size, chips)
            own = self._places(row, strip)
            self._placed += own
            # Where tasks share a row, the fixed ones lie over the windows of the others.
            for place in sorted(own, key=lambda place: scene.windows[place.task].is_fixed):
                self._draw_window(place)
            self._name_parts()
        return strips

    def draw_step(self) -> None:
        """Over the windows: the arrows between them, the marks of the step, and the notes."""
        scene, places = self.scene, self._placed
        if not any(place.is_shared for place in places):
            draw_links(scene, places)
        step = StepInRows(scene, places)
        step.draw_marks()
        step.draw_notes()
        for place in places:
            if not place.is_shared and place.task == soonest_way(scene.state, place.task):
                self._note_sizes(place)

    def _places(self, row: ChartRow, strip: Box) -> list[TaskPlace]:
        """The alternatives of an operation each have a strip of its row, until only one is left."""
        left = [task for task in row.tasks if not self.scene.is_absent(task)]
        if not row.is_operation or len(left) <= 1:
            is_shared = len(row.tasks) > 1 and not row.is_operation
            return [TaskPlace(task, strip, strip, is_shared) for task in row.tasks]
        height = (strip.height - 2) / len(row.tasks)
        return [
            TaskPlace(task, strip, strip._replace(y=strip.y + 1 + n * height, height=height), False)
            for n, task in enumerate(row.tasks)
        ]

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

    def _draw_heading(self, row: ChartRow, strip: Box, size: float, chips: float) -> None:
        scene, figure = self.scene, self.figure
        starts = (x for task in row.tasks for x in scene.schedule.tasks[task].start.variables)
        is_emptied = any(not scene.state.domains[x.index] for x in starts)
        is_bold = is_emptied or not self.involved.isdisjoint(row.tasks)
        if is_emptied:
            figure.rect(strip.inset(0.5), Style(Role.FAILURE_SOFT, Role.FAILURE), 3)
        elif not scene.lit.isdisjoint(row.tasks):
            figure.rect(strip, Style(Role.EDGE, opacity=0.25), 3)
        is_idle = self.in_play and self.in_play.isdisjoint(row.tasks)
        is_faint = is_idle or all(map(scene.is_absent, row.tasks))
        ink = Role.FAILURE if is_emptied else Role.MUTED if is_faint else Role.INK
        room = scene.time.start - 10 - chips
        figure.text(room + 3, strip.centre[1], row.name, size, ink, "end", is_bold, room)
        if chips and has_chips(scene.index, row):
            draw_chips(scene, row, strip._replace(x=room + 8))
        if len(row.tasks) == 1 or row.is_operation:
            figure.spots.append(task_spot(scene, strip, row.tasks[0]))
            if row.tasks[0] in scene.selected:
                figure.rect(strip.inset(0.7), SELECTED, 3)

    def _draw_window(self, place: TaskPlace) -> None:
        scene, figure, (number, row, strip, is_shared) = self.scene, self.figure, place
        task, window = scene.schedule.tasks[number], scene.windows[number]
        if best := scene.incumbent.get(number):
            bar = scene.bar(row, best.earliest_start, best.earliest_end)
            figure.rect(bar._replace(y=row.y + 0.5, height=row.height - 1), INCUMBENT)
        if scene.is_absent(number):
            return
        colour, middle = series(task.group), strip.centre[1]
        is_sure = scene.presences[number] is Presence.PRESENT
        whole = scene.bar(strip, window.earliest_start, window.latest_end)
        # Round corners are slow to paint, and do not show on a low bar.
        radius = 3.0 if whole.height >= 12 else 0.0
        if not (window.is_fixed and is_sure):
            style = WINDOW if is_sure else IF_PRESENT
            if whole.height < _THIN_STRIP:
                style = style._replace(stroke=None, dashed=False, opacity=0.25)
            figure.rect(whole, style._replace(fill=colour), radius)
            scene.labels.show_through(whole, style._replace(fill=colour))
            if window.latest_end > scene.time.high and whole.height >= _THIN_STRIP:
                x, tip = whole.right + 3, min(4.0, whole.height / 2)
                chevron = [(x, middle - tip), (x + tip, middle), (x, middle + tip)]
                figure.line(chevron, Style(stroke=Role.EDGE))
                scene.labels.keep_clear(whole._replace(x=whole.right, width=tip + 4))
        solid = CRITICAL if number in scene.critical else FIXED if window.is_fixed else MANDATORY
        solid = solid._replace(fill=colour)
        if is_shared:
            figure.spots.append(task_spot(scene, whole, number))
            if number in scene.selected:
                figure.rect(whole.inset(-1), SELECTED, radius)
        if number in self.involved:
            figure.rect(whole.inset(-1.5), Style(stroke=Role.CHANGED, line=1.8), radius + 1)
        if window.has_mandatory_part and is_sure:
            part = scene.bar(strip, window.latest_start, window.earliest_end)
            if part.width:
                figure.rect(part, solid, radius)
                scene.labels.show_through(part, solid)
                scene.labels.mind_solid(part)
                if row.height < _HIGH_ROW:
                    scene.labels.keep_clear(part)
                if is_shared:
                    self._parts.append((task.name, part))
        elif window.is_fixed and is_sure and scene.is_on_the_axis(window.earliest_start):
            figure.marks(DIAMOND, whole.x, middle, min(6.0, whole.height / 2.2), solid)
        if not ((window.is_fixed and is_sure) or is_shared):
            self._draw_length(window, place)

    def _draw_length(self, window: TimeWindow, place: TaskPlace) -> None:
        """A window alone does not tell how long its task takes. This lies over a mandatory part."""
        bar = self.scene.bar(place.strip, window.earliest_start, window.earliest_end)
        thickness = min(bar.height, max(2.5, bar.height * 0.09))
        style = DURATION
        if bar.height < _THIN_STRIP:
            # Black ones, so close together, would hide all else.
            style, thickness = (
                Style(series(self.scene.schedule.tasks[place.task].group)),
                bar.height,
            )
        line = Box(bar.x, bar.bottom - thickness, bar.width, thickness)
        self.figure.rect(line, style)
        self.scene.labels.keep_clear(line)
        if place.task == soonest_way(self.scene.state, place.task) and place.row.height < _HIGH_ROW:
            self.scene.labels.keep_clear(bar._replace(y=place.row.y, height=place.row.height))

    def _note_sizes(self, place: TaskPlace) -> None:
        """Its duration, and its demand on the resource that is enlarged or is the only one."""
        scene, (task, row, *_) = self.scene, place
        window, ways = scene.windows[task], scene.schedule.alternatives_of(task)
        bar = scene.bar(row, window.earliest_start, window.earliest_end)
        if scene.is_absent(task):
            words = "absent" if len(ways) == 1 else "no way left"
            scene.labels.place([words], scene.time.start, row.centre[1], Role.MUTED)
            return
        is_wanted = task in scene.lit or not self.in_play.isdisjoint(ways)
        if not (is_wanted or (row.height > 22 and not window.is_fixed)):
            return
        longest = max(scene.windows[way].longest for way in ways if not scene.is_absent(way))
        shortest = min(scene.windows[way].duration for way in ways if not scene.is_absent(way))
        takes, uses = f"takes {shortest}{'+' if longest > shortest else ''}", self._uses(task)
        near, y, ink = bar.right, row.centre[1], Role.MUTED
        if row.height >= _HIGH_ROW:
            near, y, ink = bar.x, bar.bottom - max(2.5, bar.height * 0.09) - 8, Role.INK
        scene.labels.place(
            [", ".join([takes, *uses]), *uses[:1], takes], near, y, ink, reach=_NOTE_REACH
        )

    def _uses(self, task: int) -> list[str]:
        scene = self.scene
        profiles = [resource for resource in scene.schedule.resources if not resource.is_machine]
        return [
            f"uses {span_text(*reach(demand, scene.state.range_of))}"
            + (f" of {resource.name}" if len(profiles) > 1 else "")
            for resource in profiles
            if len(profiles) == 1 or resource is scene.step.resource
            for user, demand in resource.demands
            if user == task
        ]
