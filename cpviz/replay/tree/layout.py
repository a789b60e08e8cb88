"""The whole tree laid out once, so that nothing moves while the cursor steps."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cpviz.replay.tree.placement import is_deep, place
from cpviz.trace.codes import NONE
from cpviz.trace.columns import Ints
from cpviz.trace.forest import Floats, Forest
from cpviz.trace.nodes import UNTRIED, Nodes, NodeStatus


class TreeLayout:
    """`x` is in columns, a node's width apart. The level of a node is its depth."""

    def __init__(
        self, nodes: Nodes, collapsed: Collection[int] = (), only: NDArray[np.bool_] | None = None
    ) -> None:
        """`only` picks the nodes of an excerpt. It must hold the parent of each."""
        self.nodes = nodes
        # The table may grow, and this layout then covers its first `count` rows.
        self.count = len(nodes)
        self._parent = nodes.parent
        self.is_collapsed = np.zeros(self.count, dtype=bool)
        self.is_collapsed[list(collapsed)] = True
        self.collapsed = np.flatnonzero(
            self.is_collapsed if only is None else self.is_collapsed & only
        )
        self._only = only
        self.is_hidden = np.zeros(self.count, dtype=bool)
        if collapsed:
            on_its_path = self._forest().path_sums(self.is_collapsed.astype(float))
            self.is_hidden = on_its_path > self.is_collapsed
        if only is not None:
            self.is_hidden |= ~only
        # Of the whole tree, so that all its excerpts look alike.
        leaves = int((nodes.status[: self.count] != NodeStatus.BRANCH.value).sum())
        self.is_deep = is_deep(int(nodes.depth[: self.count].max(initial=0)), leaves)
        self.roots = np.flatnonzero(self._parent < 0)
        self._place()

    def _place(self) -> None:
        nodes, parent, is_all = self.nodes, self._parent, not self.is_hidden.any()
        # A slice makes no copies, which matters with millions of nodes.
        shown = slice(self.count) if is_all else np.flatnonzero(~self.is_hidden)
        if not is_all:
            parent = np.where(parent[shown] < 0, -1, np.cumsum(~self.is_hidden)[parent[shown]] - 1)
        marks, depth = nodes.status[shown], nodes.depth[shown]
        self.marks = {mark for mark in NodeStatus if (marks == mark.value).any()}
        forest = Forest(parent, depth)
        x, self.spans = np.zeros(0), list[tuple[float, float]]()
        if len(depth):
            x, self.spans = place(forest, nodes.rank[shown], self.is_deep)
        self.width = self.spans[-1][1] if self.spans else 1.0
        # Half the memory, and still exact to an eighth of a column.
        is_narrow = 2**12 < self.width < 2**21
        self.x: NDArray[np.floating[Any]] = np.zeros(self.count, np.float32 if is_narrow else float)
        self.x[shown] = x
        self.depth = int(depth.max(initial=0))
        # All shown nodes, level by level and left to right.
        order = forest.by_level
        keys = depth[order] * (self.width + 1) + x[order]
        if (keys[1:] < keys[:-1]).any():
            order = order[np.argsort(keys, kind="stable")]
        self.in_rows: Ints = (order if isinstance(shown, slice) else shown[order]).astype(np.int32)
        self._row_starts = [0, *np.cumsum(np.bincount(depth, minlength=1)).tolist()]
        self._row_x = x[order].astype(self.x.dtype)

    def _forest(self) -> Forest:
        return Forest(self._parent, self.nodes.depth[: self.count])

    def cuts(self, level: int, edges: Floats) -> Ints:
        """Where in `in_rows` these columns cut a level."""
        start, stop = self._row_starts[level : level + 2]
        return start + self._row_x[start:stop].searchsorted(edges.astype(self._row_x.dtype))

    @cached_property
    def sizes(self) -> Ints:
        """How many nodes were tried in each subtree."""
        tried = ~self.nodes.has_status(*UNTRIED, NodeStatus.KEPT)[: self.count]
        return self._forest().subtree_sums(tried.astype(float)).astype(np.int32)

    @cached_property
    def has_solution(self) -> Ints:
        found = self.nodes.has_status(NodeStatus.SOLUTION, NodeStatus.REPEAT)[: self.count]
        return (self._forest().subtree_sums(found.astype(float)) > 0).astype(np.int8)

    def shown_for(self, node: int) -> int:
        """The node itself, or what stands for it if it is collapsed away or newer than this."""
        if self._only is not None and 0 <= node < self.count and not self._only[node]:
            return NONE
        while node >= self.count or (node >= 0 and self.is_hidden[node]):
            node = int(self.nodes.parent[node])
        return node

    def children(self, node: int) -> list[int]:
        found = np.flatnonzero(self._parent == node)
        return [int(child) for child in found[np.argsort(self.nodes.rank[found], kind="stable")]]

    def failed_subtrees(self) -> list[int]:
        """The largest subtrees that hold no solution."""
        barren = (self.has_solution == 0) & (self.nodes.status[: self.count] == NodeStatus.BRANCH)
        is_top = (self._parent < 0) | ~barren[self._parent]
        return [int(node) for node in np.flatnonzero(barren & is_top)]
