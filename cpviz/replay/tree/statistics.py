"""Measures of a whole tree, for the overviews. Each takes a few passes, once."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from cpviz.replay.tree.layout import TreeLayout
from cpviz.trace.columns import Ints
from cpviz.trace.forest import Forest
from cpviz.trace.nodes import UNTRIED, Nodes, NodeStatus

MAX_REPEATS = 200
# So many of the largest subtrees stay open when the rest are folded.
_OPEN_SUBTREES = 24
_SMALLEST_REPEAT = 3


class Repeat(NamedTuple):
    """Subtrees of one shape, with no solution. All but the first could have been foreseen."""

    tops: Ints
    size: int

    @property
    def wasted(self) -> int:
        return (len(self.tops) - 1) * self.size


class TreeStatistics:
    def __init__(self, nodes: Nodes) -> None:
        self._nodes = nodes
        forest = self._forest()
        sizes = forest.subtree_sums((~nodes.has_status(*UNTRIED)).astype(float))
        # With the tried nodes in a row, each before its children: where a subtree begins.
        lefts = forest.path_sums(forest.sibling_offsets(nodes.rank, sizes)) + nodes.depth
        self.sizes, self.lefts = sizes.astype(np.int32), lefts.astype(np.int32)
        found = nodes.has_status(NodeStatus.SOLUTION, NodeStatus.REPEAT).astype(float)
        self.has_solution = forest.subtree_sums(found) > 0
        self.total = int(np.count_nonzero(self.sizes))

    @staticmethod
    def of(nodes: Nodes) -> "TreeStatistics":
        return nodes.remembered(TreeStatistics, lambda: TreeStatistics(nodes))

    @cached_property
    def in_a_row(self) -> Ints:
        """The tried nodes, by `lefts`."""
        row, tried = np.zeros(self.total, np.int32), np.flatnonzero(self.sizes)
        row[self.lefts[tried]] = tried
        return row

    @cached_property
    def node_counts(self) -> Ints:
        """As `sizes`, without the assignments that are only kept: those are no new nodes."""
        if not self._nodes.count(NodeStatus.KEPT):
            return self.sizes
        is_new = ~self._nodes.has_status(*UNTRIED, NodeStatus.KEPT)
        return self._forest().subtree_sums(is_new.astype(float)).astype(np.int32)

    @cached_property
    def folded(self) -> TreeLayout:
        """The largest subtrees open, and each of the others as one triangle."""
        sizes, parent = self.sizes, self._nodes.parent
        limit = np.partition(sizes, -_OPEN_SUBTREES)[-_OPEN_SUBTREES] if len(sizes) > 60 else 0
        is_open = (sizes > limit) | (parent < 0) & (np.count_nonzero(parent < 0) == 1)
        tops = np.flatnonzero(~is_open & (sizes > 1) & ((parent < 0) | is_open[parent]))
        return TreeLayout(self._nodes, tops.tolist())

    @cached_property
    def repeats(self) -> list[Repeat]:
        """The most wasteful first. A shape that only occurs inside a repeated one is left out."""
        sizes = self.node_counts
        tops = np.flatnonzero((sizes >= _SMALLEST_REPEAT) & ~self.has_solution)
        _, first, group, counts = np.unique(
            self._shapes()[tops], return_index=True, return_inverse=True, return_counts=True
        )
        # One entry to spare, for the roots' parent of -1.
        is_repeated = np.zeros(len(self.sizes) + 1, bool)
        is_repeated[tops] = counts[group] > 1
        stands_free = np.bincount(group, ~is_repeated[self._nodes.parent[tops]], len(counts)) > 0
        wasted = (counts - 1) * sizes[tops[first]] * stands_free
        worst = [g for g in np.argsort(-wasted, kind="stable")[:MAX_REPEATS] if wasted[g]]
        return [Repeat(tops[group == g], int(sizes[tops[first[g]]])) for g in worst]

    def _shapes(self) -> Ints:
        """A 64-bit hash of each subtree's marks and ranks. The labels are no part of a shape."""
        shapes = self._nodes.status.astype(np.int64)
        for nodes, above in reversed(self._forest().levels()):
            places = self._nodes.rank[nodes].astype(np.int64)
            np.add.at(shapes, above, _scrambled(_scrambled(shapes[nodes]) + places))
        return shapes

    def _forest(self) -> Forest:
        return Forest(self._nodes.parent, self._nodes.depth)


def _scrambled(numbers: Ints) -> Ints:
    """Multiplies, letting the product wrap around, and folds the high bits into the low ones."""
    mixed = (numbers + 1) * 0x2545_F491_4F6C_DD1D
    scrambled: Ints = (mixed ^ (mixed >> 31)) * 0x5851_F42D_4C95_7F2D
    return scrambled ^ (scrambled >> 29)
