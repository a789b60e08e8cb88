"""Where did the effort go? Work and its results, by constraint and by variable."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cpviz.errors import InputError
from cpviz.model.domain import Domain
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.navigation.tracks import narrowed
from cpviz.replay.presenters.tree_search.bound import failures_by_the_bound
from cpviz.replay.state.replay import Replay
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, matching
from cpviz.trace.records.events import (
    ChangeEvent,
    Check,
    Event,
    Fail,
    Leave,
    PropagatorCall,
    PropagatorReturn,
    Restore,
    Save,
)


class Counts(NamedTuple):
    """The work of one constraint. A variable has that of its constraints, but its own `removed`."""

    # Of its propagators. A method that has none counts its checks.
    calls: int
    # The calls that neither removed a value nor failed, or the checks that held.
    idle: int
    # Values of the model's own variables.
    removed: int
    # Those that it has found. The bound also has every other failure that rests on it.
    failures: int


COLUMNS = Counts._fields


class Effort(NamedTuple):
    """The counts of a run or of a subtree, in the order of the model."""

    # If there is an objective, its bound comes after the constraints.
    constraints: list[Counts]
    variables: list[Counts]

    def to_json(self, model: Model) -> Json:
        def table(names: Iterable[str], rows: list[Counts]) -> list[Json]:
            return [{"name": name, **row._asdict()} for name, row in zip(names, rows, strict=True)]

        return {
            "constraints": table(cause_names(model), self.constraints),
            "variables": table((x.name for x in model.variables), self.variables),
        }


def cause_names(model: Model) -> list[str]:
    """A name for each row of `Effort.constraints`."""
    names = [constraint.name for constraint in model.constraints]
    if model.objective:
        names.append("the bound")
    return names


def effort(replay: Replay, node: int | None = None) -> Effort:
    """Counts the work of the whole run, or of the subtree under `node`."""
    replay.trace.header.require_propagation()
    events, model = replay.trace.events, replay.model
    first, stop = (0, len(events)) if node is None else _events_under(replay, node)
    work, removals = _WorkCounter(replay), _RemovalCounter(replay, first)
    for number in range(events.chunk_number(first), events.chunk_number(stop - 1) + 1):
        chunk = events.chunk(number)
        rows = slice(max(first - chunk.first, 0), stop - chunk.first)
        work.add(chunk, rows)
        removals.add(chunk, rows)

    def counts(causes: list[int], removed: int) -> Counts:
        return Counts(
            calls=sum(calls[cause] for cause in causes),
            idle=sum(idle[cause] for cause in causes),
            removed=removed,
            failures=sum(failures[cause] for cause in causes),
        )

    if model.objective:
        # Such a failure counts twice: for the constraint that found it, and for the bound.
        ends = replay.trace.nodes.last_event[failures_by_the_bound(replay)]
        work.failures[-1] += int(((first <= ends) & (ends < stop)).sum())
    calls, idle, failures = work.calls.tolist(), work.idle.tolist(), work.failures.tolist()
    constraints_on: list[list[int]] = [[] for _ in model.variables]
    for number, constraint in enumerate(model.constraints):
        for x in constraint.condition.variables:
            constraints_on[x.index].append(number)
    return Effort(
        constraints=list(map(Counts, calls, idle, removals.by_cause, failures)),
        variables=list(map(counts, constraints_on, removals.by_variable)),
    )


def _events_under(replay: Replay, node: int) -> tuple[int, int]:
    """The subtree's first event, and the one just past its last."""
    events, nodes = replay.trace.events, replay.trace.nodes
    first = int(nodes.first_event[nodes.checked(node)])
    if not nodes.was_tried(node):
        raise InputError(f"Node {node} was never tried, so no work went into it.")
    leave = events.next_where(matching(Leave, node=node), first)
    return first, len(events) if leave is None else leave


class _WorkCounter:
    """Counts calls and failures by cause, a whole chunk of events at a time."""

    def __init__(self, replay: Replay) -> None:
        self._cause_of = np.array([p.cause for p in replay.trace.header.propagators], np.int64)
        self._size = len(cause_names(replay.model))
        self.calls = np.zeros(self._size, np.int64)
        self.idle = np.zeros(self._size, np.int64)
        self.failures = np.zeros(self._size, np.int64)
        # A call may go on in the next chunk. This is how many changes the latest has made so far.
        self._carried_changes = 0

    def add(self, chunk: Chunk, rows: slice) -> None:
        def field(kind: type[Event], name: str) -> Ints:
            return chunk.column(kind, name)[rows][chunk.is_a(kind)[rows]]

        if len(self._cause_of):
            causes = self._cause_of[field(PropagatorReturn, "propagator")]
            has_failed = field(PropagatorReturn, "outcome") == codes.FAILED
            is_idle = (self._changes_in_each_call(chunk, rows) == 0) & ~has_failed
        else:
            causes, is_idle = field(Check, "cause"), field(Check, "holds") == 1
        self.calls += self._count(causes)
        self.idle += self._count(causes[is_idle])
        self.failures += self._count(field(Fail, "cause"))

    def _changes_in_each_call(self, chunk: Chunk, rows: slice) -> Ints:
        """For each call that returns in these rows: how many domain changes it has made."""
        starts = np.flatnonzero(chunk.is_a(PropagatorCall)[rows])
        ends = np.flatnonzero(chunk.is_a(PropagatorReturn)[rows])
        so_far = np.cumsum(chunk.is_a(ChangeEvent)[rows]) + self._carried_changes
        # The first entry stands for a call that began in an earlier chunk.
        at_start = np.append(0, so_far[starts])
        self._carried_changes = int(so_far[-1] - at_start[-1])
        changes: Ints = so_far[ends] - at_start[np.searchsorted(starts, ends)]
        return changes

    def _count(self, causes: Ints) -> Ints:
        """How often each constraint, and last the bound, is among these causes."""
        places = np.where(causes == codes.BY_BOUND, self._size - 1, causes)
        return np.bincount(places[places >= 0], minlength=self._size)


class _RemovalCounter:
    """Counts removed values. How many a change takes depends on the domain, so it follows those."""

    def __init__(self, replay: Replay, first: int) -> None:
        variables = replay.trace.header.variables
        self._domains = replay.at(first).domains if first else [x.domain for x in variables]
        # For each open level: the variables that it has changed, with their domains before.
        self._trail: list[list[tuple[int, Domain]]] = []
        self.by_cause = [0] * len(cause_names(replay.model))
        self.by_variable = [0] * len(replay.model.variables)

    def add(self, chunk: Chunk, rows: slice) -> None:
        variables = chunk.column(ChangeEvent, "variable")
        values, causes = chunk.column(ChangeEvent, "value"), chunk.column(ChangeEvent, "cause")
        is_own_change = chunk.is_a(ChangeEvent) & (variables < len(self.by_variable))
        matters = (is_own_change | chunk.is_a(Save, Restore))[rows]
        columns = (c[rows][matters].tolist() for c in (chunk.kind, variables, values, causes))
        domains, trail = self._domains, self._trail
        for code, x, value, cause in zip(*columns, strict=True):
            if code == codes.SAVE:
                trail.append([])
            elif code == codes.RESTORE:
                for index, old in reversed(trail.pop()):
                    domains[index] = old
            else:
                old = domains[x]
                trail[-1].append((x, old))
                domains[x] = narrowed(old, code, value)
                if cause >= 0 or cause == codes.BY_BOUND:
                    removed = old.size - domains[x].size
                    # The bound has the last row.
                    self.by_cause[cause if cause >= 0 else -1] += removed
                    self.by_variable[x] += removed
