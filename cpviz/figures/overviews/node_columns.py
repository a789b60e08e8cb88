"""The part of a long row of nodes that is in view, cut into columns of at least two pixels."""

import math

import numpy as np

from cpviz.figures.core.axes import Scale
from cpviz.figures.core.shapes import Box
from cpviz.trace.columns import Ints

_PITCH = 2


class NodeColumns:
    """Lets a figure draw one thing for each column, however many nodes there are.

    The nodes from `first` up to `stop` are in view. For each column, `starts` has its first node
    and `middles` its x.
    """

    def __init__(self, total: int, span: tuple[float, float], area: Box) -> None:
        self.scale = Scale(0, total, area.x, area.right).zoomed(span)
        self.first = min(int(self.scale.low), total - 1)
        self.stop = max(min(math.ceil(self.scale.high), total), self.first + 1)
        columns = min(self.stop - self.first, max(1, int(area.width / _PITCH)))
        self.starts: Ints = np.linspace(self.first, self.stop, columns + 1).astype(np.int64)[:-1]
        self.node_width = area.width / (self.scale.high - self.scale.low)
        edges = np.append(self.starts, self.stop)
        self._edges = np.clip(
            area.x + (edges - self.scale.low) * self.node_width, area.x, area.right
        )
        self.middles = (self._edges[:-1] + self._edges[1:]) / 2
        self.column_width = self.node_width * (self.stop - self.first) / columns

    def gather(self, combine: np.ufunc, values: np.ndarray) -> np.ndarray:
        """Combines `values`, one for each node in view, into one for each column."""
        dtype = np.int64 if combine is np.add and values.dtype.kind != "f" else values.dtype
        return np.asarray(combine.reduceat(values, self.starts - self.first, dtype=dtype))

    def boxes(self, area: Box) -> list[tuple[Box, int]]:
        """For the pointer: each column, and its first node."""
        edges = self._edges.tolist()
        sides = zip(edges, edges[1:], self.starts.tolist(), strict=False)
        return [(Box(left, area.y, right - left, area.height), node) for left, right, node in sides]
