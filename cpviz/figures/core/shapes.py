"""What a figure is made of. Units are pixels, and y points down."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from cpviz.figures.core.theme import Role
from cpviz.trace.forest import Floats

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]


class Style(NamedTuple):
    """How a shape is filled and outlined. `line` is the width of the outline."""

    fill: Role | None = None
    stroke: Role | None = None
    line: float = 1.0
    dashed: bool = False
    opacity: float = 1.0


class Box(NamedTuple):
    """A rectangle, by its top left corner and its size."""

    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> Point:
        return self.x + self.width / 2, self.y + self.height / 2

    @staticmethod
    def around(x: float, y: float, reach: float) -> "Box":
        """The square that reaches so far from a point."""
        return Box(x - reach, y - reach, 2 * reach, 2 * reach)

    def inset(self, margin: float) -> "Box":
        """Smaller by `margin` on every side, or larger if that is negative."""
        return Box(
            self.x + margin, self.y + margin, self.width - 2 * margin, self.height - 2 * margin
        )

    def overlaps(self, other: "Box") -> bool:
        is_level = self.y < other.bottom and other.y < self.bottom
        return is_level and self.x < other.right and other.x < self.right

    def holds(self, other: "Box") -> bool:
        return self.contains(other.x, other.y) and self.contains(other.right, other.bottom)

    def contains(self, x: float, y: float) -> bool:
        return self.x <= x <= self.right and self.y <= y <= self.bottom


class Rect(NamedTuple):
    """A drawn box. `radius` rounds its corners."""

    box: Box
    style: Style
    radius: float = 0.0


class Path(NamedTuple):
    """Straight lines from point to point. A closed one is a polygon."""

    points: Sequence[Point]
    style: Style
    closed: bool = False


class Text(NamedTuple):
    """`y` is the middle of the line."""

    x: float
    y: float
    text: str
    size: float
    colour: Role
    anchor: Anchor
    bold: bool

    @property
    def baseline(self) -> float:
        return self.y + 0.35 * self.size


class Marks(NamedTuple):
    """One outline, of radius 1 around the origin, stamped at many places. Empty is a circle."""

    outline: Sequence[Point]
    x: Floats
    y: Floats
    radius: float
    style: Style
    # What each stands for, where a format can say so.
    name: str = ""


class Segments(NamedTuple):
    """Many straight lines, as rows of x1, y1, x2, y2."""

    ends: Floats
    style: Style


class Inset(NamedTuple):
    """Another figure's shapes, moved to the corner of `box`, scaled, and cut off at its edges."""

    box: Box
    scale: float
    shapes: Sequence["Shape"]
    name: str


Shape = Rect | Path | Text | Marks | Segments | Inset

# Outlines for `Marks`.
CIRCLE: Sequence[Point] = ()
SQUARE = ((-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85))
DIAMOND = ((0.0, -1.2), (1.05, 0.0), (0.0, 1.2), (-1.05, 0.0))
TRIANGLE = ((0.0, -1.0), (1.1, 1.0), (-1.1, 1.0))
FLAG = ((-0.7, -1.0), (0.7, -1.0), (0.7, 1.0), (0.0, 0.4), (-0.7, 1.0))
STAR = tuple(
    (reach * float(np.sin(turn * np.pi / 5)), -reach * float(np.cos(turn * np.pi / 5)))
    for turn, reach in enumerate([1.0, 0.42] * 5)
)
