"""Where did the effort go? Work and its results, by constraint and by variable."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cpviz.errors import InputError
from cpviz.model.domain import Domain
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.navigation.tracks import narrowed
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

COLUMNS = ("calls", "idle", "removed", "failures")


class Effort(NamedTuple):
    # For each, a row of `COLUMNS`. A variable has the calls and failures of its constraints.
    # If there is an objective, its bound comes after the constraints.
    constraints: list[list[int]]
    variables: list[list[int]]

    def to_json(self, model: Model) -> Json:
        def table(names: Iterable[str], rows: list[list[int]]) -> list[Json]:
            pairs = zip(names, rows, strict=True)
            return [{"name": name, **dict(zip(COLUMNS, row, strict=True))} for name, row in pairs]

        return {
            "constraints": table(cause_names(model), self.constraints),
            "variables": table((x.name for x in model.variables), self.variables),
        }


def cause_names(model: Model) -> list[str]:
    return [c.name for c in model.constraints] + ["the bound"] * bool(model.objective)


def effort(replay: Replay, node: int | None = None) -> Effort:
    """Of the whole run, or of the subtree under `node`."""
    replay.trace.header.require_propagation()
    events, model = replay.trace.events, replay.model
    first, stop = (0, len(events)) if node is None else _span(replay, node)
    counter = _Counter(replay, first)
    for number in range(events.chunk_number(first), events.chunk_number(stop - 1) + 1):
        chunk = events.chunk(number)
        counter.add(chunk, slice(max(first - chunk.first, 0), stop - chunk.first))
    calls, idle, failures = counter.work.tolist()
    by_constraint = [
        list(row) for row in zip(calls, idle, counter.removed_by, failures, strict=True)
    ]
    by_variable = [[0, 0, removed, 0] for removed in counter.removed_from]
    for constraint, row in zip(model.constraints, by_constraint, strict=False):
        for x in constraint.condition.variables:
            for column in (0, 1, 3):
                by_variable[x.index][column] += row[column]
    return Effort(by_constraint, by_variable)


def _span(replay: Replay, node: int) -> tuple[int, int]:
    events, first = (
        replay.trace.events,
        int(replay.trace.nodes.first_event[replay.trace.nodes.checked(node)]),
    )
    if not replay.trace.nodes.was_tried(node):
        raise InputError(f"Node {node} was never tried, so no work went into it.")
    left = events.next_where(matching(Leave, node=node), first)
    return first, len(events) if left is None else left


class _Counter:
    def __init__(self, replay: Replay, first: int) -> None:
        header, model = replay.trace.header, replay.model
        self._causes = np.array([p.cause for p in header.propagators], np.int64)
        self._domains = replay.at(first).domains if first else [x.domain for x in header.variables]
        self._undo: list[list[tuple[int, Domain]]] = []
        self._has_pruned = False
        self.work = np.zeros((3, causes := len(cause_names(model))), np.int64)
        self.removed_by, self.removed_from = (
            [0] * causes,
            [0] * len(model.variables),
        )

    def add(self, chunk: Chunk, rows: slice) -> None:
        def field(kind: type[Event], name: str) -> Ints:
            return chunk.column(kind, name)[rows][chunk.is_a(kind)[rows]]

        changes = chunk.is_a(ChangeEvent)[rows]
        if len(self._causes):
            starts = np.flatnonzero(chunk.is_a(PropagatorCall)[rows])
            ends = np.flatnonzero(chunk.is_a(PropagatorReturn)[rows])
            # A call is idle if no change lies between its start and its end.
            seen = np.cumsum(changes) + self._has_pruned
            at_start = np.append(0, seen[starts])
            is_idle = seen[ends] == at_start[np.searchsorted(starts, ends)]
            is_idle &= field(PropagatorReturn, "outcome") != codes.FAILED
            self._has_pruned = bool(seen[-1] > at_start[-1])
            calls = self._causes[field(PropagatorReturn, "propagator")]
        else:
            calls, is_idle = field(Check, "cause"), field(Check, "holds") == 1
        counted = calls, calls[is_idle], field(Fail, "cause")
        for total, causes in zip(self.work, counted, strict=True):
            rows_of = np.where(causes == codes.BY_BOUND, len(total) - 1, causes)
            total += np.bincount(rows_of[rows_of >= 0], minlength=len(total))
        variable, value, cause = (chunk.column(ChangeEvent, n)[rows] for n in ChangeEvent.fields)
        moves = changes & (variable < len(self.removed_from)) | chunk.is_a(Save, Restore)[rows]
        columns = chunk.kind[rows], variable, value, cause
        self._count_values(zip(*(column[moves].tolist() for column in columns), strict=True))

    def _count_values(self, moves: Iterable[tuple[int, ...]]) -> None:
        """How many values a change takes depends on the domain, so these go one by one."""
        domains, undo = self._domains, self._undo
        for kind, x, value, cause in moves:
            if kind == codes.SAVE:
                undo.append([])
            elif kind == codes.RESTORE:
                for index, old in reversed(undo.pop()):
                    domains[index] = old
            else:
                undo[-1].append((x, old := domains[x]))
                domains[x] = narrowed(old, kind, value)
                if cause >= 0 or cause == codes.BY_BOUND:
                    self.removed_by[max(cause, -1)] += old.size - domains[x].size
                    self.removed_from[x] += old.size - domains[x].size
