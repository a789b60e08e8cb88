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
from cpviz.diagnose.assignments.reading import read_assignment
from cpviz.diagnose.effort import effort
from cpviz.diagnose.questions import Inquiry
from cpviz.errors import InputError
from cpviz.model.expressions import Variable
from cpviz.model.lists import shown
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.compare.difference import differences_as_json
from cpviz.replay.descriptions import node_as_json
from cpviz.replay.navigation.breakpoints import Breakpoint, scan
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import Replay
from cpviz.runs.sources import Request
from cpviz.trace.reader import TraceFile
from cpviz.words import count


class _NoSuchEvent(InputError, IndexError):
    """Programs may catch it as either."""


@dataclass(frozen=True)
class Node:
    """One node of the search tree, from `Trace.nodes`.

    Attributes:
        parent: The place of its parent in `Trace.nodes`. None for a root.
        label: The decision that leads to it, such as "x = 0".
        status: What became of it, such as "branch", "failure", "solution" or "cutoff".
        first_event: The event at which it begins.
        last_event: The event that ends its own propagation. It comes before any child or restore.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(x < y)
        >>> result = cp.solve(m, all_solutions=True, trace="run.cpviz")
        >>> with cp.open_trace("run.cpviz") as trace:
        ...     node = trace.nodes[1]
        >>> node.parent, node.label, node.status
        (0, 'x = 0', 'branch')
    """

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
        facts = node_as_json(self._names, range(len(self))[index])
        return Node(**{part.name: facts[part.name] for part in fields(Node)})


class Trace:
    """A recorded run, which can be asked about any point of its search.

    A run is a sequence of events, counted from 0: a node is entered, a value is removed, and so on.
    Get one with `open_trace`. It holds its file open until `close`, or the end of a `with` block.
    The examples of its methods go on from the one below.

    Args:
        path: The file, as for `open_trace`.

    Attributes:
        path: The file.
        nodes: Each `Node` in the order of visiting, with those that were skipped or cut off.
        event_count: How many events there are.
        status: As in `Result`.
        objective: As in `Result`.
        stats: As in `Result`.
        bookmarks: The note of each bookmarked event, by its number.
        private_notes: The teacher's private note of each bookmark that has one, by its event.
        warning: Empty, unless the file was cut off or damaged.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(x < y)
        >>> result = cp.solve(m, all_solutions=True, trace="run.cpviz")
        >>> trace = cp.open_trace("run.cpviz")
        >>> [node.label for node in trace.nodes]
        ['root', 'x = 0', 'y = 1', 'y ≠ 1', 'x ≠ 0']
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = path = checked_path(path, "open_trace()")
        self._file = Request(str(path)).open_trace() if path.is_file() else TraceFile(path)
        self._replay = Replay(self._file)
        self.nodes: Sequence[Node] = NodeList(self._replay)
        self.event_count = len(self._file.events)
        summary = self._file.summary
        self.status, self.objective, self.stats = summary.status, summary.objective, summary.stats
        self.bookmarks = dict(self._file.bookmarks)
        self.private_notes = dict(self._file.private_notes)
        self.warning = self._file.warning

    def close(self) -> None:
        """Close the file, as the end of a `with` block does.

        Example:
            >>> trace.close()
        """
        self._file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def domains(self, event: int | Node) -> dict[str, list[int]]:
        """The domains just after an event.

        Args:
            event: The number of an event, or a node, which stands for its last event.

        Returns:
            For each variable's name, its values in rising order.

        Raises:
            InputError: If there is no such event, or a domain is too large to list.

        Example:
            >>> trace.domains(trace.nodes[1])
            {'x': [0], 'y': [1, 2]}
        """
        domains = self._replay.at(self._event(event)).known_domains()
        return as_lists(self._file.header.model, [(domain.size, domain) for domain in domains])

    def caption(self, event: int | Node) -> str:
        """Say what happened at an event, as the window does.

        Args:
            event: The number of an event, or a node, which stands for its last event.

        Returns:
            The text. Its wording may change from one release to the next.

        Raises:
            InputError: If there is no such event.

        Example:
            >>> "x = 0" in trace.caption(trace.nodes[1])
            True
        """
        return caption(self._replay.at(self._event(event)))

    def find(self, breakpoint: str) -> list[int]:
        """Find where a breakpoint stops.

        Args:
            breakpoint: Text such as "failure", "x loses 3" or "q[2] == 3 and depth > 4".

        Returns:
            The numbers of those events, in order.

        Raises:
            InputError: If the text cannot be read, or names something that the model lacks.

        Example:
            >>> [trace.domains(event)["y"] for event in trace.find("solution")]
            [[1], [2], [2]]
        """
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
        """Explain why a node failed, or why a variable has lost a value.

        Args:
            event: The number of an event, or a node, which stands for its last event.
            variable: A variable or its name. With None, the question is why the node failed.
            value: The value or label that it lacks at that event.
            model: The model of the run. It supplies the code of predicates and of your own
                propagators, which a trace does not hold.

        Returns:
            A dictionary with the "question", the "answer", the "decisions" that are to blame, and
            the "links" of the chain of causes, as `cpviz why --json` prints it.

        Raises:
            InputError: If there is no such event or variable.

        Example:
            >>> answer = trace.why(trace.nodes[0], "x", 2)
            >>> [(link["claim"], link["by"]) for link in answer["links"]]
            [('x ≠ 2', 'x < y')]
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
        """Explain why an assignment is no solution, or where the search found or lost it.

        Args:
            assignment: A value or label for all variables or for some, by variable or by name. Or
                text such as "x = 2, y = 1".
            model: The model of the run. It supplies the code of predicates and of your own
                propagators, which a trace does not hold.

        Returns:
            A dictionary with the "answer" in words, the "fate" in one word, the "violations" of
            constraints, and, if it breaks none, the "event" at which it was found or lost.

        Raises:
            InputError: If the assignment cannot be read, or names an unknown variable.

        Example:
            >>> answer = trace.why_not({"x": 2, "y": 1})
            >>> answer["fate"], answer["violations"][0]["constraint"]
            ('violates', 'x < y')
        """
        return self._inquiry(model).why_not(assignment_text(assignment))._asdict()

    def effort(self, node: int | Node | None = None) -> Json:
        """Count the work of propagation, for each constraint and each variable.

        Args:
            node: A node or its number, to count only in its subtree. With None, the whole run.

        Returns:
            A dictionary with the lists "constraints" and "variables". Each entry has its "name",
            its "calls", the "idle" ones among them, the values "removed" and the "failures".

        Raises:
            InputError: If there is no such node.

        Example:
            >>> [(c["name"], c["removed"]) for c in trace.effort()["constraints"]]
            [('x < y', 3)]
        """
        number = None if node is None else self._node(node)
        return effort(self._replay, number).to_json(self._replay.model)

    def difference(self, first: int | Node, second: int | Node) -> Json:
        """Compare the domains at two nodes.

        Args:
            first: A node or its number.
            second: Another.

        Returns:
            For the name of each variable whose domains differ: "only_first" and "only_second", each
            a list of ranges `[low, high]`, both ends included.

        Raises:
            InputError: If there is no such node.

        Example:
            >>> trace.difference(0, 1)
            {'x': {'only_first': [[1, 1]], 'only_second': []}}
        """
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
    """Open a recorded run. This runs no code from the file.

    Args:
        path: A `.cpviz` file, or a CP-Profiler stream or `.db` file from another solver.

    Returns:
        A `Trace`. One that was cut off opens as far as it goes, and its `warning` says so.

    Raises:
        InputError: If the file cannot be read, or is no trace.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(x < y)
        >>> result = cp.solve(m, all_solutions=True, trace="run.cpviz")
        >>> with cp.open_trace("run.cpviz") as trace:
        ...     trace.status, trace.stats.solutions
        ('sat', 3)
    """
    if isinstance(path, Result):
        raise InputError(
            'A result holds no trace. Write cp.solve(model, trace="run.cpviz"), '
            'and then cp.open_trace("run.cpviz").'
        )
    return Trace(path)
