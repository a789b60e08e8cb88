"""Which part of the tree is in sight, and how large."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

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


class Camera(NamedTuple):
    """The point of the tree that is in the middle of the view, and the zoom."""

    x: float
    depth: float
    column: float


class Lens:
    """A camera put to use: maps between the tree and the pixels of `area`."""

    def __init__(self, layout: TreeLayout, area: Box, camera: Camera | None = None) -> None:
        self.layout, self.area = layout, area
        self._fitted_level = max(area.height, 1) / max(layout.depth, 1)
        fitted_column = min(max(area.width, 1) / layout.width, WIDEST_FITTED_COLUMN)
        self.fitted_column = fitted_column
        if self._fitted_level < 48:
            self.fitted_column = min(fitted_column, self._fitted_level / _LEVELS_TO_COLUMNS)
        wish = camera or Camera(0, 0, 0)
        self.column = min(max(wish.column, self.fitted_column), WIDEST_COLUMN)
        spread = self.column * _LEVELS_TO_COLUMNS if self.column > self.fitted_column else 0
        self.level = min(max(self._fitted_level, spread), _TALLEST_LEVEL)
        self.radius = min(max(min(self.column * 0.34, self.level * 0.2), 1.3), 13)
        # The view never wanders off the tree, and a tree that fits is centred, near the top.
        across, down = area.width / self.column / 2, area.height / self.level / 2
        x = min(max(wish.x, across), layout.width - across)
        depth = max(min(wish.depth, layout.depth - down), down)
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
        (cx, cy), camera = self.area.centre, self.camera
        return camera.x + (x - cx) / self.column, camera.depth + (y - cy) / self.level

    def through(self, camera: Camera) -> Lens:
        return Lens(self.layout, self.area, camera)

    def opening(self) -> Camera | None:
        """All of a small or a huge tree; of others, as much as can be read. None fits all."""
        is_legible = self.fitted_column >= _LEAST_LEGIBLE_COLUMN and self._fitted_level >= 38
        # Near the root of a huge tree, no two nodes would be in sight together.
        if is_legible or not 0 < self.layout.count <= MAX_TIDY_NODES:
            return None
        return Camera(float(self.layout.x[0]), 0, READABLE_COLUMN)

    def panned(self, dx: float, dy: float) -> Camera:
        x, depth, column = self.camera
        return Camera(x - dx / column, depth - dy / self.level, column)

    def zoomed(self, factor: float, x: float, y: float) -> Camera:
        """What is under the pointer stays under it."""
        (cx, cy), (column, depth) = self.area.centre, self.in_tree(x, y)
        new = self.through(self.camera._replace(column=self.column * factor))
        return Camera(column - (x - cx) / new.column, depth - (y - cy) / new.level, new.column)

    def centred_on(self, node: int) -> Camera:
        return Camera(float(self.layout.x[node]), int(self.layout.nodes.depth[node]), self.column)

    def following(self, node: int) -> Camera:
        """Moves only if `node` is near an edge, or beyond it."""
        wanted, now = self.centred_on(node), self.camera
        is_aside = abs(wanted.x - now.x) * self.column > self.area.width * 0.46
        is_beyond = abs(wanted.depth - now.depth) * self.level > self.area.height * 0.5
        return Camera(
            wanted.x if is_aside else now.x, wanted.depth if is_beyond else now.depth, self.column
        )
