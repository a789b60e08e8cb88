"""Where the network's parts go: a box of cells for each variable, and the boxes on a ring."""

import math
from collections.abc import Iterator

from cpviz.figures.core import text
from cpviz.figures.core.geometry import between
from cpviz.figures.core.shapes import Box, Point
from cpviz.model.expressions import Variable
from cpviz.replay.names import Names

# A larger domain is written out as text.
MOST_CELLS = 30


class RingLayout:
    """`boxes` has each variable's box, by its index. `cell` is the height of a value's cell."""

    def __init__(self, variables: list[Variable], area: Box, names: Names) -> None:
        listed = [x for x in variables if x.domain.size <= MOST_CELLS]
        labels = (names.value(x.index, value) for x in listed for value in x.domain)
        widest = max((text.width(label, 0.5, True) for label in labels), default=0)
        # A cell's width over its height.
        self._aspect = max(1.0, widest + 0.35)
        largest = max((x.domain.size for x in listed), default=3)
        # A box is about three times as wide as high, and wider for small domains.
        in_a_row = round(math.sqrt(largest * 3 / self._aspect)) + (3 if largest <= 6 else 0)
        self._in_a_row = min(largest, max(1, in_a_row))
        share_of_ring = (area.width + area.height) * 1.05 / max(len(variables), 5)
        self.cell = max(3.0, min(34.0, share_of_ring * 0.72 / (self._in_a_row * self._aspect)))
        self.boxes = self._place(variables, area)

    def cells(self, x: Variable) -> Iterator[tuple[int, Box]]:
        """Each value that the variable had at the start, with its cell."""
        box, width, height = self.boxes[x.index], self.cell * self._aspect, self.cell
        left = box.centre[0] - min(self._in_a_row, x.domain.size) * width / 2
        for place, value in enumerate(x.domain):
            row, column = divmod(place, self._in_a_row)
            cell = Box(left + column * width, box.y + (row + 0.85) * height, width, height)
            yield value, cell.inset(height * 0.05)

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

    def _place(self, variables: list[Variable], area: Box) -> dict[int, Box]:
        sizes = {x.index: self._size(x) for x in variables}
        reach_x = (area.width - max(width for width, _ in sizes.values())) / 2 - 16
        reach_y = (area.height - max(height for _, height in sizes.values())) / 2 - 14
        boxes = {}
        for place, (index, (width, height)) in enumerate(sizes.items()):
            angle = 2 * math.pi * (place - 0.5) / len(variables)
            x = area.centre[0] + reach_x * math.sin(angle)
            y = area.centre[1] - reach_y * math.cos(angle)
            boxes[index] = Box(x - width / 2, y - height / 2, width, height)
        return boxes

    def _size(self, x: Variable) -> tuple[float, float]:
        cells = x.domain.size if x.domain.size <= MOST_CELLS else self._in_a_row
        name = min(text.width(x.name, 0.52, True), self._in_a_row * self._aspect + 1)
        width = max(min(cells, self._in_a_row) * self._aspect, name)
        return (width + 0.4) * self.cell, (math.ceil(cells / self._in_a_row) + 1.05) * self.cell
