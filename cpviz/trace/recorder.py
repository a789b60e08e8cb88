"""Collects what a solver does, in plain lists of integers, until it is flushed."""

from collections.abc import Callable, Sequence
from itertools import islice

from cpviz.trace import codes
from cpviz.trace.nodes import NODE_COLUMNS, NodeStatus
from cpviz.trace.summary import Summary
from cpviz.trace.writer import Batch, TraceWriter

_NODE_WIDTH = len(NODE_COLUMNS)
_EVENTS_IN_A_BLOCK = 60_000
_OPEN = int(NodeStatus.OPEN)

Emit = Callable[[tuple[int, int, int, int]], object]


class Recorder:
    """What a solver writes its events and nodes to.

    `emit` appends an event's four integers to a list, and nothing more, since the solver calls it
    for every change. `flush` hands the lists to the writer as one batch. With no writer, they are
    counted and dropped, so the solver cannot tell whether it is recorded.
    """

    def __init__(self, has_details: bool = True) -> None:
        """Without details, only the tree is recorded."""
        self.writer: TraceWriter | None = None
        self.has_details = has_details
        self.node_count = 0
        self._events: list[int] = []
        self._payloads: list[int] = []
        self._nodes: list[int] = []
        self._strings: dict[str, int] = {}
        self._flushed_events = self._flushed_nodes = self._flushed_strings = 0
        self.emit: Emit = self._events.extend
        # `len` is the cheapest function that does nothing with an event.
        self.emit_detail: Emit = self.emit if has_details else len

    @property
    def event_count(self) -> int:
        return self._flushed_events + len(self._events) // 4

    @property
    def pending_events(self) -> int:
        return len(self._events) // 4

    @property
    def has_a_block(self) -> bool:
        """Whether it is time to flush."""
        return len(self._events) + len(self._payloads) >= 4 * _EVENTS_IN_A_BLOCK

    def emit_with(self, kind: int, a: int, b: int, payload: Sequence[int]) -> None:
        if self.has_details or kind == codes.BACKJUMP:
            self._payloads += payload
            self.emit((kind, a, b, len(payload)))

    def string(self, text: str) -> int:
        """The number that stands for `text` in events."""
        return self._strings.setdefault(text, len(self._strings))

    def add_node(self, status: int, parent: int, depth: int, decision: Sequence[int]) -> None:
        """A node that begins with the latest event: (rank, variable, relation, value) made it."""
        event = self._flushed_events + len(self._events) // 4 - 1
        rank, variable, relation, value = decision
        self._nodes += (status, event, 0, event, parent, depth, rank, variable, relation, value)
        self.node_count += 1

    def add_all(self, events: list[int], nodes: list[int]) -> None:
        """Events and finished nodes that a caller has laid out itself, row after row."""
        self._events += events
        self._nodes += nodes
        self.node_count += len(nodes) // _NODE_WIDTH

    def close_node(self, status: int, values_left: int = 0) -> None:
        """The newest node ends its own propagation with the latest event."""
        event = self._flushed_events + len(self._events) // 4 - 1
        self._nodes[-_NODE_WIDTH : 3 - _NODE_WIDTH] = status, event, values_left

    @property
    def node_is_open(self) -> bool:
        return bool(self._nodes) and self._nodes[-_NODE_WIDTH] == _OPEN

    def flush(self, summary: Summary, finished: bool = False) -> None:
        summary.stats.events = self.event_count
        still_open = []
        if self.node_is_open:
            # Written as it stands, and again with the next batch, which then replaces it.
            self.close_node(_OPEN)
            still_open = self._nodes[-_NODE_WIDTH:]
        if self.writer:
            unwritten = len(self._strings) - self._flushed_strings
            strings = list(islice(reversed(self._strings), unwritten))[::-1]
            events = self._flushed_events, self._events, self._payloads
            self.writer.write(
                Batch(*events, self._flushed_nodes, self._nodes, strings), summary, finished
            )
        self._flushed_events = self.event_count
        self._flushed_nodes = self.node_count - bool(still_open)
        self._flushed_strings = len(self._strings)
        self._events.clear()
        self._payloads.clear()
        self._nodes[:] = still_open
