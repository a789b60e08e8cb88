"""Where each backjump starts and ends in the tree."""

from functools import lru_cache, partial
from typing import NamedTuple

from cpviz.trace import codes
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import Backjump


class JumpEnds(NamedTuple):
    # The last value of the variable that has none left.
    start: int
    # The assignment of the latest culprit. NONE if nothing is to blame.
    landing: int


def jump_ends(trace: TraceFile, row: int) -> JumpEnds:
    """For the backjump in this row of the landmarks."""
    remembered = trace.nodes.remembered(jump_ends, lambda: lru_cache(1024)(partial(_ends, trace)))
    return remembered(row)


def _ends(trace: TraceFile, row: int) -> JumpEnds:
    jump = trace.landmarks.read(Backjump, row)
    if not trace.header.has_constraints:
        # Another solver says only where its search goes on.
        return JumpEnds(jump.node, max(jump.target, 0))
    nodes, landing = trace.nodes, codes.NONE
    if jump.target != codes.NONE:
        landing = _child_towards(trace, jump.target, jump.node)
    latest = nodes.begun_by(jump.position - 1) - 1
    start = _child_towards(trace, jump.node, latest)
    return JumpEnds(jump.node if start == codes.NONE else start, landing)


def _child_towards(trace: TraceFile, ancestor: int, node: int) -> int:
    """The child of `ancestor` on the path to `node`. NONE if it is not on that path."""
    parent = trace.nodes.parent
    while node != codes.NONE and parent[node] != ancestor:
        node = int(parent[node])
    return node
