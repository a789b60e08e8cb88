"""One propagator at one moment: its terms, and what its call has done to them so far."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpviz.model.domain import Domain, Range
from cpviz.replay.names import Names
from cpviz.replay.state.levels import DomainChange, undo
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes
from cpviz.trace.event_log import Chunk, of_kind
from cpviz.trace.header import Header

# The latest call is looked for among so many events.
_LOOKING_BACK = 100_000


class Term(NamedTuple):
    """`factor · variable + offset`, or with no variable a number."""

    variable: int
    factor: int
    offset: int

    def text(self, names: Names) -> str:
        if self.variable == codes.NONE:
            return str(self.offset)
        factor = {1: "", -1: "-"}.get(self.factor, f"{self.factor}·")
        offset = f" {'+' if self.offset > 0 else '-'} {abs(self.offset)}" * bool(self.offset)
        return factor + names.variable(self.variable) + offset

    def as_literal(self, names: Names) -> str:
        name = names.variable(self.variable)
        return name if self.factor > 0 else f"not ({name})" if " " in name else f"not {name}"

    def label(self, names: Names, value: int) -> str:
        return names.value(self.variable, value) if self[1:] == (1, 0) else str(value)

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


def with_an_inside(header: Header) -> list[int]:
    return [number for number, propagator in enumerate(header.propagators) if propagator.inside]


class Inside:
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

        def calls(chunk: Chunk) -> NDArray[np.bool_]:
            return is_wanted.take(chunk.a, mode="clip") & of_kind(codes.CALL)(chunk)

        found = events.previous_where(calls, state.position + 1, state.position - _LOOKING_BACK)
        return Inside(state, numbers[0] if found is None else events[found].a)

    @cached_property
    def call(self) -> int | None:
        """The event that began the call, if this step is a part of one or its outcome."""
        state, events = self.state, self.state.trace.events
        end = state.position - (state.event.kind == codes.FAIL)
        if events[end].kind == codes.RETURN and (
            end == state.position or events[end].b == codes.FAILED
        ):
            end -= 1
        found = events.previous_where(
            of_kind(codes.CALL, codes.RETURN), end + 1, end - _LOOKING_BACK
        )
        return (
            found if found is not None and events[found][1:3] == (codes.CALL, self.number) else None
        )

    @cached_property
    def changes(self) -> list[DomainChange]:
        start = self.state.position if self.call is None else self.call
        return [change for change in self.state.node_changes if change.position > start]

    @cached_property
    def before(self) -> list[Domain]:
        """The domains as the call found them. None is empty."""
        domains, changes = self.state.domains.copy(), self.changes
        undo(changes, domains)
        undo(
            [change for change in self.state.node_changes[-1:] if not change.after and not changes],
            domains,
        )
        return domains

    @cached_property
    def note(self) -> codes.RawEvent | None:
        """The rule that this call has applied last."""
        if self.call is None:
            return None
        return next(
            reversed(
                [*self.state.trace.events.between(self.call, self.state.position + 1, [codes.NOTE])]
            ),
            None,
        )

    def row(self, table: str) -> codes.RawEvent | None:
        return self.state.data.get(table, {}).get(self.number)
