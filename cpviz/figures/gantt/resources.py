"""A lane for each resource: its profile, its capacity, and any overload."""

from functools import partial
from itertools import pairwise

from cpviz.figures.common.fitting import first_fitting, widest
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.gantt.capacity import mark_capacity, shade_open_capacity
from cpviz.figures.gantt.heights import shared_among_lanes
from cpviz.figures.gantt.machine_order import (
    draw_chain,
    draw_others,
    known_chains,
    name_chain,
    order_text,
)
from cpviz.figures.gantt.packing import draw_packing
from cpviz.figures.gantt.profile import ProfileBlock, stack
from cpviz.figures.gantt.rule_explanation import RuleExplanation
from cpviz.figures.gantt.scene import ChartScene
from cpviz.figures.gantt.tasks import label_size, span_text, task_spot
from cpviz.model.analysis.schedule import Resource
from cpviz.model.expressions import declared, reach
from cpviz.replay.task_times import Presence

# Room above the capacity line, as a share of the capacity, in which an overload shows.
_HEADROOM = 0.2
# A lower profile is a strip, with no numbers.
_NUMBERED = 24
_ORDER_LINE = 14
SETUP = Style(Role.EDGE, opacity=0.5)
MISFIT = Style(stroke=Role.FAILURE, line=1.6, dashed=True)


def numbers_width(resources: list[Resource]) -> float:
    """The room that the numbers beside the profiles take."""
    capacities = [str(reach(r.capacity, declared)[1]) for r in resources if not r.is_machine]
    return widest(capacities) + 4 if capacities else 0


class ResourceLanes:
    """Draws the lower part of the chart."""

    def __init__(self, scene: ChartScene, size: float) -> None:
        """`size` is that of the names."""
        self.scene, self.figure, self.state, self.size = scene, scene.figure, scene.state, size
        self.time, self.windows, self.schedule = scene.time, scene.windows, scene.schedule

    def draw(self, box: Box, resources: list[Resource], rule: RuleExplanation | None) -> None:
        """What `rule` packs or tries goes into the lane of its constraint."""
        top, numbers = box.y, numbers_width(resources)
        heights = shared_among_lanes(box.height, resources, self.scene.step.resource)
        for resource, height in zip(resources, heights, strict=True):
            lane = Box(0, top, box.width, height)
            own = rule if rule and rule.cause == resource.constraint else None
            self._draw_lane(resource, lane, numbers, own)
            if own and own.packed:
                draw_packing(self.scene, lane, resource.constraint, own.packed, own.is_packed_late)
            top += height

    def _draw_lane(
        self, resource: Resource, lane: Box, numbers: float, rule: RuleExplanation | None
    ) -> None:
        """`numbers` is the room for those beside a profile."""
        scene, figure, time = self.scene, self.figure, self.time
        blocks = stack(self.state, resource, self.windows)
        least, capacity = reach(resource.capacity, self.state.range_of)
        is_lit = scene.view_options.lit == Subject("constraint", resource.constraint)
        tip = partial(str, f"{resource.name} has a capacity of {span_text(least, capacity)}.")
        figure.spots.append(Spot(lane, Subject("constraint", resource.constraint), tip))
        peak = max((block.base + block.demand for block in blocks), default=0)
        misfit = _misfit(rule, blocks)
        highest = max(peak, misfit.base + misfit.demand if misfit else 0)
        is_enlarged, is_packed = resource is scene.step.resource, bool(rule and rule.packed)
        has_words = resource.is_machine and is_enlarged and lane.height >= 29 and not is_packed
        if resource.is_machine:
            floor = lane.bottom - 1.5 - (_ORDER_LINE if has_words else 0)
            load = Scale(0, max(1, highest), floor, lane.y + 1.5)
        else:
            # By the declared capacity, so that a variable one is seen to fall.
            most = reach(resource.capacity, declared)[1] * (1 + _HEADROOM)
            load = Scale(0, max(most, highest), lane.bottom - 2, lane.y + 2)
        roof = load.end if resource.is_machine else load(capacity)
        room = Box(time.start, roof, time.end - time.start, load.start - roof)
        figure.rect(room, Style(Role.EDGE, opacity=0.3 if is_lit else 0.12))

        size = max(text.SMALLEST, min(13.0, self.size, lane.height * 0.8))
        right = time.start - 7 - (0 if resource.is_machine else numbers)
        ink = Role.FAILURE if peak > capacity else Role.INK
        y = room.centre[1] if lane.height >= _NUMBERED else lane.centre[1]
        is_bold = is_enlarged or resource.constraint == self.state.constraint
        figure.text(right, y, resource.name, size, ink, "end", is_bold, right - 3)
        if is_packed:
            # Its mandatory parts would be taken for some of the tasks of the packing.
            return
        chains = known_chains(scene, resource) if resource.is_machine else []
        if resource.is_machine:
            draw_others(scene, resource, chains[0] if chains else [], room)
        in_order = draw_chain(scene, resource, chains[0], room) if chains else []
        shade_open_capacity(scene, resource, load)
        for block in blocks:
            self._draw_block(block, load, capacity, resource.is_machine)
        if resource.is_machine:
            self._draw_setups(resource, room)
            name_chain(scene, in_order)
        else:
            self._draw_capacity(lane, load, capacity)
        if resource.capacity.variables:
            for block in blocks:
                scene.labels.keep_clear(self._box(block, load))
            mark_capacity(scene, resource, lane, load)
        if has_words:
            words = order_text(scene, resource, chains, figure.width - time.start - 2)
            figure.text(time.start, lane.bottom - _ORDER_LINE / 2, words, text.SMALLEST)
        if misfit:
            self._draw_misfit(misfit, load)

    def _draw_capacity(self, lane: Box, load: Scale, capacity: int) -> None:
        figure, time, roof = self.figure, self.time, load(capacity)
        line = Style(stroke=Role.INK, line=1.3 if lane.height >= _NUMBERED else 0.6)
        figure.line([(time.start, roof), (time.end, roof)], line)
        if lane.height >= _NUMBERED:
            levels = range(1, capacity) if load(0) - load(1) >= text.SMALLEST + 1 else ()
            for level in (capacity, *levels):
                y = load(level) + 2
                figure.text(time.start - 4, y, str(level), text.SMALLEST, Role.MUTED, "end")

    def _draw_misfit(self, misfit: ProfileBlock, load: Scale) -> None:
        box = self._box(misfit, load)
        if box.width > 0:
            self.figure.rect(box, MISFIT)
            name = self.state.names.task(misfit.task)
            forms = [f"no room for {name}, which uses {misfit.demand}", f"no room for {name}"]
            self.scene.labels.keep_clear(box)
            if load.start - load.end >= _NUMBERED:
                y = max(box.y + min(box.height / 2, 7), load.end + 5)
                self.scene.labels.place(forms, box.right, y, Role.FAILURE, is_needed=True)

    def _box(self, block: ProfileBlock, load: Scale) -> Box:
        left, top = self.time.clamped(block.begin), load(block.base + block.demand)
        return Box(left, top, self.time.clamped(block.end) - left, load(block.base) - top)

    def _draw_setups(self, machine: Resource, room: Box) -> None:
        """After each fixed task: the time that must pass before the next fixed one."""
        times = self.state.names.on(machine.constraint).task_times
        if not times.has_setups:
            return
        there = [t for t, _ in machine.demands if self.scene.presences[t] is Presence.PRESENT]
        starts = {task: self.schedule.tasks[task].start.variables for task in there}
        variables = {task: own[0].index for task, own in starts.items() if len(own) == 1}
        fixed = [task for task in variables if self.windows[task].is_fixed]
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
                    for window in (self.windows[task] for task in there)
                )
                if is_clear and text.width(str(setup), text.SMALLEST) < box.width:
                    self.figure.text(*box.centre, str(setup), text.SMALLEST, Role.INK, "middle")

    def _draw_block(
        self, block: ProfileBlock, load: Scale, capacity: int, is_machine: bool
    ) -> None:
        scene, figure, task = self.scene, self.figure, self.schedule.tasks[block.task]
        if (box := self._box(block, load)).width <= 0:
            return
        # A lit constraint lights its lane, and not every block in it.
        is_lit = block.task in scene.pointed or block.task in scene.selected
        edge = Role.INK if is_lit else Role.PAPER
        figure.rect(box, Style(series(task.group), edge, 2 if is_lit else 0.8))
        if block.base + block.demand > capacity:
            excess = box._replace(height=load(max(capacity, block.base)) - box.y)
            figure.rect(excess, Style(Role.FAILURE, Role.PAPER, 0.8))
        if size := label_size(box._replace(height=box.height + (0.6 if is_machine else 0))):
            label = first_fitting([*scene.index.name_forms(block.task), ""], box.width - 2, size)
            figure.text(*box.centre, label, size, Role.ON_SERIES, "middle")
            uses = f"uses {block.demand}"
            has_room = box.height >= 3 * size + 2 and text.width(uses, text.SMALLEST) < box.width
            if label and has_room and not is_machine:
                x, y = box.centre
                figure.text(x, y + size + 1, uses, text.SMALLEST, Role.ON_SERIES, "middle")
        figure.spots.append(task_spot(scene, box, block.task))


def _misfit(rule: RuleExplanation | None, blocks: list[ProfileBlock]) -> ProfileBlock | None:
    """The task that a time-table pushes, by its start variable, where it does not fit."""
    if not (rule and rule.misfit):
        return None
    begin, end, height = rule.misfit.stretch
    # By the end of the node, more may lie there than the rule has seen.
    tops = (b.base + b.demand for b in blocks if b.begin < end and begin < b.end)
    return ProfileBlock(rule.misfit.task, begin, end, max([height, *tops]), rule.misfit.demand)
