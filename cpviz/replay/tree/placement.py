"""Where nodes go from left to right. On any level, two nodes are at least 1 apart."""

import numpy as np

from cpviz.trace.columns import Ints
from cpviz.trace.forest import Floats, Forest, path_sums

MAX_TIDY_NODES = 3000
# Trees that stand side by side each get at least this much room, for their titles.
_LEAST_WIDTH = 3.0
_GAP = 1.0
_LEAST_DEEP, _MOST_LEAVES_A_LEVEL = 24, 25


def is_deep(depth: int, leaves: int) -> bool:
    """Whether a tree is deep and thin, as those of schedules are."""
    return depth >= _LEAST_DEEP and leaves <= _MOST_LEAVES_A_LEVEL * depth


def place(forest: Forest, rank: Ints, has_spines: bool) -> tuple[Floats, list[tuple[float, float]]]:
    """The position of each node, and the stretch that each tree takes up.

    A node stands over the middle of its children. With `has_spines` it stands over the one with
    the most below it, so that a long dive is a straight line and does not drift sideways.
    """
    parent = forest.parent
    heirs = _largest_children(forest) if has_spines else None
    if len(parent) <= MAX_TIDY_NODES:
        x = _tidy(parent, rank, heirs)
    else:
        x = _by_leaves(forest, rank, heirs)
    roots = np.flatnonzero(parent < 0)
    if len(roots) == 1:
        low, high = float(x.min()), float(x.max())
        width = max(high - low + 1, _LEAST_WIDTH)
        x += (width - high - low) / 2
        return x, [(0.0, width)]
    tree = forest.path_sums(np.where(parent < 0, np.cumsum(parent < 0) - 1.0, 0)).astype(np.int64)
    lows, highs = x[roots] - 0.5, x[roots] + 0.5
    np.minimum.at(lows, tree, x - 0.5)
    np.maximum.at(highs, tree, x + 0.5)
    widths = np.maximum(highs - lows, max(_LEAST_WIDTH, 0.7 * float(np.mean(highs - lows))))
    lefts = np.cumsum(widths + _GAP) - widths - _GAP
    shifts = lefts + (widths - highs - lows) / 2
    x += shifts[tree]
    return x, list(zip(lefts.tolist(), (lefts + widths).tolist(), strict=True))


def _largest_children(forest: Forest) -> Ints:
    """For each node, the first of its children with the largest subtree. A leaf has itself."""
    parent, numbers = forest.parent, np.arange(len(forest.parent))
    order = np.lexsort((-numbers, forest.subtree_sums(np.ones(len(parent)))))
    order = order[parent[order] >= 0]
    # Of several assignments to one place, the last stands.
    numbers[parent[order]] = order
    return numbers


def _tidy(parent: Ints, rank: Ints, heirs: Ints | None) -> Floats:
    """Reingold and Tilford's way: subtrees are pushed together until their outlines touch."""
    children: list[list[int]] = [[] for _ in parent]
    for node in np.argsort(rank, kind="stable").tolist():
        if parent[node] >= 0:
            children[parent[node]].append(node)
    offsets = np.zeros(len(parent))
    # For each finished subtree: its leftmost and rightmost position on each level.
    outlines: dict[int, tuple[Floats, Floats]] = {}
    for node in reversed(range(len(parent))):
        left = right = np.zeros(0)
        for child in children[node]:
            child_left, child_right = outlines.pop(child)
            shared = min(len(right), len(child_left))
            shift = offsets[child] = np.max(right[:shared] - child_left[:shared] + 1, initial=0)
            left = np.concatenate([left, child_left[len(left) :] + shift])
            right = np.concatenate([child_right + shift, right[len(child_right) :]])
        middle = right[0] / 2 if len(right) else 0.0
        if heirs is not None and children[node]:
            middle = offsets[heirs[node]]
        offsets[children[node]] -= middle
        outlines[node] = np.append(0.0, left - middle), np.append(0.0, right - middle)
    return path_sums(parent, offsets)


def _by_leaves(forest: Forest, rank: Ints, heirs: Ints | None) -> Floats:
    """Each leaf has a column of its own, and a node stands over the middle of its leaves."""
    # The last entry takes the roots' parent of -1.
    is_leaf = np.ones(len(rank) + 1)
    is_leaf[forest.parent] = 0
    leaves = forest.subtree_sums(is_leaf[:-1])
    x = forest.path_sums(forest.sibling_offsets(rank, leaves)) + leaves / 2
    if heirs is None:
        return x
    # Each round doubles how far down the heirs reach, until all have reached a leaf.
    while (heirs[heirs] != heirs).any():
        heirs = heirs[heirs]
    return x[heirs]
