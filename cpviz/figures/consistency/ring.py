"""Where the network's parts go: a box of cells for each variable, and the boxes on a ring."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.geometry import between
from cpviz.figures.core.shapes import Box, Point
from cpviz.model.expressions import Variable
from cpviz.replay.names import Names
from cpviz.trace.forest import Floats

# A larger domain is written out as text.
MOST_CELLS = 30
# The height of a value's cell.
LEAST_CELL, _CELLS = 16, (44, 38, 33, 29, 25, 22, 20, 18, 16)
# As shares of the font size.
_WIDEST_NAME, _WRITTEN_DOMAIN = 13, 7
# The room between two boxes that the arrows of a link need.
_LEAST_GAP, _MARGIN = 18, 5


class Contents(NamedTuple):
    """What a variable's box has to hold. Widths are shares of the font size."""

    variable: int
    name: float
    # 0 if its domain is written out.
    cells: int
    label: float


def contents_of(x: Variable, names: Names) -> Contents:
    name = min(text.width(x.name, 1, True), _WIDEST_NAME)
    if x.domain.size > MOST_CELLS:
        return Contents(x.index, name, 0, 0)
    label = max(text.width(names.value(x.index, value), 1) for value in x.domain)
    return Contents(x.index, name, x.domain.size, label)


class RingLayout:
    """`boxes` has each variable's box, by its index. `cell` is the height of a value's cell.

    A box is at most about `widest` cells wide, as counted in square ones.
    """

    def __init__(self, contents: tuple[Contents, ...], area: Box, cell: float, widest: int) -> None:
        self.cell, self.size, self._widest = cell, max(text.SMALLEST, cell * 0.5), widest
        self.head = self.size + 5
        self.contents = {each.variable: each for each in contents}
        sizes = np.array([self._size(each) for each in contents])
        reach = ((area.width, area.height) - sizes.max(axis=0)) / 2 - _MARGIN
        centres = area.centre + reach * _ring(len(contents), reach / (sizes.mean(axis=0) + cell))
        self.boxes = {
            variable: Box(x - width / 2, y - height / 2, width, height)
            for variable, (x, y), (width, height) in zip(
                self.contents, centres.tolist(), sizes.tolist(), strict=True
            )
        }
        gaps = np.abs(centres[:, None] - centres) - (sizes[:, None] + sizes) / 2
        gaps[np.diag_indices(len(contents))] = np.inf
        # Between the two boxes that stand closest. Negative if any overlap, or leave the area.
        self.gap = float(gaps.max(axis=2).min()) if reach.min() >= 0 else float(reach.min()) - 1e6

    def cells(self, x: Variable) -> Iterator[tuple[int, Box]]:
        """Each value that the variable had at the start, with its cell."""
        box, (in_a_row, width) = self.boxes[x.index], self._row(self.contents[x.index])
        left, margin = box.centre[0] - in_a_row * width / 2, self.cell * 0.05
        for place, value in enumerate(x.domain):
            row, column = divmod(place, in_a_row)
            cell = Box(left + column * width, box.y + self.head + row * self.cell, width, self.cell)
            yield value, cell.inset(margin)

    def link_ends(self, x: int, y: int, aside: float) -> tuple[Point, Point]:
        """From the edge of one box to that of the other, moved sideways by `aside`."""
        (x0, y0), (x1, y1) = self.boxes[x].centre, self.boxes[y].centre
        dx, dy = x1 - x0, y1 - y0
        length = max(math.hypot(dx, dy), 1)
        shift_x, shift_y = -dy / length * aside, dx / length * aside
        start, end = (x0 + shift_x, y0 + shift_y), (x1 + shift_x, y1 + shift_y)

        def share_inside(box: Box) -> float:
            across = (box.width / 2 + 2) / max(abs(dx), 1e-6)
            down = (box.height / 2 + 2) / max(abs(dy), 1e-6)
            return min(0.49, across, down)

        leaves, arrives = share_inside(self.boxes[x]), 1 - share_inside(self.boxes[y])
        return between(start, end, leaves), between(start, end, arrives)

    def count_hidden_links(self) -> int:
        """Of those that would skip one box, how many would pass behind it."""
        boxes = list(self.boxes.values())
        if len(boxes) < 5:
            return 0
        return sum(
            any(box.inset(-3).contains(*between(a.centre, b.centre, n / 20)) for n in range(21))
            for a, box, b in zip(boxes[-1:] + boxes[:-1], boxes, boxes[1:] + boxes[:1], strict=True)
        )

    def _row(self, contents: Contents) -> tuple[int, float]:
        """How many cells stand in a row, and the width of each."""
        width = max(self.cell, contents.label * self.size + self.cell * 0.3)
        rows = math.ceil(contents.cells / max(1, int(self._widest * self.cell / width)))
        return math.ceil(contents.cells / rows), width

    def _size(self, contents: Contents) -> tuple[float, float]:
        width, rows = _WRITTEN_DOMAIN * self.size, 1
        if contents.cells:
            in_a_row, each = self._row(contents)
            width, rows = in_a_row * each, math.ceil(contents.cells / in_a_row)
        return max(width, contents.name * self.size) + 8, self.head + rows * self.cell + 4


def _ring(count: int, reach: Floats) -> Floats:
    """Places from -1 to 1, evenly spread for boxes of which `reach` fit across and down."""
    if count <= 4:
        few = [[(0, 0)], [(-1, 0), (1, 0)], [(-1, -1), (1, -1), (0, 1)]]
        return np.array([*few, [(-1, -1), (1, -1), (1, 1), (-1, 1)]][count - 1], float)
    angles = np.linspace(0, 2 * np.pi, 181)
    circle = np.column_stack([np.sin(angles), -np.cos(angles)])
    steps = np.abs(np.diff(circle, axis=0) * np.maximum(reach, 0.1)).max(axis=1)
    lengths = np.concatenate([[0], np.cumsum(steps)])
    at = np.interp((np.arange(count) - 0.5) % count / count * lengths[-1], lengths, angles)
    places = np.column_stack([np.sin(at), -np.cos(at)])
    places -= (places.min(axis=0) + places.max(axis=0)) / 2
    return np.asarray(places / np.abs(places).max(axis=0))


@lru_cache(256)
def ring_layout(contents: tuple[Contents, ...], area: Box) -> RingLayout | None:
    """With large cells, but long links that pass behind few boxes. None if no cells have room."""
    options: list[RingLayout] = []
    for cell in _CELLS:
        if options and cell < options[0].cell * 0.7:
            break
        gap = _LEAST_GAP if cell == LEAST_CELL else cell * (4 if len(contents) < 5 else 2)
        options += [layout for layout in _layouts(contents, area, cell) if layout.gap >= gap]
    return min(options, key=RingLayout.count_hidden_links, default=None)


def roomiest(contents: tuple[Contents, ...], area: Box, cell: float) -> RingLayout:
    return max(_layouts(contents, area, cell), key=lambda layout: layout.gap)


def _layouts(contents: tuple[Contents, ...], area: Box, cell: float) -> list[RingLayout]:
    """From the one with the flattest boxes."""
    return [RingLayout(contents, area, cell, widest) for widest in (8, 6, 4, 3)]
