"""Layouts of a part of the tree, which leave more room for each node than the whole would."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from cpviz.replay.tree.layout import TreeLayout
from cpviz.trace.codes import NONE
from cpviz.trace.forest import path_sums
from cpviz.trace.nodes import Nodes, NodeStatus

# With more nodes than this, what was finished before a range of steps is folded away.
_ROOMY = 60
# A page has no fewer nodes than this, and is not tried with many more than it has columns.
_SHORTEST_PAGE, _MOST_NODES_A_COLUMN = 6, 4


def subtree(nodes: Nodes, top: int) -> NDArray[np.bool_]:
    """The nodes under `top`, and the path that leads to it."""
    is_top = np.arange(len(nodes)) == nodes.checked(top)
    chosen = path_sums(nodes.parent, is_top.astype(float)) > 0
    chosen[nodes.path_to(top)] = True
    return chosen


def during(nodes: Nodes, first: int, last: int, current: int) -> TreeLayout:
    """The tree as it grows from the event `first`, at the node `current`, to the event `last`."""
    stop = max(1, nodes.begun_by(last))
    if stop <= _ROOMY:
        return TreeLayout(nodes, only=np.arange(len(nodes)) < stop)
    return _stretch(nodes, len(nodes), nodes.begun_by(first), stop, max(current, 0))


def page(nodes: Nodes, begun: int, current: int, columns: int) -> TreeLayout:
    """The part of the tree that matters once `begun` nodes exist, in about so many columns.

    The nodes are parted into pages in the order of their visits, by halving until a part fits. All
    the steps on a page share its layout, so nodes move only when the page turns.
    """
    latest, first, stop = max(begun - 1, 0), 0, len(nodes)
    while True:
        is_short = stop - first <= max(_SHORTEST_PAGE, columns // 2)
        if is_short or stop - first <= _MOST_NODES_A_COLUMN * columns:
            layout = _stretch(nodes, len(nodes), first, stop, first)
            if is_short or layout.width <= columns:
                break
        middle = (first + stop) // 2
        first, stop = (first, middle) if latest < middle else (middle, stop)
    if current != NONE and layout.shown_for(current) != current:
        # The end of a run goes back to its last solution.
        return _stretch(nodes, len(nodes), begun, begun, current)
    return layout


@lru_cache(8)
def _stretch(nodes: Nodes, count: int, first: int, stop: int, also: int) -> TreeLayout:
    """The nodes from `first` up to `stop` and the node `also`, with the paths to them.

    What was finished before hangs from those paths, folded. `count` is the number of nodes.
    """
    numbers = np.arange(count)
    begun = numbers < stop
    is_active = begun & (numbers >= first)
    for node in {also, *nodes.parent[first:stop].tolist()}:
        while node != NONE and not is_active[node]:
            is_active[node], node = True, int(nodes.parent[node])
    beside = begun & ~is_active & (nodes.parent >= 0) & is_active[nodes.parent]
    folded = np.flatnonzero(beside & (nodes.status == NodeStatus.BRANCH))
    return TreeLayout(nodes, folded.tolist(), only=is_active | beside)
