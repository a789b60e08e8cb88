"""A local search, read back: the cost at each move, and what the method saw at this one."""

from __future__ import annotations

from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cpviz.trace import codes, reasons, tables
from cpviz.trace.codes import RawEvent
from cpviz.trace.columns import Ints
from cpviz.trace.reader import TraceFile

if TYPE_CHECKING:
    from cpviz.replay.state.replay_state import ReplayState


class Cost(NamedTuple):
    violation: int
    objective: int


class Candidate(NamedTuple):
    variable: int
    value: int
    cost: Cost
    is_tabu: bool


class Conflict(NamedTuple):
    constraint: int
    variables: tuple[int, ...]


class Feature(NamedTuple):
    """Values of a few variables that have been penalised, for a constraint or the objective."""

    cause: int
    times: int
    values: list[tuple[int, int]]


class CostHistory:
    """The whole walk as columns, with a row for each move. Move 0 is the start."""

    def __init__(self, trace: TraceFile) -> None:
        landmarks, rows = trace.landmarks, trace.landmarks.rows(codes.MOVE)
        self.event, self.violation = landmarks.event[rows], landmarks.a[rows]
        self.objective, self.reason = landmarks.b[rows], landmarks.c[rows]
        self._trace = trace

    @staticmethod
    def of(trace: TraceFile) -> CostHistory:
        return trace.landmarks.remembered(CostHistory, lambda: CostHistory(trace))

    def __len__(self) -> int:
        return len(self.event)

    def made_by(self, position: int) -> int:
        """How many moves there are just after this event."""
        return int(np.searchsorted(self.event, position, side="right"))

    def cost(self, move: int) -> Cost:
        return Cost(int(self.violation[move]), int(self.objective[move]))

    @cached_property
    def minima(self) -> Ints:
        """The moves that arrive where, for certain, no move is better."""
        landmarks, rows = self._trace.landmarks, self._trace.landmarks.rows(codes.STUCK)
        certain = landmarks.event[rows[landmarks.b[rows] != 0]]
        return np.asarray(np.searchsorted(self.event, certain) - 1)

    @cached_property
    def level_moves(self) -> Ints:
        """Those that go somewhere else, at the same cost."""
        steps = [n for n, text in enumerate(self._trace.strings) if text in reasons.STEPS]
        is_level = (np.diff(self.violation) == 0) & (np.diff(self.objective) == 0)
        return np.flatnonzero(is_level & np.isin(self.reason[1:], steps)) + 1

    @cached_property
    def restarts(self) -> Ints:
        landmarks = self._trace.landmarks
        return np.searchsorted(self.event, landmarks.event[landmarks.rows(codes.ITERATION)])


class MoveDetails:
    """The move that a moment belongs to."""

    def __init__(self, state: ReplayState) -> None:
        self._state, self._course = state, CostHistory.of(state.trace)
        self.number = state.node
        self.is_made = state.position >= self._course.event[self.number]
        self.reason = state.names.string(int(self._course.reason[self.number]))
        self.after = self._course.cost(self.number)
        self.before = self._course.cost(self.number - 1) if self.number else None
        self._first = int(state.trace.nodes.first_event[self.number])

    def rank(self, cost: Cost) -> tuple[int, int]:
        """Less is better."""
        goal = self._state.replay.model.objective
        return cost.violation, -cost.objective if goal and goal.maximize else cost.objective

    def row(self, table: str) -> tuple[int, ...]:
        """As it was last set, at this move or before."""
        event = self._state.data.get(table, {}).get(0)
        return event.payload if event else ()

    def own_row(self, table: str) -> tuple[int, ...]:
        """Empty unless it was set for this move."""
        event = self._state.data.get(table, {}).get(0)
        return event.payload if event and event.position >= self._first else ()

    @cached_property
    def weighed(self) -> tuple[int, Cost] | None:
        """How many moves the method has weighed, and against which cost, penalties included."""
        row = self.own_row(tables.CANDIDATES)
        return (row[0], Cost(*row[1:3])) if row else None

    @cached_property
    def candidates(self) -> list[Candidate]:
        """The best first. A swap comes twice, once for each of its variables."""
        row = self.own_row(tables.CANDIDATES)[3:]
        return [
            Candidate(row[at], row[at + 1], Cost(*row[at + 2 : at + 4]), bool(row[at + 4]))
            for at in range(0, len(row), 5)
        ]

    @cached_property
    def stuck(self) -> RawEvent | None:
        stop = min(self._state.position, int(self._course.event[self.number])) + 1
        return next(self._state.trace.events.between(self._first, stop, [codes.STUCK]), None)

    @cached_property
    def conflicts(self) -> list[Conflict]:
        """None while an assignment is half made."""
        state = self._state
        is_known = self.own_row(tables.CONFLICTS) or not state.node_changes
        numbers, found = iter(self.row(tables.CONFLICTS) if is_known else ()), []
        for constraint in () if state.is_solution else numbers:
            found.append(Conflict(constraint, tuple(islice(numbers, next(numbers)))))
        return found

    @cached_property
    def in_conflict(self) -> set[int]:
        return {variable for conflict in self.conflicts for variable in conflict.variables}

    @cached_property
    def features(self) -> list[Feature]:
        numbers, found = iter(self.row(tables.PENALTIES)[2:]), []
        for cause in numbers:
            times, size = next(numbers), next(numbers)
            found.append(
                Feature(cause, times, [(next(numbers), next(numbers)) for _ in range(size)])
            )
        return found


def pheromones(state: ReplayState) -> tuple[float, dict[tuple[int, int], float]]:
    """The level on most values, and on each of the others. The most there can be is 1."""
    event = state.data.get(tables.PHEROMONES, {}).get(0)
    ground, *row = event.payload if event else [tables.FULL_TRAIL]
    levels = {(row[at], row[at + 1]): row[at + 2] for at in range(0, len(row), 3)}
    return ground / tables.FULL_TRAIL, {k: v / tables.FULL_TRAIL for k, v in levels.items()}


def has_pheromones(trace: TraceFile) -> bool:
    return str(trace.header.options.get("search")).startswith("aco")
