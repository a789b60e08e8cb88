"""A local search, read back: the cost at each move, and what the method saw at this one."""

from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from cpviz.model.model import Model
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import reasons
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, Mask
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import Iteration, MoveMade, Stuck
from cpviz.trace.records.rows import (
    FULL_PHEROMONE,
    CandidateMoves,
    CurrentViolations,
    MoveCost,
    MoveRow,
    PenaltyList,
    PheromoneLevels,
    ViolatedConstraint,
    WeighedMove,
)

R = TypeVar("R", bound=MoveRow)


def rank(model: Model, cost: MoveCost) -> tuple[int, int]:
    """Less is better."""
    goal = model.objective
    return cost.violation, -cost.objective if goal and goal.maximize else cost.objective


class CostHistory:
    """The whole local search as columns, with a row for each iteration. Row 0 is the start.

    An iteration is recorded as a move even if it changes nothing, as at a local minimum.
    """

    def __init__(self, trace: TraceFile) -> None:
        landmarks, rows = trace.landmarks, trace.landmarks.rows(MoveMade)
        self.event = landmarks.event[rows]
        self.violation = landmarks.column(MoveMade, "violation")[rows]
        self.objective = landmarks.column(MoveMade, "objective")[rows]
        # As numbers among the trace's strings.
        self.reason = landmarks.column(MoveMade, "reason")[rows]
        self._trace = trace

    @staticmethod
    def of(trace: TraceFile) -> "CostHistory":
        return trace.landmarks.remembered(CostHistory, lambda: CostHistory(trace))

    def __len__(self) -> int:
        return len(self.event)

    def made_by(self, position: int) -> int:
        """How many moves there are just after this event."""
        return int(np.searchsorted(self.event, position, side="right"))

    def cost(self, move: int) -> MoveCost:
        return MoveCost(int(self.violation[move]), int(self.objective[move]))

    def best_before(self, move: int) -> MoveCost:
        """The least violation of the earlier moves, and with that the best objective."""
        violation = self.violation[:move].min()
        objectives = self.objective[:move][self.violation[:move] == violation]
        goal = self._trace.header.model.objective
        best = objectives.max() if goal and goal.maximize else objectives.min()
        return MoveCost(int(violation), int(best))

    @cached_property
    def minima(self) -> Ints:
        """The moves that arrive where, for certain, no move is better."""
        landmarks, rows = self._trace.landmarks, self._trace.landmarks.rows(Stuck)
        certain = landmarks.event[rows[landmarks.column(Stuck, "certain")[rows] != 0]]
        return np.asarray(np.searchsorted(self.event, certain) - 1)

    @cached_property
    def level_moves(self) -> Ints:
        """Those that go somewhere else, at the same cost."""
        is_level = (np.diff(self.violation) == 0) & (np.diff(self.objective) == 0)
        return np.flatnonzero(is_level & self._has_reason(*reasons.STEPS)[1:]) + 1

    @cached_property
    def moves_made(self) -> int | None:
        """Those of the neighbourhood. None if shakes or ants change values in other ways too."""
        if self._has_reason(reasons.SHAKE, reasons.ANT).any():
            return None
        return int(self._has_reason(*reasons.STEPS).sum())

    def _has_reason(self, *wanted: str) -> Mask:
        numbers = [n for n, text in enumerate(self._trace.strings) if text in wanted]
        return np.isin(self.reason, numbers)

    @cached_property
    def restarts(self) -> Ints:
        landmarks = self._trace.landmarks
        return np.searchsorted(self.event, landmarks.event[landmarks.rows(Iteration)])


class MoveDetails:
    """The move that an event belongs to: why it is made, and what the method weighed for it.

    A move is a node. It first notes the method's tables, then assigns values, and ends with a
    `MoveMade` event. Until then, `is_made` is false.
    """

    def __init__(self, state: ReplayState) -> None:
        self._state, self._history = state, CostHistory.of(state.trace)
        self.number = state.node
        self.is_made = state.position >= self._history.event[self.number]
        self.reason = state.names.string(int(self._history.reason[self.number]))
        self.after = self._history.cost(self.number)
        self.before = self._history.cost(self.number - 1) if self.number else None

    @property
    def is_a_single_step(self) -> bool:
        """One move of the neighbourhood, and not a whole new assignment or none."""
        return self.reason in reasons.STEPS

    @cached_property
    def has_penalties(self) -> bool:
        """Whether there were any when this move began."""
        if not self._state.row(PenaltyList):
            return False
        has_them = partial(Chunk.sets_a_row_of, table=PenaltyList)
        return self._state.trace.events.previous_where(has_them, self._state.node_start) is not None

    def rank(self, cost: MoveCost) -> tuple[int, int]:
        return rank(self._state.replay.model, cost)

    def own_row(self, table: type[R]) -> R | None:
        """None unless it was set for this very move."""
        stored = self._state.stored(table)
        return stored.row if stored and stored.position >= self._state.node_start else None

    @cached_property
    def weighed(self) -> CandidateMoves | None:
        return self.own_row(CandidateMoves)

    @property
    def candidates(self) -> tuple[WeighedMove, ...]:
        return self.weighed.best_first if self.weighed else ()

    @cached_property
    def stuck(self) -> Stuck | None:
        stop = min(self._state.position, int(self._history.event[self.number])) + 1
        return next(self._state.trace.events.within(self._state.node_start, stop, Stuck), None)

    @cached_property
    def conflicts(self) -> tuple[ViolatedConstraint, ...]:
        """Empty while an assignment is half made."""
        state = self._state
        row = (
            self.own_row(CurrentViolations) if state.node_changes else state.row(CurrentViolations)
        )
        return row.violated if row and not state.is_solution else ()

    @cached_property
    def violated(self) -> set[int]:
        return {conflict.constraint for conflict in self.conflicts}

    @cached_property
    def in_conflict(self) -> set[int]:
        return {variable for conflict in self.conflicts for variable in conflict.variables}


def move_at(state: ReplayState) -> MoveDetails | None:
    """None unless this is an event of a local search's move."""
    if not (state.trace.header.has_moves and state.levels):
        return None
    return state.derived(MoveDetails)


def pheromones(state: ReplayState) -> tuple[float, dict[tuple[int, int], float]]:
    """The level on most values, and on each of the others. The most there can be is 1."""
    row = state.row(PheromoneLevels) or PheromoneLevels(FULL_PHEROMONE, ())
    others = {(x, value): level / FULL_PHEROMONE for x, value, level in row.others}
    return row.usual / FULL_PHEROMONE, others
