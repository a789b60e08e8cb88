"""The container on the screen: its scales, its axes, and the sides that the search can move."""

from collections.abc import Sequence

from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.common.placing import Labels, fitting_or_nothing
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import stroke
from cpviz.figures.core.shapes import Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.packing.regions import PlaneRegion, RectangleState, values_of
from cpviz.model.analysis.packing import AXES, ContainerExtent, Packing
from cpviz.model.domain import Domain, Range
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records.events import End

_SIZE = text.SMALLEST
# Above the container, for the name of the y axis and a side's label; and below it, for the x axis.
_HEAD, _FOOT, _RIGHT = 19, 19, 22
# Both axes have one scale, unless the container would then fill less than this of either side.
_LEAST_FILL = 0.25
_WALL, _OPEN = Style(stroke=Role.MUTED, line=1.5), Style(stroke=Role.EDGE, dashed=True)
_SIDE = Style(stroke=Role.INK, line=1.5)
_BOUND = Style(stroke=Role.BOUND, line=2.5, dashed=True)
BOUND_KEY = stroke("bound", _BOUND)


def extents_in_view(
    state: ReplayState, packing: Packing, rectangles: Sequence[RectangleState]
) -> list[Range]:
    """A side that can move is often declared far too long. It is halved while all still fits."""
    area = sum(each.sizes[0][0] * each.sizes[1][0] for each in rectangles)
    has_two_sides = all(extent.side is not None for extent in packing.container)
    shown = []
    for axis, (low, high, side) in enumerate(packing.container):
        length, across = high - low, packing.container[1 - axis]
        if side is not None:
            dense = area**0.5 if has_two_sides else area / (across.high - across.low)
            ends = (each.spans[axis].first + each.spans[axis].size - low for each in rectangles)
            bound = _bound_on(state, packing.container[axis])
            needed = max(1, 1.25 * dense, *ends, 0 if bound is None else bound + 1 - low)
            while length // 2 >= needed:
                length //= 2
        shown.append((low, low + length))
    return shown


def _bound_on(state: ReplayState, extent: ContainerExtent) -> int | None:
    """The objective's bound, if this side is what is being minimised."""
    goal = state.replay.model.objective
    is_minimised = goal and not goal.maximize and goal.expression is extent.side
    return state.bound if is_minimised and not isinstance(state.event, End) else None


class Plane:
    """Takes the model's units, where y points up, into the middle of `area`."""

    def __init__(self, area: Box, extents: Sequence[Range]) -> None:
        (left, right), (low, high) = self.extents = extents
        margin = max(text.width(str(end), _SIZE) for end in (low, high)) + 12
        width = max(1, area.width - margin - _RIGHT)
        height = max(1, area.height - _HEAD - _FOOT)
        unit = min(width / (right - left), height / (high - low))
        used_width = max(unit * (right - left), width * _LEAST_FILL)
        used_height = max(unit * (high - low), height * _LEAST_FILL)
        x, y = (
            area.x + margin + (width - used_width) / 2,
            area.y + _HEAD + (height - used_height) / 2,
        )
        self.box = Box(x, y, used_width, used_height)
        self.x, self.y = Scale(left, right, x, self.box.right), Scale(low, high, self.box.bottom, y)
        # The pixels of one unit, along the axis that has fewer.
        self.unit = unit

    def point(self, x: float, y: float) -> Point:
        return self.x.clamped(x), self.y.clamped(y)

    def box_of(self, region: PlaneRegion) -> Box:
        """Cut off at the edges of what is in view."""
        left, top = self.point(region.x.start, region.y.stop)
        right, bottom = self.point(region.x.stop, region.y.start)
        return Box(left, top, right - left, bottom - top)

    def draw_floor(self, figure: Figure, packing: Packing, labels: Labels) -> None:
        """The container, with its grid and its axes. An edge is dashed where it goes on."""
        box, rule = self.box, Style(stroke=Role.RULE)
        xs, ys = ([scale(tick) for tick in scale.ticks(9)] for scale in (self.x, self.y))
        figure.strokes([(x, box.y, x, box.bottom) for x in xs], rule)
        figure.strokes([(box.x, y, box.right, y) for y in ys], rule)
        figure.line([(box.x, box.y), (box.x, box.bottom), (box.right, box.bottom)], _WALL)
        for axis in AXES:
            high = self.extents[axis][1]
            is_open = high < packing.container[axis].high
            figure.line(self._edge(axis, high), _OPEN if is_open else _WALL)
        labels.write((box.right + 10, box.bottom - 5), "x", _SIZE, Role.MUTED, "start", bold=True)
        labels.write((box.x - 6, box.y - 12), "y", _SIZE, Role.MUTED, "end", bold=True)
        widest = max(text.width(str(end), _SIZE) for end in self.extents[0])
        for tick in self.x.ticks(widest + 10):
            labels.write((self.x(tick), box.bottom + 10), str(tick), _SIZE, Role.MUTED)
        for tick in self.y.ticks(17):
            labels.write((box.x - 6, self.y(tick)), str(tick), _SIZE, Role.MUTED, "end")

    def draw_sides(
        self,
        figure: Figure,
        state: ReplayState,
        domains: Sequence[Domain],
        packing: Packing,
        labels: Labels,
        legend: PictureLegend,
    ) -> None:
        """How far each movable side can still reach, and the objective's bound on it."""
        goal, box = state.replay.model.objective, self.box
        parts: list[tuple[str, Role]] = []
        for axis, extent in enumerate(packing.container):
            if extent.side is None:
                continue
            values, bound = values_of(extent.side, domains), _bound_on(state, extent)
            name = goal.name if goal and goal.expression is extent.side else str(extent.side)
            if values.max < self.extents[axis][1] and values.max != bound:
                figure.line(self._edge(axis, values.max), _SIDE)
            if bound is None or values.size == 1:
                known = f"= {values.min}" if values.size == 1 else f"in {values.min}..{values.max}"
                parts.append((f"{name} {known}", Role.INK))
            if bound is not None:
                figure.line(self._edge(axis, bound), _BOUND)
                parts.insert(0, (f"bound: {name} ≤ {bound}", Role.BOUND))
                legend.use(BOUND_KEY)
        left = box.x + 2
        for words, ink in parts:
            fitting = fitting_or_nothing(
                [words, words.removeprefix("bound: ")], labels.area.right - left - 2, _SIZE
            )
            if labels.write((left, box.y - 11), fitting, _SIZE, ink, "start"):
                left += text.width(fitting, _SIZE) + 12

    def _edge(self, axis: int, at: int) -> list[Point]:
        """Across the container, at this coordinate of `axis`."""
        if axis == 0:
            return [self.point(at, end) for end in self.extents[1]]
        return [self.point(end, at) for end in self.extents[0]]
