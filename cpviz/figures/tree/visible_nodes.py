"""Picks the nodes to draw, at a cost that depends on the size of the view and not of the tree."""

import math

import numpy as np

from cpviz.figures.core.shapes import Box
from cpviz.figures.tree.viewport import Viewport
from cpviz.trace.columns import Ints
from cpviz.trace.forest import Floats

# Nodes closer together than this many pixels are represented by one of them.
PITCH = 3.5


class VisibleNodes:
    """The nodes that are in view, level by level and from left to right, and the pixel of each."""

    def __init__(self, viewport: Viewport, view: Box, levels: Ints | None = None) -> None:
        """With no `levels`, it takes those that are in view."""
        self.viewport, self.layout = viewport, viewport.layout
        left, top = viewport.in_tree(view.x, view.y)
        right, bottom = viewport.in_tree(view.right, view.bottom)
        if levels is None:
            step = math.ceil(PITCH / viewport.level)
            first = max(0, math.floor(top) // step * step)
            levels = np.arange(first, min(math.ceil(bottom), self.layout.depth) + 1, step)
        self.levels: Ints = levels
        self.is_thinned = viewport.column < PITCH
        self._bin = PITCH / viewport.column
        self.nodes = self._pick(max(left - 1, 0), min(right + 1, self.layout.width))

    def x(self, nodes: Ints | list[int] | int) -> Floats:
        columns = np.asarray(self.layout.x[nodes], float)
        if self.is_thinned:
            columns = (np.floor(columns / self._bin) + 0.5) * self._bin
        return self.viewport.x(columns)

    def y(self, nodes: Ints | list[int] | int) -> Floats:
        return self.viewport.y(self.layout.nodes.depth[nodes])

    def nearest(self, x: float, y: float, among: Ints | None = None) -> int | None:
        """The node under the pointer, if any."""
        nodes = self.nodes if among is None else among
        if not len(nodes):
            return None
        distances = np.hypot(self.x(nodes) - x, self.y(nodes) - y)
        best = int(np.argmin(distances))
        return int(nodes[best]) if distances[best] <= self.viewport.radius + 7 else None

    def _pick(self, left: float, right: float) -> Ints:
        layout = self.layout
        edges = np.array([left, right])
        if self.is_thinned:
            edges = np.arange(left // self._bin, right // self._bin + 2) * self._bin
        rows = [layout.cuts(level, edges) for level in self.levels.tolist()]
        cuts = np.array(rows, np.int64).reshape(-1, len(edges))
        if self.is_thinned:
            inside = [cuts[:, :-1][np.diff(cuts) > 0]]
        else:
            inside = [np.arange(low, high) for low, high in cuts.tolist()]
        # The next node on either side is out of view, but its edge may run through the view.
        beside = np.concatenate([cuts[:, 0] - 1, cuts[:, -1]])
        beside = beside[(beside >= 0) & (beside < len(layout.in_rows))]
        beside = beside[np.isin(layout.nodes.depth[layout.in_rows[beside]], self.levels)]
        nodes: Ints = layout.in_rows[np.unique(np.concatenate([*inside, beside]))]
        return nodes
