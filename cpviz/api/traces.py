"""Reading a saved trace from Python."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Self, overload

from cpviz.api.values import as_lists
from cpviz.diagnose.assignment import read_assignment
from cpviz.diagnose.effort import effort
from cpviz.diagnose.questions import Inquiry
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.breakpoints import Breakpoint, scan
from cpviz.replay.captions import caption
from cpviz.replay.difference import differences_as_json
from cpviz.replay.records import node_record
from cpviz.replay.replay import Replay
from cpviz.runs.sources import Request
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
        self._file = Request(str(path)).open_trace() if path.is_file() else TraceFile(path)
        self._replay = Replay(self._file)
        self.nodes: Sequence[Node] = NodeList(self._replay)
        self.event_count = len(self._file.events)
        summary = self._file.summary
        self.status, self.objective, self.stats = summary.status, summary.objective, summary.stats
        # The note of each bookmarked event.
        self.bookmarks = dict(self._file.bookmarks)
        # Empty, unless the file was cut off or damaged.
        self.warning = self._file.warning

    def close(self) -> None:
        """Lets go of the file, as the end of a `with` block does."""
        self._file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def domains(self, event: int) -> dict[str, list[int]]:
        """The values of each variable just after `event`."""
        domains = self._replay.at(event).known_domains()
        return as_lists(self._file.header.model, [(domain.size, domain) for domain in domains])

    def caption(self, event: int) -> str:
        """What happened at `event`, in one sentence."""
        return caption(self._replay.at(event))

    def find(self, breakpoint: str) -> list[int]:
        """The events at which a breakpoint, such as "q[2] == 3 and depth > 4", stops."""
        chunks = scan(self._replay, [Breakpoint(breakpoint, self._file.header)], -1)
        return [hit.event for hits in chunks for hit in hits]

    def why(
        self,
        event: int,
        variable: str | None = None,
        value: int | str = 0,
        model: Model | None = None,
    ) -> Json:
        """Why the node at `event` failed, or why `variable` lacks `value` there.

        `model` supplies the code of predicates and propagators, which a trace does not hold.
        """
        if variable is None:
            return Inquiry(self.path, model).why(event).to_json()
        ((index, number),) = read_assignment(
            json.dumps({variable: value}), self._replay.model
        ).items()
        return Inquiry(self.path, model).why(event, index, number).to_json()

    def why_not(self, assignment: Mapping[str, object] | str, model: Model | None = None) -> Json:
        """The constraints that an assignment breaks, or else the event at which it was lost."""
        text = (
            assignment if isinstance(assignment, str) else json.dumps(dict(assignment), default=int)
        )
        return Inquiry(self.path, model).why_not(text)._asdict()

    def effort(self, node: int | None = None) -> Json:
        """Calls, idle calls, values removed and failures, in the run or in a subtree."""
        return effort(self._replay, node).to_json(self._replay.model)

    def difference(self, first: int, second: int) -> Json:
        """For each variable whose domain differs at two nodes: the values that only one has."""
        return differences_as_json(self._replay.at_node(first), self._replay.at_node(second))


def open_trace(path: str | os.PathLike[str]) -> Trace:
    """Open a `.cpviz` file, or a CP-Profiler stream or `.db`. This runs no code from the file."""
    return Trace(Path(path))
