"""Sums over whole trees at once. Each round doubles its reach, so depth costs only a logarithm."""

import numpy as np
from numpy.typing import NDArray

from cpviz.trace.columns import Ints

Floats = NDArray[np.float64]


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
