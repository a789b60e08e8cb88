"""Long stretches of ordinary nodes, laid out all at once. `Execution._append` is the plain way."""

from array import array
from itertools import compress, repeat
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from cpviz.formats.profiler import wire
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.forest import path_sums
from cpviz.trace.nodes import NODE_COLUMNS, NodeStatus
from cpviz.trace.recorder import Recorder

# By the status that the solver sends.
NODE_STATUSES = np.array(
    [NodeStatus.SOLUTION, NodeStatus.FAILURE, NodeStatus.BRANCH, NodeStatus.SKIPPED]
)
_OUTCOMES = np.array([codes.SOLUTION, codes.FAIL, codes.BRANCH])
# A shorter run of nodes is quicker one by one.
_SHORTEST_RUN = 48


class Placed(NamedTuple):
    """For each node of a batch: the row of its parent, and its depth."""

    parents: Ints
    depths: Ints


def stretches(nodes: wire.NodeBatch) -> list[tuple[int, int, bool]]:
    """Cuts them into stretches, and says of each whether it is long and ordinary."""
    heads, count = nodes.heads, len(nodes.fields)
    is_special = heads["status"] == wire.SKIPPED
    is_special |= heads["parent"].copy().view(">i4")[::3] == -1
    if any(fields.nogood or fields.info for fields in set(nodes.fields)):
        is_special |= [bool(fields.nogood or fields.info) for fields in nodes.fields]
    special = np.concatenate([[-1], np.flatnonzero(is_special), [count]])
    found, done = [], 0
    for gap in np.flatnonzero(np.diff(special) > _SHORTEST_RUN).tolist():
        # The first may be where a jump lands.
        start, stop = int(special[gap]) + 2, int(special[gap + 1])
        found += [(done, start, False), (start, stop, True)]
        done = stop
    return [*found, (done, count, False)]


def place(nodes: wire.NodeBatch, rows: dict[bytes, int], depths: "array[int]") -> Placed | None:
    """Enters them in `rows`, unless one is a repeat or comes before its parent."""
    first, ids = len(depths), nodes.heads["own"].tolist()
    numbers = np.arange(first, first + len(ids))
    entered = np.array(list(map(rows.setdefault, ids, numbers.tolist())))
    parents = np.array(list(map(rows.get, nodes.heads["parent"].tolist(), repeat(-1))))
    if (entered != numbers).any() or (parents < 0).any() or (parents >= numbers).any():
        for key in compress(ids, entered == numbers):
            del rows[key]
        return None
    steps, is_older = np.ones(len(ids)), parents < first
    steps[is_older] += [depths[parent] for parent in parents[is_older].tolist()]
    return Placed(
        parents, path_sums(np.where(is_older, -1, parents - first), steps).astype(np.int64)
    )


def record(recorder: Recorder, nodes: wire.NodeBatch, placed: Placed, solutions: int) -> None:
    """`solutions` is how many came before."""
    status, ranks, count = nodes.heads["status"], nodes.heads["rank"], len(nodes.fields)
    labels = list(map(attrgetter("label"), nodes.fields))
    strings = {label: recorder.string(label) if label else -1 for label in dict.fromkeys(labels)}
    numbers = np.array(list(map(strings.__getitem__, labels)))
    subjects = np.choose(
        status, [solutions + np.cumsum(status == wire.SOLVED), codes.BY_SOLVER, codes.NONE]
    )
    details = np.choose(status, [0, codes.NONE, nodes.heads["children"]])
    entering = codes.ENTER, recorder.node_count + np.arange(count), *placed
    first_events = recorder.event_count + 2 * np.arange(count)
    columns = {
        "status": NODE_STATUSES[status],
        "last_event": first_events + 1,
        "values_left": 0,
        "first_event": first_events,
        "parent": placed.parents,
        "depth": placed.depths,
        "rank": ranks,
        "variable": codes.NONE,
        "relation": np.where(numbers < 0, codes.UNLABELLED, codes.LABELLED),
        "value": np.where(numbers < 0, ranks, numbers),
    }
    events = _in_rows(*entering, _OUTCOMES[status], subjects, details, 0)
    recorder.add_all(events, _in_rows(*(columns[name] for name in NODE_COLUMNS)))


def _in_rows(*columns: Any) -> list[int]:
    numbers: list[int] = np.column_stack(np.broadcast_arrays(*columns)).ravel().tolist()
    return numbers
