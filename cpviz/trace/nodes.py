"""The search tree as columns, one row a node, in visiting order."""

from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cpviz.errors import InputError
from cpviz.trace.columns import ColumnTable, Ints


class NodeStatus(IntEnum):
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


UNTRIED = (NodeStatus.SKIPPED, NodeStatus.CUTOFF, NodeStatus.UNEXPLORED)
# Untried alternatives of one node beyond this many are drawn as a single mark.
MAX_UNTRIED_MARKS = 256


STATUSES = {
    NodeStatus.OPEN: "cutoff",
    NodeStatus.BRANCH: "branch",
    NodeStatus.FAILURE: "failure",
    NodeStatus.BOUNDED: "failure",
    NodeStatus.SOLUTION: "solution",
    NodeStatus.REPEAT: "solution",
    NodeStatus.SKIPPED: "skipped",
    NodeStatus.CUTOFF: "cutoff",
    NodeStatus.UNFINISHED: "cutoff",
    NodeStatus.KEPT: "skipped",
    NodeStatus.UNEXPLORED: "cutoff",
}

# `rank` is a node's place among its siblings, in the heuristic's order. `values_left` is the sum
# of the domain sizes where it branches, and 0 elsewhere. A column widens when it has to.
NODE_COLUMNS: dict[str, type[np.signedinteger[Any]]] = {
    "status": np.int8,
    "last_event": np.int32,
    "values_left": np.int16,
    "first_event": np.int32,
    "parent": np.int32,
    "depth": np.int16,
    "rank": np.int8,
    "variable": np.int8,
    "relation": np.int8,
    "value": np.int8,
}


class Nodes(ColumnTable):
    """Every node, and every mark for untried alternatives. A node's number is its row.

    A node's own events, from its entry to its branching, failure or solution, run from
    `first_event` to `last_event`. They all come before those of its children.
    """

    status: Ints
    last_event: Ints
    values_left: Ints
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
        return int(self.holding(np.array(event))) + 1

    def holding(self, events: Ints) -> Ints:
        """For each event, the latest node to begin by then."""
        # With another type, numpy would convert the whole column in place of these few.
        own = np.minimum(events, np.iinfo(self.first_event.dtype).max).astype(
            self.first_event.dtype
        )
        return np.searchsorted(self.first_event, own, side="right") - 1

    def has_status(self, first: NodeStatus, *others: NodeStatus) -> NDArray[np.bool_]:
        found: NDArray[np.bool_] = self.status == first.value
        for status in others:
            found |= self.status == status.value
        return found

    def with_status(self, *statuses: NodeStatus) -> Ints:
        """The same as a list of nodes, which is remembered."""
        return self.remembered(
            statuses, lambda: np.flatnonzero(self.has_status(*statuses)).astype(np.int32)
        )

    def count(self, status: NodeStatus) -> int:
        return self.remembered(status, lambda: int(np.count_nonzero(self.has_status(status))))

    def decision(self, node: int) -> tuple[int, int, int]:
        """The variable, relation and value that lead to it."""
        return int(self.variable[node]), int(self.relation[node]), int(self.value[node])

    def was_tried(self, node: int) -> bool:
        return int(self.status[node]) not in UNTRIED

    def path_to(self, node: int) -> list[int]:
        """The nodes from the root down to `node`."""
        path = []
        while node >= 0:
            path.append(node)
            node = int(self.parent[node])
        return path[::-1]
