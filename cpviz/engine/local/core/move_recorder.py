"""Writes a local search into the trace. Each move is a node, the child of the one before."""

from collections.abc import Callable
from functools import partial
from heapq import nsmallest
from itertools import islice
from typing import Any, NamedTuple

from cpviz.engine.local.core.landscape import AssignmentCost, Landscape, Move
from cpviz.engine.solver import Solver
from cpviz.model.limits import MAX_MAGNITUDE
from cpviz.trace import codes
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.rows import (
    MOST_VIOLATIONS,
    ONLY,
    CandidateMoves,
    CurrentViolations,
    MoveCost,
    MoveRow,
)

# After so many moves comes a new root, with all the values, so that no path grows long.
_MOVES_IN_A_CHAIN = 64
_MOST_CANDIDATES = 400
# As plain numbers, which are much quicker to come by than the members of an enum.
_OPEN, _BRANCH = int(NodeStatus.OPEN), int(NodeStatus.BRANCH)


class Neighbour(NamedTuple):
    """A move, with the cost that it would lead to. The least of these is the best."""

    cost: AssignmentCost
    move: Move
    is_tabu: bool = False


def tabu_attributes(move: Move) -> Move:
    """The assignments by which a move is known: all of them, or of 2-opt the first."""
    return move if len(move) <= 2 else move[:1]


class MoveRecorder:
    """Holds back what leads up to a move until it is made, so that no trace ends in half a move."""

    def __init__(self, solver: Solver, landscape: Landscape, sign: int) -> None:
        self._solver, self._recorder = solver, solver.recorder
        self._landscape, self._sign = landscape, sign
        # Each of these writes one event.
        self._held_back: list[Callable[[], object]] = []

    def record_row(self, row: MoveRow) -> None:
        table = self._recorder.string(row.name)
        write = partial(self._recorder.emit_with, codes.DATA, table, ONLY, row.encode())
        self._held_back.append(write)

    def record_candidates(self, candidates: list[Neighbour]) -> None:
        # Plain tuples with the fields of `WeighedMove`, since there are hundreds for each move.
        best_first: list[Any] = []
        for cost, move, is_tabu in nsmallest(_MOST_CANDIDATES, candidates):
            shown = self._as_shown(cost)
            for index, value in tabu_attributes(move):
                best_first.append((index, value, shown, is_tabu))
        staying = MoveCost(*self._as_shown(self._landscape.weight))
        self.record_row(CandidateMoves(len(candidates), staying, tuple(best_first)))

    def record_stuck(self, is_plateau: bool, is_certain: bool) -> None:
        event = codes.STUCK, is_plateau, is_certain, 0
        self._held_back.append(partial(self._recorder.emit, event))

    def record_iteration(self, number: int, title: str) -> None:
        event = codes.ITERATION, number, self._recorder.string(title), self._recorder.node_count
        self._held_back.append(partial(self._recorder.emit, event))

    def before_move(self, move: Move, reason: str) -> None:
        recorder, node = self._recorder, self._recorder.node_count
        depth = node % _MOVES_IN_A_CHAIN
        parent = node - 1 if depth else codes.NONE
        # The node is labelled with a small move's first assignment, and otherwise with the reason.
        variable, relation, value = codes.NONE, codes.LABELLED, recorder.string(reason)
        if 0 < len(move) <= 2:
            (variable, value), relation = move[0], codes.EQUAL
        recorder.emit((codes.ENTER, node, parent, depth))
        recorder.add_node(_OPEN, parent, depth, (0, variable, relation, value))
        if node and not depth:
            recorder.emit_with(codes.SNAPSHOT, 0, 0, self._landscape.values)
        for write in self._held_back:
            write()
        self._held_back.clear()
        for index, value in move:
            recorder.emit((codes.ASSIGN, index, value, codes.BY_DECISION))

    def after_move(self, reason: str) -> None:
        terms = islice(self._landscape.violations.costly, MOST_VIOLATIONS)
        # Plain tuples with the fields of `ViolatedConstraint`.
        violated: list[Any] = [(term.cause, term.scope) for term in terms]
        self._solver.record_row(CurrentViolations(tuple(violated)))
        violation, objective = self._as_shown(self._landscape.cost)
        self._recorder.emit((codes.MOVE, violation, objective, self._recorder.string(reason)))
        self._recorder.close_node(_BRANCH)

    def _as_shown(self, cost: AssignmentCost) -> tuple[int, int]:
        """The violation, and the objective with the sign that the user gave it."""
        violation, objective = cost
        return violation if violation < MAX_MAGNITUDE else MAX_MAGNITUDE, self._sign * objective
