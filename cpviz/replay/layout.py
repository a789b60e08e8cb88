"""The whole tree laid out once, so that nothing moves while the cursor steps."""

from collections.abc import Collection
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cpviz.replay.forest import Floats, path_sums, subtree_sums
from cpviz.replay.placement import place
from cpviz.trace.columns import Ints
from cpviz.trace.events import NONE
from cpviz.trace.nodes import UNTRIED, Mark, Nodes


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
            self.is_hidden = path_sums(self._parent, self.is_collapsed * 1.0) > self.is_collapsed
        if only is not None:
            self.is_hidden |= ~only
        shown = np.flatnonzero(~self.is_hidden)
        self.marks = set(map(Mark, np.flatnonzero(np.bincount(nodes.mark[shown])).tolist()))
        self.roots = np.flatnonzero(self._parent < 0)
        self.x: Floats = np.zeros(self.count)
        self.spans: list[tuple[float, float]] = []
        if self.count:
            parent = self._parent[shown]
            renumbered = np.where(parent < 0, -1, np.cumsum(~self.is_hidden)[parent] - 1)
            self.x[shown], self.spans = place(renumbered, nodes.rank[shown])
        self.width = self.spans[-1][1] if self.spans else 1.0
        self.depth = int(nodes.depth[shown].max(initial=0))
        # All shown nodes, level by level and left to right, with keys to search them by.
        keys = self.key(nodes.depth[shown], self.x[shown])
        order = np.argsort(keys)
        self.in_rows: Ints = shown[order].astype(np.int32)
        self.keys: Floats = keys[order]

    def key(self, depth: Ints, x: Floats) -> Floats:
        keys: Floats = depth * (self.width + 2) + np.clip(x, -0.5, self.width + 0.5)
        return keys

    @cached_property
    def sizes(self) -> Ints:
        """How many nodes were tried in each subtree."""
        tried = ~self.nodes.marked(*UNTRIED, Mark.KEPT)[: self.count]
        return subtree_sums(self._parent, tried.astype(float)).astype(np.int32)

    @cached_property
    def has_solution(self) -> Ints:
        found = self.nodes.marked(Mark.SOLUTION, Mark.REPEAT)[: self.count]
        return (subtree_sums(self._parent, found.astype(float)) > 0).astype(np.int8)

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
        barren = (self.has_solution == 0) & (self.nodes.mark[: self.count] == Mark.BRANCH)
        is_top = (self._parent < 0) | ~barren[self._parent]
        return [int(node) for node in np.flatnonzero(barren & is_top)]
