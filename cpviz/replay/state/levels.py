"""What one node did to the state. The levels along a path add up to the state at its end."""

from collections.abc import Callable
from typing import NamedTuple

from cpviz.model.domain import Domain
from cpviz.trace import codes
from cpviz.trace.codes import RawEvent
from cpviz.trace.reader import TraceFile

NARROWINGS: dict[int, Callable[[Domain, int], Domain]] = {
    codes.REMOVE: Domain.without,
    codes.FIX: Domain.only,
    codes.RAISE_MIN: Domain.at_least,
    codes.LOWER_MAX: Domain.at_most,
    # No narrowing: a local search gives a variable any value, whatever it had.
    codes.ASSIGN: lambda domain, value: Domain.between(value, value),
}


class DomainChange(NamedTuple):
    position: int
    variable: int
    cause: int
    before: Domain
    after: Domain


class Entry(NamedTuple):
    """A trail entry. One for a variable also has the domain that it keeps."""

    event: RawEvent
    domain: Domain | None


class Level(NamedTuple):
    node: int
    last_event: int
    changes: list[DomainChange]
    entries: list[Entry]


def apply_node(trace: TraceFile, node: int, domains: list[Domain]) -> Level:
    """Change `domains` as `node` did."""
    first, last = int(trace.nodes.first_event[node]), int(trace.nodes.last_event[node])
    level = Level(node, last, [], [])
    for event in trace.events.between(
        first, last + 1, (*codes.CHANGES, codes.TRAIL, codes.SNAPSHOT)
    ):
        if event.kind == codes.SNAPSHOT:
            domains[:] = [Domain.between(value, value) for value in event.payload]
        elif event.kind == codes.TRAIL:
            is_domain = event.a == codes.DOMAIN_CELL
            level.entries.append(Entry(event, domains[event.b] if is_domain else None))
        else:
            before = domains[event.a]
            after = domains[event.a] = NARROWINGS[event.kind](before, event.b)
            level.changes.append(DomainChange(event.position, event.a, event.c, before, after))
    return level


def undo(changes: list[DomainChange], domains: list[Domain], after: int = -1) -> None:
    """Take back the changes that come later than the event `after`."""
    for change in reversed(changes):
        if change.position <= after:
            break
        domains[change.variable] = change.before
