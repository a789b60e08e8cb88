"""One propagator at one moment: its terms, and what its call has done to them so far."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cpviz.model.domain import Domain, Range
from cpviz.replay.names import Names
from cpviz.replay.state.levels import DomainChange, undo
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.event_log import Chunk, Mask, any_of
from cpviz.trace.header import OPTIONAL_TASK, Header
from cpviz.trace.records.events import Fail, Note, PropagatorCall, PropagatorReturn
from cpviz.trace.records.notes import HallRule, Rule

# The latest call is looked for among so many events.
_LOOKING_BACK = 100_000


class Term(NamedTuple):
    """`factor · variable + offset`, or with no variable a number."""

    variable: int
    factor: int
    offset: int

    @property
    def is_plain(self) -> bool:
        """Whether it is just its variable."""
        return self.factor == 1 and self.offset == 0

    def text(self, names: Names) -> str:
        if self.variable == codes.NONE:
            return str(self.offset)
        factor = {1: "", -1: "-"}.get(self.factor, f"{self.factor}·")
        name = names.variable(self.variable)
        text = f"{factor}({name})" if factor and " " in name else factor + name
        return (
            f"{text} {'+' if self.offset > 0 else '-'} {abs(self.offset)}" if self.offset else text
        )

    def as_literal(self, names: Names) -> str:
        name = names.variable(self.variable)
        if self.factor > 0:
            return name
        return f"not ({name})" if " " in name and name[0] != "“" else f"not {name}"

    def label(self, names: Names, value: int) -> str:
        return names.value(self.variable, value) if self.is_plain else str(value)

    def domain(self, domains: Sequence[Domain]) -> Domain:
        """Of the variable, and not yet of the term."""
        return Domain.between(0, 0) if self.variable == codes.NONE else domains[self.variable]

    def values(self, domains: Sequence[Domain]) -> list[int]:
        return sorted(self.factor * value + self.offset for value in self.domain(domains))

    def has(self, domains: Sequence[Domain], value: int) -> bool:
        own, rest = (
            divmod(value - self.offset, self.factor) if self.factor else (value - self.offset, 0)
        )
        return not rest and own in self.domain(domains)

    def range(self, domains: Sequence[Domain]) -> Range:
        ends = [
            self.factor * end + self.offset
            for end in (self.domain(domains).min, self.domain(domains).max)
        ]
        return min(ends), max(ends)


def terms_of(header: Header, propagator: int) -> list[Term]:
    return [Term(*term) for term in (header.propagators[propagator].inside or {})["terms"]]


def running_call(state: ReplayState) -> PropagatorCall | None:
    """The call that this event is a part of, or ends, or whose failure it records."""
    log, end = state.trace.events, state.position
    if isinstance(state.event, PropagatorReturn | Fail):
        first = log.at(state.step_start)
        return first if isinstance(first, PropagatorCall) else None
    found = log.previous_where(any_of(PropagatorCall, PropagatorReturn), end, state.node_start)
    latest = None if found is None else log.at(found)
    return latest if isinstance(latest, PropagatorCall) else None


def running_propagator(state: ReplayState) -> int | None:
    call = state.derived(running_call)
    return call.propagator if call else None


def is_a_proper_hall_set(rule: Rule) -> bool:
    return isinstance(rule, HallRule) and len(rule.places) > 1


def told_rule(rules: Sequence[Rule]) -> Rule:
    """Of those of a whole call: the one whose argument the caption and the pictures give."""
    return next(filter(is_a_proper_hall_set, reversed(rules)), rules[0])


def with_an_inside(header: Header) -> list[int]:
    insides = enumerate(propagator.inside for propagator in header.propagators)
    return [number for number, inside in insides if inside and inside["kind"] != OPTIONAL_TASK]


class Inside:
    """One propagator that has a picture, as its latest call has left it so far."""

    def __init__(self, state: ReplayState, number: int) -> None:
        self.state, self.number, self.names = state, number, state.names
        self.facts = state.trace.header.propagators[number].inside or {}
        self.terms = terms_of(state.trace.header, number)

    @staticmethod
    def at(state: ReplayState, constraint: int | None = None) -> Inside:
        """Of the propagators that have a picture, the last called; of `constraint`, if any."""
        header, events = state.trace.header, state.trace.events
        everyone = with_an_inside(header)
        numbers = [n for n in everyone if header.propagators[n].cause == constraint] or everyone
        is_wanted = np.zeros(len(header.propagators), bool)
        is_wanted[numbers] = True

        def calls(chunk: Chunk) -> Mask:
            propagators = chunk.column(PropagatorCall, "propagator")
            return is_wanted.take(propagators, mode="clip") & chunk.is_a(PropagatorCall)

        found = events.previous_where(calls, state.position + 1, state.position - _LOOKING_BACK)
        call = None if found is None else events.at(found)
        return Inside(state, call.propagator if isinstance(call, PropagatorCall) else numbers[0])

    @cached_property
    def call(self) -> int | None:
        """The event that began the call, if this step is a part of one or its outcome."""
        state, events = self.state, self.state.trace.events
        end = state.position - 1 if isinstance(state.event, Fail) else state.position
        last = events.at(end)
        if isinstance(last, PropagatorReturn) and (end == state.position or last.has_failed):
            end -= 1
        brackets = any_of(PropagatorCall, PropagatorReturn)
        found = events.previous_where(brackets, end + 1, end - _LOOKING_BACK)
        call = None if found is None else events.at(found)
        return (
            found if isinstance(call, PropagatorCall) and call.propagator == self.number else None
        )

    @cached_property
    def changes(self) -> list[DomainChange]:
        start = self.state.position if self.call is None else self.call
        return [change for change in self.state.node_changes if change.position > start]

    @cached_property
    def before(self) -> list[Domain]:
        """The domains as the call found them. None is empty."""
        domains, changes = self.state.domains.copy(), self.changes
        if not changes:
            # Something else may just have emptied one.
            changes = [change for change in self.state.node_changes[-1:] if not change.after]
        undo(changes, domains)
        return domains

    @cached_property
    def rule(self) -> Rule | None:
        """The rule that this call has applied last, or at its end the one that sums it up."""
        if self.call is None:
            return None
        event, rules = self.state.event, [note.rule for note in self.state.notes if note.rule]
        if rules and isinstance(event, PropagatorReturn) and not event.has_failed:
            return told_rule(rules)
        note = self.state.trace.events.latest(Note, self.state.position + 1, self.call)
        return note.rule if note else None
