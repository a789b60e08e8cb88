"""The state just after one event. It depends on that event alone, not on the way there."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from cpviz.model import expressions
from cpviz.model.domain import Domain, Range
from cpviz.replay.descriptions import sent_text
from cpviz.replay.state.levels import DomainChange, Level
from cpviz.replay.walk import MoveDetails
from cpviz.trace import codes
from cpviz.trace.codes import RawEvent
from cpviz.trace.event_log import of_kind
from cpviz.trace.header import CURVE
from cpviz.trace.nodes import NodeStatus

if TYPE_CHECKING:
    from cpviz.replay.state.replay import Replay

_CALLS, _STEPS = of_kind(codes.CALL), of_kind(codes.STEP)


class ReplayState:
    def __init__(
        self, replay: Replay, event: RawEvent, levels: tuple[Level, ...], domains: list[Domain]
    ) -> None:
        self.replay = replay
        self.trace = replay.trace
        self.names = replay.names
        self.event = event
        self.position = event.position
        self.levels = levels
        self.domains = domains
        self.node = levels[-1].node if levels else codes.NONE

    @cached_property
    def status(self) -> NodeStatus:
        """What is known of this node by now."""
        if not self.levels or self.position < self.levels[-1].last_event:
            return NodeStatus.OPEN
        return NodeStatus(self.trace.nodes.status[self.node])

    @property
    def is_solution(self) -> bool:
        return self.status in (NodeStatus.SOLUTION, NodeStatus.REPEAT)

    @cached_property
    def failure(self) -> RawEvent | None:
        """This node's failure, once it has happened."""
        if self.status in (NodeStatus.FAILURE, NodeStatus.BOUNDED):
            return self.trace.events[self.levels[-1].last_event]
        return None

    @cached_property
    def node_changes(self) -> list[DomainChange]:
        """The changes made at this node so far."""
        changes = self.levels[-1].changes if self.levels else []
        return [change for change in changes if change.position <= self.position]

    @cached_property
    def step_changes(self) -> list[DomainChange]:
        """The changes of this very step: one change, or all those of the call that it ends."""
        return [change for change in self.node_changes if change.position >= self.step_start]

    @cached_property
    def before_node(self) -> dict[int, Domain]:
        return _first_domains(self.node_changes)

    @cached_property
    def before_step(self) -> dict[int, Domain]:
        return _first_domains(self.step_changes)

    @cached_property
    def notes(self) -> list[RawEvent]:
        """The rules that fired in this step."""
        start = self.step_start
        if self.event.kind in codes.NARROWINGS:
            start = self._before(self.event, also=codes.TRAIL).position
        return list(self.trace.events.between(start, self.position + 1, [codes.NOTE]))

    @cached_property
    def work(self) -> tuple[str, tuple[int, ...]]:
        """The rule and numbers of the `step` that this event ends, or is on its way to."""
        last = self.levels[0].last_event if len(self.levels) == 1 else -1
        position = self.trace.events.next_where(_STEPS, self.position - 1, last + 1)
        if position is None:
            return "", ()
        return self.names.string((step := self.trace.events[position]).a), step.payload

    @cached_property
    def report(self) -> dict[str, str]:
        """What another solver has sent with this node so far: its info and its nogood."""
        if not self.levels:
            return {}
        first = int(self.trace.nodes.first_event[self.node])
        last = min(self.position, self.levels[-1].last_event)
        notes = (
            e
            for e in self.trace.events.between(first, last + 1, [codes.NOTE])
            if e.b == codes.BY_SOLVER
        )
        return {self.names.string(note.a): sent_text(note) for note in notes}

    @cached_property
    def check(self) -> RawEvent | None:
        """The check that this step makes, or the one that failed this node."""
        if self.event.kind == codes.CHECK:
            return self.event
        if self.failure and self.failure.a >= 0:
            before = self._before(self.failure)
            return before if before.kind == codes.CHECK else None
        return None

    @cached_property
    def checked_values(self) -> dict[int, int]:
        pairs = self.check.payload if self.check else ()
        return dict(zip(pairs[::2], pairs[1::2], strict=True))

    @cached_property
    def constraint(self) -> int | None:
        """The user's constraint that is at work in this step."""
        event = self.event
        if event.kind in (codes.SCHEDULE, codes.CALL, codes.RETURN):
            cause = self.trace.header.propagators[event.a].cause
        elif event.kind in codes.CHANGES:
            cause = event.c
        else:
            cause = {codes.CHECK: event.a, codes.FAIL: event.a, codes.NOTE: event.b}.get(
                event.kind, codes.NONE
            )
        return cause if cause >= 0 else None

    @cached_property
    def bound(self) -> int | None:
        """What the objective has to reach from here on."""
        rows = self.trace.landmarks.rows(codes.BOUND, self.position)
        return int(self.trace.landmarks.a[rows[-1]]) if len(rows) else None

    @cached_property
    def queue(self) -> list[int]:
        """The propagators that are waiting, in the order in which they would run."""
        if not self.levels or self.status != NodeStatus.OPEN:
            return []
        waiting: dict[int, None] = {}
        first = int(self.trace.nodes.first_event[self.node])
        for event in self.trace.events.between(
            first, self.position + 1, (codes.SCHEDULE, codes.CALL)
        ):
            waiting.pop(event.a, None)
            if event.kind == codes.SCHEDULE:
                waiting[event.a] = None
        return sorted(waiting, key=lambda number: self.trace.header.propagators[number].priority)

    @cached_property
    def data(self) -> dict[str, dict[int, RawEvent]]:
        """The method's working data, by table and key."""
        return self.replay.working_data.at(self.position)

    @cached_property
    def stride(self) -> MoveDetails | None:
        """In a local search, the move that this is a part of."""
        return MoveDetails(self) if self.trace.header.stage == CURVE and self.levels else None

    @cached_property
    def frozen(self) -> dict[int, Domain]:
        """The variables that this round of a neighbourhood search holds still."""
        changes = self.levels[0].changes if self.levels else []
        own = (c for c in changes if c.cause == codes.BY_FREEZING and c.position <= self.position)
        return {change.variable: change.after for change in own}

    def is_assigned(self, variable: int) -> bool:
        """Forward checking can leave one value that clashes: it counts only once it is chosen."""
        is_pending = self.trace.header.options.get("propagation") == "forward" and not (
            self.is_solution or variable in self._chosen or variable in self.frozen
        )
        return self.domains[variable].size == 1 and not is_pending

    @cached_property
    def _chosen(self) -> set[int]:
        nodes, path = self.trace.nodes, [level.node for level in self.levels]
        return set(nodes.variable[path][nodes.relation[path] == codes.EQUAL].tolist())

    def known_domains(self) -> list[Domain]:
        """`domains`, or an error where the trace does not tell them."""
        if not (self.trace.header.is_foreign or self.is_solution):
            self.trace.header.require_details()
        return self.domains

    def rule_before(self, event: RawEvent) -> str:
        """The rule of the note that comes just before `event`. Empty if no note does."""
        before = self.trace.events[max(event.position - 1, 0)]
        return self.names.string(before.a) if before.kind == codes.NOTE else ""

    def node_at(self, depth: int) -> int:
        """The node at this depth on the path, if the path is that long."""
        return self.levels[depth].node if depth < len(self.levels) else codes.NONE

    def removal_of(self, variable: int, value: int) -> DomainChange | None:
        """The change that took `value` from `variable` on the way here."""
        for level in self.levels:
            for change in level.changes:
                is_past = change.variable == variable and change.position <= self.position
                if is_past and value in change.before and value not in change.after:
                    return change
        return None

    def range_of(self, variable: expressions.Variable) -> Range:
        """For a domain that has just emptied: the last range that it had."""
        domain = self.domains[variable.index] or self.node_changes[-1].before
        return domain.min, domain.max

    @cached_property
    def step_start(self) -> int:
        event, events = self.event, self.trace.events
        end = event
        if event.kind == codes.MOVE:
            return int(self.trace.nodes.first_event[self.node])
        if event.kind == codes.STEP or (
            event.kind == codes.FAIL and not self.trace.header.has_tree
        ):
            return events.previous_where(_STEPS, event.position) or 0
        if event.kind == codes.FAIL:
            end = self._before(event)
        if end.kind == codes.RETURN and (event is end or end.b == codes.FAILED):
            return events.previous_where(_CALLS, end.position) or 0
        is_its_cause = event.kind == codes.FAIL and event.b != codes.NONE
        return (
            end.position
            if is_its_cause and end.kind in (*codes.CHANGES, codes.NOTE)
            else event.position
        )

    def _before(self, event: RawEvent, also: int = codes.DATA) -> RawEvent:
        """The event before this one, a method's bookkeeping apart."""
        while (event := self.trace.events[event.position - 1]).kind in (codes.DATA, also):
            pass
        return event


def _first_domains(changes: Iterable[DomainChange]) -> dict[int, Domain]:
    first: dict[int, Domain] = {}
    for change in changes:
        first.setdefault(change.variable, change.before)
    return first
