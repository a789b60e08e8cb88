"""Sums over whole trees at once: level by level, or in rounds that each double their reach."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from cpviz.trace.columns import Ints

Floats = NDArray[np.float64]


# Beyond this, a pass for each level costs more than doubling does.
_MOST_LEVELS = 1000


class Forest:
    """Trees given by each node's parent, which is -1 for a root, and its depth."""

    def __init__(self, parent: Ints, depth: Ints) -> None:
        self.parent = parent
        counts = np.bincount(depth)
        # numpy sorts 16-bit numbers in linear time.
        keys = depth.astype(np.uint16) if len(counts) <= 2**16 else depth
        self.by_level: Ints = np.argsort(keys, kind="stable")
        self._ends = np.cumsum(counts).tolist()
        self._above = parent[self.by_level].astype(np.int64)

    def levels(self) -> list[tuple[Ints, Ints]]:
        """Below the roots: the nodes of each level, and their parents."""
        return [(self.by_level[a:b], self._above[a:b]) for a, b in pairwise(self._ends)]

    def subtree_sums(self, weights: Floats) -> Floats:
        if len(self._ends) > _MOST_LEVELS:
            return subtree_sums(self.parent, weights)
        totals = weights.copy()
        for nodes, above in reversed(self.levels()):
            np.add.at(totals, above, totals[nodes])
        return totals

    def path_sums(self, weights: Floats) -> Floats:
        if len(self._ends) > _MOST_LEVELS:
            return path_sums(self.parent, weights)
        totals = weights.copy()
        for nodes, above in self.levels():
            totals[nodes] += totals[above]
        return totals

    def sibling_offsets(self, rank: Ints, widths: Floats) -> Floats:
        """For each node, the widths of its siblings to the left. The roots are siblings too."""
        order, above = self.by_level, self._above
        ranks = rank[order]
        is_eldest = np.diff(above, prepend=-2) != 0
        families = np.count_nonzero(np.bincount(above + 1))
        # After a depth-first search, siblings already stand together and in their order.
        if is_eldest.sum() > families or (~is_eldest[1:] & (ranks[1:] < ranks[:-1])).any():
            order = order[np.lexsort((ranks, above))]
            is_eldest = np.diff(self.parent[order], prepend=-2) != 0
        own = widths[order]
        before = np.cumsum(own) - own
        offsets = np.empty(len(order))
        offsets[order] = before - np.maximum.accumulate(np.where(is_eldest, before, 0))
        return offsets


def subtree_sums(parent: Ints, weights: Floats) -> Floats:
    """For each node, its weight plus those of all below it."""
    totals = weights.copy()
    nodes = np.flatnonzero(parent >= 0)
    above = parent.copy()
    while len(nodes):
        totals += np.bincount(above[nodes], totals[nodes], len(totals))
        above[nodes] = above[above[nodes]]
        nodes = nodes[above[nodes] >= 0]
    return totals


def path_sums(parent: Ints, weights: Floats) -> Floats:
    """For each node, its weight plus those of all above it."""
    totals = weights.copy()
    nodes = np.flatnonzero(parent >= 0)
    above = parent.copy()
    while len(nodes):
        totals[nodes] += totals[above[nodes]]
        above[nodes] = above[above[nodes]]
        nodes = nodes[above[nodes] >= 0]
    return totals
