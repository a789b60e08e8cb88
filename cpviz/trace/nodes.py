"""The search tree as columns, one row a node, in visiting order."""

from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cpviz.errors import InputError
from cpviz.trace.columns import Ints, Table
from cpviz.trace.events import SOLUTION


class Mark(IntEnum):
    """What became of a node."""

    OPEN = 0  # still propagating, as far as the trace goes
    BRANCH = 1
    FAILURE = 2
    BOUNDED = 3  # failed by the objective's bound
    SOLUTION = 4
    REPEAT = 5  # a solution that an earlier iteration found
    SKIPPED = 6
    CUTOFF = 7
    UNFINISHED = 8  # the run ended in the middle of its propagation
    KEPT = 9  # an earlier assignment made again, which is no new node
    UNEXPLORED = 10  # announced by another solver, and never sent


UNTRIED = (Mark.SKIPPED, Mark.CUTOFF, Mark.UNEXPLORED)
# Untried alternatives of one node beyond this many are drawn as a single mark.
MAX_UNTRIED_MARKS = 256


STATUSES = {
    Mark.OPEN: "cutoff",
    Mark.BRANCH: "branch",
    Mark.FAILURE: "failure",
    Mark.BOUNDED: "failure",
    Mark.SOLUTION: "solution",
    Mark.REPEAT: "solution",
    Mark.SKIPPED: "skipped",
    Mark.CUTOFF: "cutoff",
    Mark.UNFINISHED: "cutoff",
    Mark.KEPT: "skipped",
    Mark.UNEXPLORED: "cutoff",
}

# `rank` is a node's place among its siblings, in the heuristic's order.
NODE_COLUMNS: dict[str, type[np.signedinteger[Any]]] = {
    "mark": np.int8,
    "last_event": np.int64,
    "first_event": np.int64,
    "parent": np.int32,
    "depth": np.int32,
    "rank": np.int32,
    "variable": np.int32,
    "relation": np.int8,
    "value": np.int64,
}


class Nodes(Table):
    mark: Ints
    last_event: Ints
    first_event: Ints
    parent: Ints
    depth: Ints
    rank: Ints
    variable: Ints
    relation: Ints
    value: Ints

    def __init__(self) -> None:
        super().__init__(NODE_COLUMNS)

    def checked(self, node: int) -> int:
        if not 0 <= node < len(self):
            raise InputError(f"There is no node {node}: this run has nodes 0 to {len(self) - 1}.")
        return node

    def begun_by(self, event: int) -> int:
        """How many nodes there are just after `event`."""
        return int(np.searchsorted(self.first_event, event, side="right"))

    def marked(self, *marks: Mark) -> NDArray[np.bool_]:
        wanted = np.zeros(256, dtype=bool)
        wanted[list(marks)] = True
        return wanted[self.mark]

    def was_tried(self, node: int) -> bool:
        return int(self.mark[node]) not in UNTRIED

    def path_to(self, node: int) -> list[int]:
        """The nodes from the root down to `node`."""
        path = []
        while node >= 0:
            path.append(node)
            node = int(self.parent[node])
        return path[::-1]


class Landmarks(Table):
    """Copies of the rare events that shape the whole picture: solutions, bounds, jumps."""

    event: Ints
    kind: Ints
    a: Ints
    b: Ints
    c: Ints

    def __init__(self) -> None:
        super().__init__(dict.fromkeys(("event", "kind", "a", "b", "c"), np.int64))

    def rows(self, kind: int, until: int | None = None) -> Ints:
        """The rows of one kind, up to and including the event `until`."""
        stop = len(self) if until is None else np.searchsorted(self.event, until, side="right")
        return np.flatnonzero(self.kind[:stop] == kind)

    def solutions(self, until: int | None = None) -> Ints:
        """The rows of the solutions, without those that a later iteration passes again."""
        rows = self.rows(SOLUTION, until)
        return np.compress(self.c[rows] == 0, rows)
