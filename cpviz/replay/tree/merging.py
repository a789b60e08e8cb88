"""Lays several trees over each other: nodes with the same decisions from the root become one."""

from collections.abc import Sequence

import numpy as np

from cpviz.errors import InputError
from cpviz.replay.names import Names, label_parts
from cpviz.replay.tree.layout import TreeLayout
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import NODE_COLUMNS, UNTRIED, Nodes, NodeStatus
from cpviz.trace.reader import TraceFile

MAX_MERGED_NODES = 200_000
_STATUS = list(NODE_COLUMNS).index("status")


class MergedTree:
    """Holds the nodes that were tried, in the order in which they were first reached."""

    def __init__(self, traces: Sequence[TraceFile], most: int | None = None) -> None:
        """With `most`, only so many of each trace's nodes are taken."""
        if (total := sum(len(trace.nodes.status[:most]) for trace in traces)) > MAX_MERGED_NODES:
            raise InputError(
                f"These trees have {total:,} nodes, and at most {MAX_MERGED_NODES:,} can be "
                "merged. Run them with a node limit."
            )
        self._numbers: dict[tuple[int, ...], int] = {}
        self._rows: list[list[int]] = []
        # With another solver's tree among them, nodes are matched by their labels.
        self._by_label = not all(trace.header.has_constraints for trace in traces)
        self._labels: dict[str, int] = {}
        # For each trace: which merged node each of its nodes is, or -1.
        self.of = [self._add(trace, most) for trace in traces]
        self.nodes = Nodes()
        self.nodes.write(0, list(np.array(self._rows, np.int64).reshape(-1, len(NODE_COLUMNS)).T))
        self.layout = TreeLayout(self.nodes)
        self.names = Names(traces[0], self.nodes, list(self._labels))
        del self._numbers, self._rows

    def visitors(self, trace: int) -> Ints:
        """For each merged node: the first node of this trace that it stands for, or -1."""
        first = np.full(len(self.nodes), -1)
        own = np.flatnonzero(self.of[trace] >= 0)[::-1]
        first[self.of[trace][own]] = own
        return first

    def _add(self, trace: TraceFile, most: int | None) -> Ints:
        nodes, names = trace.nodes, Names(trace)
        merged: list[int] = []
        for row in zip(
            *(getattr(nodes, name)[:most].tolist() for name in NODE_COLUMNS), strict=True
        ):
            status, last, values, first, parent, depth, rank, *decision = row
            if status in UNTRIED:
                merged.append(-1)
                continue
            above = merged[parent] if parent >= 0 else -1
            if self._by_label:
                label = names.decision(*decision) if parent >= 0 else "root"
                number = self._labels.setdefault(
                    " ".join(label_parts(label) or [label]), len(self._labels)
                )
                decision = [codes.NONE, codes.LABELLED, number]
            elif parent >= 0:
                # `x ≠ true` and `x = false` are one decision.
                decision[1:] = names.plainest(*decision)
            merged.append(self._numbers.setdefault((above, *decision), len(self._rows)))
            if merged[-1] == len(self._rows):
                self._rows.append([status, last, values, first, above, depth, rank, *decision])
            elif status == NodeStatus.BRANCH:
                # It has children in the merged tree, even if another visit failed here.
                self._rows[merged[-1]][_STATUS] = status
        return np.array(merged, dtype=np.int64)
