"""Reading a saved trace from Python."""

import os
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from operator import attrgetter
from typing import Self, overload

from cpviz.api.arguments import assignment_text, checked_integer, checked_model, checked_path
from cpviz.api.solving import Result
from cpviz.api.values import as_lists
from cpviz.diagnose.assignment import read_assignment
from cpviz.diagnose.effort import effort
from cpviz.diagnose.questions import Inquiry
from cpviz.errors import InputError
from cpviz.model.expressions import Variable
from cpviz.model.lists import shown
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.captions import caption
from cpviz.replay.compare.difference import differences_as_json
from cpviz.replay.descriptions import node_record
from cpviz.replay.navigation.breakpoints import Breakpoint, scan
from cpviz.replay.state.replay import Replay
from cpviz.runs.sources import Request
from cpviz.trace.reader import TraceFile
from cpviz.words import count


class _NoSuchEvent(InputError, IndexError):
    """Programs may catch it as either."""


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

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = path = checked_path(path, "open_trace()")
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

    def domains(self, event: int | Node) -> dict[str, list[int]]:
        """The values of each variable just after `event`. A node stands for its last event."""
        domains = self._replay.at(self._event(event)).known_domains()
        return as_lists(self._file.header.model, [(domain.size, domain) for domain in domains])

    def caption(self, event: int | Node) -> str:
        """What happened at `event`, in one sentence."""
        return caption(self._replay.at(self._event(event)))

    def find(self, breakpoint: str) -> list[int]:
        """The events at which a breakpoint, such as "q[2] == 3 and depth > 4", stops."""
        if not isinstance(breakpoint, str):
            raise InputError(f'A breakpoint is text, such as "x == 3", not {shown(breakpoint)}.')
        chunks = scan(self._replay, [Breakpoint(breakpoint, self._file.header)], -1)
        return [hit.event for hits in chunks for hit in hits]

    def why(
        self,
        event: int | Node,
        variable: str | Variable | None = None,
        value: int | str = 0,
        model: Model | None = None,
    ) -> Json:
        """Why the node at `event` failed, or why `variable` lacks `value` there.

        `model` supplies the code of predicates and propagators, which a trace does not hold.
        """
        inquiry, position = self._inquiry(model), self._event(event)
        if variable is None:
            return inquiry.why(position).to_json()
        if not isinstance(variable, str | Variable):
            raise InputError(f'Give a variable, or its name such as "x", not {shown(variable)}.')
        wanted = read_assignment(assignment_text({variable: value}), self._replay.model)
        if len(wanted) != 1:
            raise InputError("why() takes one variable and one value.")
        return inquiry.why(position, *wanted.popitem()).to_json()

    def why_not(
        self,
        assignment: Mapping[str, object] | Mapping[Variable, object] | str,
        model: Model | None = None,
    ) -> Json:
        """The constraints that an assignment breaks, or else the event at which it was lost."""
        return self._inquiry(model).why_not(assignment_text(assignment))._asdict()

    def effort(self, node: int | Node | None = None) -> Json:
        """Calls, idle calls, values removed and failures, in the run or in a subtree."""
        number = None if node is None else self._node(node)
        return effort(self._replay, number).to_json(self._replay.model)

    def difference(self, first: int | Node, second: int | Node) -> Json:
        """For each variable whose domain differs at two nodes: the values that only one has."""
        one, other = (self._replay.at_node(self._node(node)) for node in (first, second))
        return differences_as_json(one, other)

    def _inquiry(self, model: Model | None) -> Inquiry:
        return Inquiry(self._file.path_to_reopen(), None if model is None else checked_model(model))

    def _event(self, event: int | Node) -> int:
        number = event.last_event if isinstance(event, Node) else checked_integer(event, "An event")
        if not -self.event_count <= number < self.event_count:
            raise _NoSuchEvent(
                f"There is no event {number}: the trace has {count(self.event_count, 'event')}."
            )
        return number

    def _node(self, node: int | Node) -> int:
        if not isinstance(node, Node):
            return checked_integer(node, "A node")
        # Nodes are in the order of their first events, which skipped ones may share.
        start = bisect_left(self.nodes, node.first_event, key=attrgetter("first_event"))
        for number in range(start, len(self.nodes)):
            if self.nodes[number] == node:
                return number
            if self.nodes[number].first_event > node.first_event:
                break
        raise InputError(f"The node {node.label} is from another trace.")


def open_trace(path: str | os.PathLike[str]) -> Trace:
    """Open a `.cpviz` file, or a CP-Profiler stream or `.db`. This runs no code from the file."""
    if isinstance(path, Result):
        raise InputError(
            'A result holds no trace. Write cp.solve(model, trace="run.cpviz"), '
            'and then cp.open_trace("run.cpviz").'
        )
    return Trace(path)
