"""Which part of the tree is in view, and how large."""

from __future__ import annotations

from typing import Any

import numpy as np

from cpviz.figures.core.camera import Camera
from cpviz.figures.core.shapes import Box
from cpviz.replay.tree.layout import TreeLayout
from cpviz.replay.tree.placement import MAX_TIDY_NODES
from cpviz.trace.forest import Floats

# Pixels from one column to the next.
READABLE_COLUMN, WIDEST_FITTED_COLUMN, WIDEST_COLUMN = 30.0, 110.0, 220.0
_LEAST_LEGIBLE_COLUMN = 9.0
_TALLEST_LEVEL = 96.0
# Zooming in spreads the levels too, at least this many times as far as the columns.
_LEVELS_TO_COLUMNS = 1.9


class Viewport:
    """Maps between the tree's columns and levels and the pixels of `area`, for one camera.

    `column` and `level` are the pixels from one to the next, and `radius` is that of a node.
    `camera` is the one that was asked for, after the limits on zooming and panning. The methods
    that return a camera change nothing: the panel keeps the result for its next drawing.
    """

    def __init__(self, layout: TreeLayout, area: Box, camera: Camera | None = None) -> None:
        self.layout, self.area = layout, area
        self._fitted_level = max(area.height, 1) / max(layout.depth, 1)
        fitted_column = min(max(area.width, 1) / layout.width, WIDEST_FITTED_COLUMN)
        self.fitted_column = fitted_column
        if self._fitted_level < 48:
            self.fitted_column = min(fitted_column, self._fitted_level / _LEVELS_TO_COLUMNS)
        wanted = camera or Camera(0, 0, 0)
        self.column = min(max(wanted.column, self.fitted_column), WIDEST_COLUMN)
        spread = self.column * _LEVELS_TO_COLUMNS if self.column > self.fitted_column else 0
        self.level = min(max(self._fitted_level, spread), _TALLEST_LEVEL)
        self.radius = min(max(min(self.column * 0.34, self.level * 0.2), 1.3), 13)
        # The view never wanders off the tree, and a tree that fits is centred, near the top.
        across, down = area.width / self.column / 2, area.height / self.level / 2
        x = min(max(wanted.x, across), layout.width - across)
        depth = max(min(wanted.depth, layout.depth - down), down)
        self.camera = Camera(
            x if 2 * across < layout.width else layout.width / 2, depth, self.column
        )

    @property
    def shows_all(self) -> bool:
        return self.column <= self.fitted_column * 1.001

    def x(self, columns: Any) -> Floats:
        return np.asarray(
            self.area.centre[0] + (np.asarray(columns, float) - self.camera.x) * self.column
        )

    def y(self, depth: Any) -> Floats:
        return np.asarray(self.area.centre[1] + (depth - self.camera.depth) * self.level)

    def in_tree(self, x: float, y: float) -> tuple[float, float]:
        """The column and depth that are at this pixel."""
        (cx, cy), camera = self.area.centre, self.camera
        return camera.x + (x - cx) / self.column, camera.depth + (y - cy) / self.level

    def with_camera(self, camera: Camera) -> Viewport:
        return Viewport(self.layout, self.area, camera)

    def opening(self) -> Camera | None:
        """The camera to start with: near the root if all would be too small to read, else None."""
        is_legible = self.fitted_column >= _LEAST_LEGIBLE_COLUMN and self._fitted_level >= 38
        # Near the root of a huge tree, no two nodes would be in view together.
        if is_legible or not 0 < self.layout.count <= MAX_TIDY_NODES:
            return None
        return Camera(float(self.layout.x[0]), 0, READABLE_COLUMN)

    def panned(self, dx: float, dy: float) -> Camera:
        x, depth, column = self.camera
        return Camera(x - dx / column, depth - dy / self.level, column)

    def zoomed(self, factor: float, x: float, y: float) -> Camera:
        """What is under the pointer stays under it."""
        cx, cy = self.area.centre
        column, depth = self.in_tree(x, y)
        new = self.with_camera(self.camera._replace(column=self.column * factor))
        return Camera(column - (x - cx) / new.column, depth - (y - cy) / new.level, new.column)

    def centred_on(self, node: int) -> Camera:
        return Camera(float(self.layout.x[node]), int(self.layout.nodes.depth[node]), self.column)

    def following(self, node: int) -> Camera:
        """Moves only if `node` is near an edge, or beyond it."""
        wanted = self.centred_on(node)
        now = self.camera
        is_aside = abs(wanted.x - now.x) * self.column > self.area.width * 0.46
        is_beyond = abs(wanted.depth - now.depth) * self.level > self.area.height * 0.5
        return Camera(
            wanted.x if is_aside else now.x, wanted.depth if is_beyond else now.depth, self.column
        )
