"""The domain changes from the root down to a node: all that a link of a chain can rest on."""

from collections.abc import Iterable
from operator import attrgetter

from cpviz.model.domain import Domain
from cpviz.model.expressions import Variable
from cpviz.replay.state.levels import APPLY
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records.events import ChangeEvent


class PathChanges:
    """The changes in force at `state`. Those that a backtrack has undone are not among them."""

    def __init__(self, state: ReplayState) -> None:
        self.state = state
        self._by_variable: dict[int, list[ChangeEvent]] = {}
        self._by_position: dict[int, ChangeEvent] = {}
        for level in state.levels:
            first = int(state.trace.nodes.first_event[level.node])
            for change in state.trace.events.within(first, level.last_event + 1, ChangeEvent):
                self._by_variable.setdefault(change.variable, []).append(change)
                self._by_position[change.position] = change

    @property
    def variables(self) -> list[int]:
        """Those that have changed."""
        return list(self._by_variable)

    def at(self, position: int) -> ChangeEvent:
        return self._by_position[position]

    def latest_of(self, variable: int) -> ChangeEvent | None:
        changes = self._by_variable.get(variable)
        return changes[-1] if changes else None

    def before(self, position: int, variables: Iterable[int]) -> list[ChangeEvent]:
        """The earlier changes to these variables, the oldest first."""
        changes = (change for x in variables for change in self._by_variable.get(x, ()))
        return oldest_first(change for change in changes if change.position < position)

    def node_of(self, position: int) -> int:
        """The node of the path in which this event took place."""
        return next(level.node for level in self.state.levels if position <= level.last_event)


def oldest_first(changes: Iterable[ChangeEvent]) -> list[ChangeEvent]:
    return sorted(changes, key=attrgetter("position"))


def domain_after(x: Variable, changes: Iterable[ChangeEvent]) -> Domain:
    """What is left of the declared domain of `x`, if only these of its changes are made."""
    domain = x.domain
    for change in changes:
        domain = APPLY[change.code](domain, change.value)
    return domain
