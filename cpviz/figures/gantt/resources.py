"""A lane for each resource: its profile, its capacity, and any overload."""

from functools import partial
from itertools import pairwise

from cpviz.figures.common.fitting import first_fitting, widest
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.packing import draw_packing
from cpviz.figures.gantt.profile import ProfileBlock, stack
from cpviz.figures.gantt.rule_explanation import RuleExplanation
from cpviz.figures.gantt.tasks import is_among, label_size, span_text, task_spot
from cpviz.figures.gantt.windows import TimeWindow
from cpviz.model.analysis.schedule import Resource
from cpviz.model.expressions import declared, reach
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import ReplayState

# Room above the capacity line, as a share of the capacity, in which an overload shows.
_HEADROOM = 0.2
SETUP = Style(Role.EDGE, opacity=0.5)


def numbers_width(resources: list[Resource]) -> float:
    """The room that the numbers beside the profiles take."""
    capacities = [str(reach(r.capacity, declared)[1]) for r in resources if not r.is_machine]
    return widest(capacities) + 4 if capacities else 0


class ResourceLanes:
    """Draws the lower part of the chart."""

    def __init__(
        self,
        figure: Figure,
        state: ReplayState,
        view_options: ViewOptions,
        time: Scale,
        windows: list[TimeWindow],
        size: float,
    ) -> None:
        """`size` is that of the names."""
        self.figure, self.state, self.view_options = figure, state, view_options
        self.time, self.windows, self.size = time, windows, size
        self.schedule = state.replay.schedule
        # A lit constraint lights its lane, and not every block in it.
        self.lit: set[int] = set()
        if view_options.lit and view_options.lit.kind == "variable":
            self.lit = view_options.lit_variables(state)

    def draw(
        self,
        box: Box,
        resources: list[Resource],
        shares: list[float],
        rule: RuleExplanation | None = None,
    ) -> None:
        """What `rule` packs goes into the lane of the constraint that is at work."""
        top = box.y
        for resource, share in zip(resources, shares, strict=True):
            height = box.height * share / sum(shares)
            lane = Box(0, top, box.width, height)
            is_at_work = resource.constraint == step_of(self.state).constraint
            is_packed = bool(rule and rule.packed and is_at_work)
            self._draw_lane(resource, lane, numbers_width(resources), is_packed)
            if rule and rule.packed and is_at_work:
                draw_packing(
                    self.figure,
                    lane,
                    self.time,
                    rule.packed,
                    rule.is_packed_late,
                    self.schedule,
                    self.windows,
                )
            top += height

    def _draw_lane(self, resource: Resource, lane: Box, numbers: float, is_packed: bool) -> None:
        """`numbers` is the room for those beside a profile."""
        figure, time = self.figure, self.time
        blocks = stack(self.state, resource, self.windows)
        least, capacity = reach(resource.capacity, self.state.range_of)
        is_active = resource.constraint == self.state.constraint
        is_lit = self.view_options.lit == Subject("constraint", resource.constraint)
        tip = partial(str, f"{resource.name} has a capacity of {span_text(least, capacity)}.")
        figure.spots.append(Spot(lane, Subject("constraint", resource.constraint), tip))
        peak = max((block.base + block.demand for block in blocks), default=0)
        if resource.is_machine:
            load = Scale(0, max(1, peak), lane.bottom - 1.5, lane.y + 1.5)
        else:
            load = Scale(0, max(capacity * (1 + _HEADROOM), peak), lane.bottom - 2, lane.y + 2)
        roof = load.end if resource.is_machine else load(capacity)
        room = Box(time.start, roof, time.end - time.start, load.start - roof)
        figure.rect(room, Style(Role.EDGE, opacity=0.3 if is_lit else 0.12))

        size = max(text.SMALLEST, min(13.0, self.size, lane.height * 0.8))
        right = time.start - 7 - (0 if resource.is_machine else numbers)
        ink = Role.FAILURE if peak > capacity else Role.INK
        figure.text(right, room.centre[1], resource.name, size, ink, "end", is_active, right - 3)
        if is_packed:
            # Its mandatory parts would be taken for some of the tasks of the packing.
            return
        for block in blocks:
            self._draw_block(block, load, capacity)
        if resource.is_machine:
            self._draw_setups(resource, room)
        else:
            figure.line([(time.start, roof), (time.end, roof)], Style(stroke=Role.INK, line=1.3))
            levels = range(1, capacity) if load(0) - load(1) >= text.SMALLEST + 1 else ()
            for level in (capacity, *levels):
                y = load(level) + 2
                figure.text(time.start - 4, y, str(level), text.SMALLEST, Role.MUTED, "end")

    def _draw_setups(self, machine: Resource, room: Box) -> None:
        """After each fixed task: the time that must pass before the next fixed one."""
        times = self.state.names.on(machine.constraint).task_times
        if not times.has_setups:
            return
        variables = {task: x for x, task in self.schedule.task_of.items()}
        fixed = [t for t, _ in machine.demands if t in variables and self.windows[t].is_fixed]
        fixed.sort(key=lambda task: self.windows[task].earliest_start)
        for first, second in pairwise(fixed):
            if setup := times.setup(variables[first], variables[second]):
                begin = self.windows[first].earliest_end
                left, right = self.time.clamped(begin), self.time.clamped(begin + setup)
                box = Box(left, room.y + room.height * 0.2, right - left, room.height * 0.6)
                self.figure.rect(box, SETUP)
                is_clear = not any(
                    window.has_mandatory_part
                    and window.latest_start < begin + setup
                    and begin < window.earliest_end
                    for window in (self.windows[task] for task, _ in machine.demands)
                )
                if is_clear and text.width(str(setup), text.SMALLEST) < box.width:
                    self.figure.text(*box.centre, str(setup), text.SMALLEST, Role.INK, "middle")

    def _draw_block(self, block: ProfileBlock, load: Scale, capacity: int) -> None:
        figure, task = self.figure, self.schedule.tasks[block.task]
        left = self.time.clamped(block.begin)
        top = load(block.base + block.demand)
        box = Box(left, top, self.time.clamped(block.end) - left, load(block.base) - top)
        if box.width <= 0:
            return
        edge = Role.INK if is_among(task, self.lit) else Role.PAPER
        figure.rect(box, Style(series(task.group), edge, 2 if edge == Role.INK else 0.8))
        if block.base + block.demand > capacity:
            excess = box._replace(height=load(max(capacity, block.base)) - top)
            figure.rect(excess, Style(Role.FAILURE, Role.PAPER, 0.8))
        if size := label_size(box):
            # "task 12" can still be told by its "12".
            label = first_fitting((task.name, task.name.split(" ")[-1], ""), box.width - 2, size)
            figure.text(*box.centre, label, size, Role.ON_SERIES, "middle")
        figure.spots.append(task_spot(box, task, self.windows[block.task]))
