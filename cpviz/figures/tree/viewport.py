"""Which part of the tree is in view, and how large."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from cpviz.figures.core.camera import Camera
from cpviz.figures.core.shapes import Box
from cpviz.replay.tree.layout import TreeLayout
from cpviz.replay.tree.placement import MAX_TIDY_NODES
from cpviz.trace.forest import Floats

# Pixels from one column to the next.
READABLE_COLUMN, WIDEST_FITTED_COLUMN, WIDEST_COLUMN = 30.0, 110.0, 220.0
_TALLEST_LEVEL = 96.0
# Zooming in spreads the levels too: first quickly, until labels have room, and then slowly.
_LEVELS_TO_COLUMNS, _LEVEL_FOR_LABELS, _LEVELS_TO_WIDE_COLUMNS = 2.3, 50.0, 0.6
# Lower than this, levels have no labels, and the columns close up to keep the tree's shape.
_LEAST_LABELLED_LEVEL = 30.0


def node_radius(column: float, level: float) -> float:
    by_level = max(level * 0.14, min(level * 0.17, 6))
    return min(max(min(column * 0.34, by_level), 1.3), 13)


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
        self.fitted_column = self.column_by_width = fitted_column
        if self._fitted_level < _LEAST_LABELLED_LEVEL:
            self.fitted_column = min(fitted_column, self._fitted_level / _LEVELS_TO_COLUMNS)
        wanted = camera or Camera(0, 0, 0)
        self.column = min(max(wanted.column, self.fitted_column), WIDEST_COLUMN)
        spread = 0.0
        if self.column > self.fitted_column:
            slowly = max(_LEVEL_FOR_LABELS, self.column * _LEVELS_TO_WIDE_COLUMNS)
            spread = min(self.column * _LEVELS_TO_COLUMNS, slowly)
        self.level = min(max(self._fitted_level, spread), _TALLEST_LEVEL)
        self.radius = node_radius(self.column, self.level)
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

    def with_camera(self, camera: Camera | None) -> Viewport:
        return Viewport(self.layout, self.area, camera)

    def near_the_root(self, column: float, level: float) -> Camera | None:
        """Near the root, with at least so many pixels to a column and to a level."""
        # Near the root of a huge tree, no two nodes would be in view together.
        if not 0 < len(self.layout.in_rows) <= MAX_TIDY_NODES:
            return None
        least = max(column, level / _LEVELS_TO_COLUMNS, self.column_by_width * 1.002)
        return Camera(float(self.layout.x[self.layout.in_rows[0]]), 0, least)

    def around(self, node: int) -> Camera:
        """Has `node` in view, and most of the way to it. Nodes close together get the same."""
        wanted = self.centred_on(node)
        across, down = self.area.width / self.column, self.area.height / self.level
        x_stride, depth_stride = max(across * 0.4, 1e-6), max(1, int(down / 2))
        lowest = math.ceil(wanted.depth / depth_stride) * depth_stride
        return Camera(round(wanted.x / x_stride) * x_stride, lowest - down / 2, self.column)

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
        is_aside = abs(wanted.x - now.x) * self.column > self.area.width * 0.4
        # Above a node there must be room for its label and its parent.
        below = (wanted.depth - now.depth) * self.level
        is_beyond = not -self.area.height / 2 + self.level <= below <= self.area.height / 2 + 1e-6
        return Camera(
            wanted.x if is_aside else now.x, wanted.depth if is_beyond else now.depth, self.column
        )
