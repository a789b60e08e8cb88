"""Reading a saved trace from Python."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import overload

from cpviz.api.values import as_lists
from cpviz.replay.captions import caption
from cpviz.replay.records import node_record
from cpviz.replay.replay import Replay
from cpviz.trace.reader import TraceFile


@dataclass(frozen=True)
class Node:
    """`last_event` ends the node's own propagation: it comes before any child or restore."""

    parent: int | None
    label: str
    status: str
    first_event: int
    last_event: int


class NodeList(Sequence[Node]):
    """Makes each node when it is asked for, since a trace may hold millions."""

    def __init__(self, replay: Replay) -> None:
        self._nodes = replay.trace.nodes
        self._names = replay.names

    def __len__(self) -> int:
        return len(self._nodes)

    @overload
    def __getitem__(self, index: int) -> Node: ...
    @overload
    def __getitem__(self, index: slice) -> list[Node]: ...
    def __getitem__(self, index: int | slice) -> Node | list[Node]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        facts = node_record(self._names, range(len(self))[index])
        return Node(**{part.name: facts[part.name] for part in fields(Node)})


class Trace:
    """A recorded run. Events are counted from 0, and nodes are in visiting order."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = TraceFile(path)
        self._replay = Replay(self._file)
        self.nodes: Sequence[Node] = NodeList(self._replay)
        self.event_count = len(self._file.events)
        summary = self._file.summary
        self.status, self.objective, self.stats = summary.status, summary.objective, summary.stats
        # The note of each bookmarked event.
        self.bookmarks = dict(self._file.bookmarks)
        # Empty, unless the file was cut off or damaged.
        self.warning = self._file.warning

    def domains(self, event: int) -> dict[str, list[int]]:
        """The values of each variable just after `event`."""
        domains = self._replay.at(event).domains
        return as_lists(self._file.header.model, [(domain.size, domain) for domain in domains])

    def caption(self, event: int) -> str:
        """What happened at `event`, in one sentence."""
        return caption(self._replay.at(event))


def open_trace(path: str | os.PathLike[str]) -> Trace:
    """Open a `.cpviz` file. This runs no code from the file."""
    return Trace(Path(path))
