"""The notes of `no_overlap_2d`. Each holds two rectangles as they were when its rule fired."""

from enum import IntEnum
from typing import NamedTuple

from cpviz.trace.records.notes import Rule


class PlaneAxis(IntEnum):
    X = 0
    Y = 1


class Side(IntEnum):
    """Where one rectangle lies, seen from another."""

    LEFT = 0
    RIGHT = 1
    BELOW = 2
    ABOVE = 3

    @property
    def axis(self) -> PlaneAxis:
        return PlaneAxis.X if self in (Side.LEFT, Side.RIGHT) else PlaneAxis.Y

    @property
    def is_after(self) -> bool:
        """Whether the coordinates are greater on this side."""
        return self in (Side.RIGHT, Side.ABOVE)


class AxisBounds(NamedTuple):
    """A rectangle along one axis: its least and its greatest origin, and its least size."""

    first: int
    last: int
    size: int

    @property
    def core(self) -> range:
        """What it covers wherever it lies. It may be empty."""
        return range(self.last, self.first + self.size)


class RectangleBounds(NamedTuple):
    """A rectangle, by its place in the constraint, and its name among the trace's strings."""

    place: int
    name: int
    x: AxisBounds
    y: AxisBounds

    def along(self, axis: int) -> AxisBounds:
        return self.y if axis else self.x

    @property
    def has_core(self) -> bool:
        return bool(self.x.core and self.y.core)

    @property
    def is_fixed(self) -> bool:
        """Of its origin."""
        return self.x.first == self.x.last and self.y.first == self.y.last


class RectangleRule(Rule):
    """`blocker` is in the way of `subject`."""

    subject: RectangleBounds
    blocker: RectangleBounds


class RectanglePush(RectangleRule, name="rectangles: push"):
    """`subject` has room only on this `side`, so its origin gets a new `bound`."""

    side: Side
    bound: int

    @property
    def old_bound(self) -> int:
        span = self.subject.along(self.side.axis)
        return span.first if self.side.is_after else span.last


class ForbiddenOrigins(RectangleRule, name="rectangles: forbidden origins"):
    """`subject` has room only along this `axis`, and loses the origins from `low` to `high`."""

    axis: PlaneAxis
    low: int
    high: int


class SizeLimit(RectangleRule, name="rectangles: size limit"):
    """`subject` has room only before `blocker` along this `axis`, so its size gets a `bound`."""

    axis: PlaneAxis
    old_bound: int
    bound: int


class MustBeEmpty(RectangleRule, name="rectangles: must be empty"):
    """`subject` has no room on any side, so its size along this `axis` is 0."""

    axis: PlaneAxis


class RectanglesOverlap(RectangleRule, name="rectangles: overlap"):
    """`subject` has no room on any side."""
