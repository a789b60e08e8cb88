"""What one node did to the state. The levels along a path add up to the state at its end."""

from collections.abc import Callable
from typing import NamedTuple

from cpviz.model.domain import Domain
from cpviz.trace import codes
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import ChangeEvent, Event, Snapshot, TrailEntry

# By the code of a change: the domain that it leaves.
APPLY: dict[int, Callable[[Domain, int], Domain]] = {
    codes.REMOVE: Domain.without,
    codes.FIX: Domain.only,
    codes.RAISE_MIN: Domain.at_least,
    codes.LOWER_MAX: Domain.at_most,
    codes.ASSIGN: lambda domain, value: Domain.between(value, value),
}


class DomainChange(NamedTuple):
    position: int
    variable: int
    cause: int
    before: Domain
    after: Domain


class SavedCell(NamedTuple):
    """A trail entry. One for a variable also has the domain that it keeps."""

    event: TrailEntry
    domain: Domain | None


class Level(NamedTuple):
    """One node of a path, with all that it changed and saved up to its `last_event`."""

    node: int
    last_event: int
    changes: list[DomainChange]
    entries: list[SavedCell]


class NodePath:
    """The levels from the root to one node, and the domains at its end."""

    def __init__(self, trace: TraceFile) -> None:
        self._trace = trace
        self.levels: list[Level] = []
        self._domains: list[Domain] = []

    def go_to(self, node: int) -> None:
        """Undo the levels that the new path does not share, and apply those that it adds."""
        nodes, missing = self._trace.nodes, []
        while node != codes.NONE and not self._holds(node):
            missing.append(node)
            node = int(nodes.parent[node])
        shared = 0 if node == codes.NONE else int(nodes.depth[node]) + 1
        if not shared:
            self.levels.clear()
            self._domains = [variable.domain for variable in self._trace.header.variables]
        while len(self.levels) > shared:
            undo(self.levels.pop().changes, self._domains)
        self.levels += [self._apply(node) for node in reversed(missing)]

    def domains_at(self, position: int) -> list[Domain]:
        """Just after an event of the last node, or a later one."""
        domains = self._domains.copy()
        if self.levels:
            undo(self.levels[-1].changes, domains, after=position)
        return domains

    def _holds(self, node: int) -> bool:
        depth = int(self._trace.nodes.depth[node])
        if depth >= len(self.levels) or self.levels[depth].node != node:
            return False
        # In a growing trace, the newest node may have gone on since its level was read.
        return self.levels[depth].last_event == int(self._trace.nodes.last_event[node])

    def _apply(self, node: int) -> Level:
        nodes, domains = self._trace.nodes, self._domains
        first, last = int(nodes.first_event[node]), int(nodes.last_event[node])
        level = Level(node, last, [], [])
        kinds: tuple[type[Event], ...] = ChangeEvent, TrailEntry, Snapshot
        for event in self._trace.events.within(first, last + 1, *kinds):
            if isinstance(event, ChangeEvent):
                x, before = event.variable, domains[event.variable]
                domains[x] = APPLY[event.code](before, event.value)
                level.changes.append(
                    DomainChange(event.position, x, event.cause, before, domains[x])
                )
            elif isinstance(event, TrailEntry):
                level.entries.append(
                    SavedCell(event, domains[event.owner] if event.is_domain else None)
                )
            elif isinstance(event, Snapshot):
                domains[:] = [Domain.between(value, value) for value in event.values]
        return level


def undo(changes: list[DomainChange], domains: list[Domain], after: int = -1) -> None:
    """Take back the changes that come later than the event `after`."""
    for change in reversed(changes):
        if change.position <= after:
            break
        domains[change.variable] = change.before
