"""A deep tree, all in view: a few levels around the cursor can be read, and the rest are tight."""

from typing import Any

import numpy as np

from cpviz.figures.core.shapes import Box
from cpviz.figures.tree.viewport import Viewport, node_radius
from cpviz.replay.tree.layout import TreeLayout
from cpviz.trace.forest import Floats

# The share of the height that the levels around the cursor get.
_OPEN_SHARE, _LEAST_OPEN_LEVELS = 0.58, 3
# However few the tight levels on one side are, they get this many pixels, or an open level's each.
_LEAST_TIGHT_HEIGHT = 26


class Lens(Viewport):
    """A viewport whose levels from `first` to `last` are `level` pixels apart.

    Those above and below share what height is left. The open levels are the same for all the
    nodes in their middle, so the tree stays still until the cursor leaves them.
    """

    def __init__(self, layout: TreeLayout, area: Box, level: float, first: int) -> None:
        super().__init__(layout, area)
        self.column = self.fitted_column = self.column_by_width
        self.level, self.radius = level, node_radius(max(self.column, 14), level)
        self.first, self.last = first, min(first + open_levels(area, level), layout.depth)
        above, below = first, layout.depth - self.last
        spare = max(0.0, area.height - (self.last - first) * level)
        top = spare * above / max(above + below, 1)
        if above and below:
            least = min(_LEAST_TIGHT_HEIGHT, spare / 2)
            top = min(max(top, min(least, above * level)), spare - min(least, below * level))
        self._depths = 0, first, self.last, layout.depth
        self._ys = area.y, area.y + top, area.bottom - (spare - top), area.bottom
        middle = (first + self.last) / 2
        self.camera = self.camera._replace(x=layout.width / 2, depth=middle, column=self.column)

    def y(self, depth: Any) -> Floats:
        return np.asarray(np.interp(depth, self._depths, self._ys))

    def in_tree(self, x: float, y: float) -> tuple[float, float]:
        return super().in_tree(x, y)[0], float(np.interp(y, self._ys, self._depths))

    def tight_levels(self) -> list[range]:
        """Those above, and those below. Each range includes the open level that it touches."""
        both = range(self.first + 1), range(self.last, self.layout.depth + 1)
        return [levels for levels in both if len(levels) > 1]


def open_levels(area: Box, level: float) -> int:
    return max(_LEAST_OPEN_LEVELS, int(area.height * _OPEN_SHARE / level))


def first_open_level(layout: TreeLayout, area: Box, level: float, depth: int) -> int:
    """So that a node at `depth` has its parent in the open levels, and its children too."""
    count = open_levels(area, level)
    stride = max(1, count - 2)
    return max(
        0, min((depth - 2) // stride * stride + (1 if count < 4 else 0), layout.depth - count)
    )
