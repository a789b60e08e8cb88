"""A figure: shapes to draw, and the hot spots on it that respond to the pointer."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cpviz.figures.core.shapes import (
    Anchor,
    Box,
    Inset,
    Marks,
    Path,
    Point,
    Rect,
    Segments,
    Shape,
    Style,
    Text,
)
from cpviz.figures.core.text import fit, printable, wrap
from cpviz.figures.core.theme import Role


class Subject(NamedTuple):
    """A part of the model or the tree. Pointing at it in one panel lights it in all of them."""

    kind: Literal["variable", "constraint", "node"]
    number: int


class Spot(NamedTuple):
    """A hot spot: an area of a figure that responds to hovering or to a click."""

    box: Box
    subject: Subject | None = None
    # Worked out only when the pointer gets there.
    tip: Callable[[], str] | None = None
    # Where a click takes the cursor.
    event: Callable[[], int | None] | None = None
    # For a spot that shows one value of its variable, or a node of the tree.
    value: int | None = None
    node: int | None = None
    # For a task of a schedule, which a click selects.
    task: int | None = None


class Rows(NamedTuple):
    """The part of a long list that a figure shows."""

    first: int
    shown: int
    total: int

    @property
    def numbers(self) -> range:
        return range(self.first, self.first + self.shown)


@dataclass
class Figure:
    """A finished drawing, as a list of plain shapes.

    A view makes an empty one of some size, and adds shapes with the methods here. Later shapes
    cover earlier ones. Units are pixels, y points down, and a colour is a `Role` that a theme fills
    in later. The window's painter and the SVG and TikZ writers then only go through `shapes`, which
    is why an export looks like the screen.

    A figure is made anew for every step, and keeps nothing from the last. The window also reads
    `spots`, for tooltips and clicks, and `rows`, for its scroll bar.
    """

    width: float
    height: float
    shapes: list[Shape] = field(default_factory=list)
    spots: list[Spot] = field(default_factory=list)
    # Set by a figure that is a list.
    rows: Rows | None = None
    legend_height: float = 0

    def rect(self, box: Box, style: Style, radius: float = 0) -> None:
        self.shapes.append(Rect(box, style, radius))

    def line(self, points: Sequence[Point], style: Style) -> None:
        self.shapes.append(Path(points, style))

    def polygon(self, points: Sequence[Point], style: Style) -> None:
        self.shapes.append(Path(points, style, closed=True))

    def arrow(self, points: Sequence[Point], style: Style, head: float = 6) -> None:
        """A line through `points`, with an arrowhead of length `head` at the last."""
        (x0, y0), (x, y) = points[-2:]
        angle = math.atan2(y - y0, x - x0)
        left, neck, right = (
            (x - reach * math.cos(angle + turn), y - reach * math.sin(angle + turn))
            for turn, reach in ((0.45, head), (0, head * 0.8), (-0.45, head))
        )
        shaft = [point for point in points[:-1] if math.dist(point, (x, y)) > head * 0.8]
        self.line([*shaft, neck], style)
        self.polygon([(x, y), left, right], Style(fill=style.stroke, opacity=style.opacity))

    def marks(
        self,
        outline: Sequence[Point],
        x: ArrayLike,
        y: ArrayLike,
        radius: float,
        style: Style,
        name: str = "",
    ) -> None:
        """The same outline at each `x` and `y`. Either may be one number or many."""
        xs, ys = np.array(x, float, ndmin=1), np.array(y, float, ndmin=1)
        if xs.shape != ys.shape:
            xs, ys = np.broadcast_arrays(xs, ys)
        if len(xs):
            self.shapes.append(Marks(outline, xs, ys, radius, style, name))

    def segments(
        self, x1: ArrayLike, y1: ArrayLike, x2: ArrayLike, y2: ArrayLike, style: Style
    ) -> None:
        """Many straight lines in one shape. Each coordinate may be one number or many."""
        ends = np.column_stack(np.broadcast_arrays(*map(np.atleast_1d, (x1, y1, x2, y2))))
        if len(ends):
            self.shapes.append(Segments(ends.astype(float), style))

    def strokes(self, ends: Sequence[Sequence[float]], style: Style) -> None:
        """As `segments`, from a list with x1, y1, x2, y2 for each line."""
        if ends:
            self.shapes.append(Segments(np.array(ends, float), style))

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = 13,
        colour: Role = Role.INK,
        anchor: Anchor = "start",
        bold: bool = False,
        room: float = math.inf,
    ) -> None:
        """`y` is the middle of the line. Text that is wider than `room` ends in an ellipsis."""
        if fitted := fit(printable(text), room, size, bold):
            self.shapes.append(Text(x, y, fitted, size, colour, anchor, bold))

    def show_message(self, words: str) -> None:
        """Words in the middle, in place of a picture that cannot be drawn."""
        lines = wrap(words, self.width - 8, 13)
        for number, line in enumerate(lines):
            y = self.height / 2 + (number - (len(lines) - 1) / 2) * 17
            self.text(self.width / 2, y, line, 13, Role.MUTED, "middle", room=self.width - 8)

    def inset(self, other: "Figure", x: float, y: float, name: str, scale: float = 1) -> None:
        """Places all of another figure, with its top left corner at `x`, `y`."""
        box = Box(x, y, other.width * scale, other.height * scale)
        self.shapes.append(Inset(box, scale, other.shapes, name))

    def spot_at(self, x: float, y: float) -> Spot | None:
        """Where hot spots overlap, the one that was added last."""
        return next((spot for spot in reversed(self.spots) if spot.box.contains(x, y)), None)
