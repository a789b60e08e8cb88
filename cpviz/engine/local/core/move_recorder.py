"""Writes a local search into the trace. Each move is a node, the child of the one before."""

from collections.abc import Iterable, Sequence
from heapq import nsmallest
from itertools import islice
from typing import NamedTuple

from cpviz.engine.local.core.landscape import AssignmentCost, Landscape, Move
from cpviz.engine.solver import Solver
from cpviz.model.limits import MAX_MAGNITUDE
from cpviz.trace import codes, tables
from cpviz.trace.nodes import NodeStatus

# After so many moves comes a new root, with all the values, so that no path grows long.
_MOVES_IN_A_CHAIN = 64
_MOST_CANDIDATES, _MOST_CONFLICTS = 400, 200


class Neighbour(NamedTuple):
    cost: AssignmentCost
    move: Move
    is_tabu: bool = False


def marks_of(move: Move) -> Move:
    """The assignments by which a move is known: of 2-opt the first, and else all."""
    return move if len(move) <= 2 else move[:1]


class MoveRecorder:
    def __init__(self, solver: Solver, landscape: Landscape, sign: int) -> None:
        self._solver, self._recorder = solver, solver.recorder
        self._landscape, self._sign = landscape, sign
        # What leads up to the next move: kind, a, b and the payload or c. It waits for that
        # move, so that a run which is stopped in between leaves no half of one.
        self._before: list[tuple[int, int, int, Sequence[int]]] = []

    def row(self, table: str, numbers: Iterable[int]) -> None:
        self._before.append((codes.DATA, self._recorder.string(table), 0, list(numbers)))

    def candidates(self, candidates: list[Neighbour]) -> None:
        row = [len(candidates), *self._shown(self._landscape.weight)]
        for cost, move, is_tabu in nsmallest(_MOST_CANDIDATES, candidates):
            for index, value in marks_of(move):
                row += index, value, *self._shown(cost), is_tabu
        self.row(tables.CANDIDATES, row)

    def stuck(self, is_level: bool, is_certain: bool) -> None:
        self._before.append((codes.STUCK, is_level, is_certain, ()))

    def iteration(self, number: int, title: str) -> None:
        self._before.append((codes.ITERATION, number, self._recorder.string(title), ()))

    def open(self, move: Move, reason: str) -> None:
        """Just before the move is made."""
        recorder, node = self._recorder, self._recorder.node_count
        depth = node % _MOVES_IN_A_CHAIN
        parent = node - 1 if depth else codes.NONE
        label = codes.NONE, codes.LABELLED, recorder.string(reason)
        if 0 < len(move) <= 2:
            label = move[0][0], codes.EQUAL, move[0][1]
        recorder.emit((codes.ENTER, node, parent, depth))
        recorder.add_node(NodeStatus.OPEN.value, parent, depth, (0, *label))
        if node and not depth:
            recorder.emit_with(codes.SNAPSHOT, 0, 0, self._landscape.values)
        for kind, a, b, payload in self._before:
            if kind == codes.DATA:
                recorder.emit_with(kind, a, b, payload)
            else:
                recorder.emit((kind, a, b, node if kind == codes.ITERATION else 0))
        self._before.clear()
        for index, value in move:
            recorder.emit((codes.ASSIGN, index, value, codes.BY_DECISION))

    def close(self, reason: str) -> None:
        """Just after the move is made."""
        row: list[int] = []
        for term in islice(self._landscape.violations.costly, _MOST_CONFLICTS):
            row += term.cause, len(term.scope), *term.scope
        self._solver.data(tables.CONFLICTS, 0, row)
        cost = self._shown(self._landscape.cost)
        self._recorder.emit((codes.MOVE, *cost, self._recorder.string(reason)))
        self._recorder.close_node(NodeStatus.BRANCH.value)

    def _shown(self, cost: AssignmentCost) -> tuple[int, int]:
        """With the objective as the user has it."""
        return min(cost.violation, MAX_MAGNITUDE), self._sign * cost.objective
