"""Picks the nodes to draw, at a cost that depends on the size of the view and not of the tree."""

import math

import numpy as np

from cpviz.figures.core.shapes import Box
from cpviz.figures.tree.camera import Lens
from cpviz.trace.columns import Ints
from cpviz.trace.forest import Floats

# Nodes closer together than this many pixels are represented by one of them.
PITCH = 3.5


class VisibleNodes:
    def __init__(self, lens: Lens, view: Box) -> None:
        self.lens, self.layout = lens, lens.layout
        (left, top), (right, bottom) = (
            lens.in_tree(view.x, view.y),
            lens.in_tree(view.right, view.bottom),
        )
        self.stride = math.ceil(PITCH / lens.level)
        first = max(0, math.floor(top) // self.stride * self.stride)
        self.levels = np.arange(first, min(math.ceil(bottom), self.layout.depth) + 1, self.stride)
        self.is_thinned = lens.column < PITCH
        self._bin = PITCH / lens.column
        self.nodes = self._pick(max(left - 1, 0), min(right + 1, self.layout.width))

    def x(self, nodes: Ints | list[int] | int) -> Floats:
        columns = np.asarray(self.layout.x[nodes], float)
        if self.is_thinned:
            columns = (np.floor(columns / self._bin) + 0.5) * self._bin
        return self.lens.x(columns)

    def y(self, nodes: Ints | list[int] | int) -> Floats:
        return self.lens.y(self.layout.nodes.depth[nodes])

    def nearest(self, x: float, y: float) -> int | None:
        if not len(self.nodes):
            return None
        distances = np.hypot(self.x(self.nodes) - x, self.y(self.nodes) - y)
        best = int(np.argmin(distances))
        return int(self.nodes[best]) if distances[best] <= self.lens.radius + 7 else None

    def _pick(self, left: float, right: float) -> Ints:
        layout, edges = self.layout, np.array([left, right])
        if self.is_thinned:
            edges = np.arange(left // self._bin, right // self._bin + 2) * self._bin
        rows = [layout.cuts(level, edges) for level in self.levels.tolist()]
        cuts = np.array(rows, np.int64).reshape(-1, len(edges))
        if self.is_thinned:
            inside = [cuts[:, :-1][np.diff(cuts) > 0]]
        else:
            inside = [np.arange(low, high) for low, high in cuts.tolist()]
        # The next node on either side is out of sight, but its edge may run through the view.
        beside = np.concatenate([cuts[:, 0] - 1, cuts[:, -1]])
        beside = beside[(beside >= 0) & (beside < len(layout.in_rows))]
        beside = beside[np.isin(layout.nodes.depth[layout.in_rows[beside]], self.levels)]
        nodes: Ints = layout.in_rows[np.unique(np.concatenate([*inside, beside]))]
        return nodes
