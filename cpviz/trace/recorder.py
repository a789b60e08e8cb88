"""Collects what a solver does, in plain lists of integers, until it is flushed."""

from collections.abc import Callable, Sequence
from itertools import islice

from cpviz.trace.nodes import NODE_COLUMNS, Mark
from cpviz.trace.summary import Summary
from cpviz.trace.writer import Batch, TraceWriter

_NODE_WIDTH = len(NODE_COLUMNS)
_EVENTS_IN_A_BLOCK = 30_000


class Recorder:
    """With no writer, events are counted and dropped: the solver cannot tell the difference."""

    def __init__(self) -> None:
        self.writer: TraceWriter | None = None
        self._events: list[int] = []
        self._payloads: list[int] = []
        self._nodes: list[int] = []
        self._strings: dict[str, int] = {}
        self._flushed_events = self._flushed_nodes = self._flushed_strings = 0
        self.emit: Callable[[tuple[int, int, int, int]], None] = self._events.extend
        # Takes a node that is over, as one number for each column.
        self.add_row: Callable[[Sequence[int]], None] = self._nodes.extend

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

    @property
    def node_count(self) -> int:
        return self._flushed_nodes + len(self._nodes) // _NODE_WIDTH

    def emit_with(self, kind: int, a: int, b: int, payload: Sequence[int]) -> None:
        self._payloads += payload
        self.emit((kind, a, b, len(payload)))

    def string(self, text: str) -> int:
        """The number that stands for `text` in events."""
        return self._strings.setdefault(text, len(self._strings))

    def add_node(self, mark: Mark, parent: int, depth: int, decision: Sequence[int]) -> None:
        """A node that begins with the latest event: (rank, variable, relation, value) made it."""
        event = self.event_count - 1
        self._nodes += (mark.value, event, event, parent, depth, *decision)

    def close_node(self, mark: Mark) -> None:
        """The newest node ends its own propagation with the latest event."""
        self._nodes[-_NODE_WIDTH : 2 - _NODE_WIDTH] = mark.value, self.event_count - 1

    @property
    def node_is_open(self) -> bool:
        return bool(self._nodes) and self._nodes[-_NODE_WIDTH] == Mark.OPEN

    def flush(self, summary: Summary, finished: bool = False) -> None:
        summary.stats.events = self.event_count
        still_open = []
        if self.node_is_open:
            # Written as it stands, and again with the next batch, which then replaces it.
            self.close_node(Mark.OPEN)
            still_open = self._nodes[-_NODE_WIDTH:]
        if self.writer:
            unwritten = len(self._strings) - self._flushed_strings
            strings = list(islice(reversed(self._strings), unwritten))[::-1]
            batch = Batch(
                self._flushed_events,
                self._events,
                self._payloads,
                self._flushed_nodes,
                self._nodes,
                strings,
            )
            self.writer.write(batch, summary, finished)
        self._flushed_events = self.event_count
        self._flushed_nodes = self.node_count - bool(still_open)
        self._flushed_strings = len(self._strings)
        self._events.clear()
        self._payloads.clear()
        self._nodes[:] = still_open
