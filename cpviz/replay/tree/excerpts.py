"""Layouts of a part of the tree, which leave more room for each node than the whole would."""

import numpy as np
from numpy.typing import NDArray

from cpviz.replay.tree.layout import TreeLayout
from cpviz.trace.forest import path_sums, subtree_sums
from cpviz.trace.nodes import Nodes, NodeStatus

# With more nodes than this, what was finished before a range of steps is folded away.
_ROOMY = 60


def subtree(nodes: Nodes, top: int) -> NDArray[np.bool_]:
    """The nodes under `top`, and the path that leads to it."""
    is_top = np.arange(len(nodes)) == nodes.checked(top)
    chosen = path_sums(nodes.parent, is_top.astype(float)) > 0
    chosen[nodes.path_to(top)] = True
    return chosen


def during(nodes: Nodes, first: int, last: int, current: int) -> TreeLayout:
    """The tree as it grows from the event `first`, at the node `current`, to the event `last`."""
    numbers = np.arange(len(nodes))
    begun = numbers < max(1, nodes.begun_by(last))
    if begun.sum() <= _ROOMY:
        return TreeLayout(nodes, only=begun)
    is_seen = begun & (numbers >= nodes.begun_by(first)) | (numbers == max(current, 0))
    is_active = subtree_sums(nodes.parent, is_seen.astype(float)) > 0
    beside = begun & ~is_active & (nodes.parent >= 0) & is_active[nodes.parent]
    folded = np.flatnonzero(beside & (nodes.status == NodeStatus.BRANCH))
    return TreeLayout(nodes, folded.tolist(), only=is_active | beside)
