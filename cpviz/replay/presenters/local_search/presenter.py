"""The presenter of local searches."""

from collections.abc import Mapping
from typing import ClassVar

from cpviz.replay.meaning.local_search import moves
from cpviz.replay.meaning.local_search.words import cost_text
from cpviz.replay.meaning.step import Step
from cpviz.replay.names import Names
from cpviz.replay.presenters.local_search import steps, working_data
from cpviz.replay.presenters.local_search.moves import CostHistory, MoveDetails, move_at
from cpviz.replay.presenters.presenter import Question, RunTotal, Section
from cpviz.replay.presenters.tree_search import pseudo_code
from cpviz.replay.presenters.tree_search.presenter import TreeSearchPresenter
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, Mask
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records import events
from cpviz.trace.records.rows import CandidateMoves, CurrentViolations
from cpviz.words import capital, count

_BY_CHANCE = (moves.AllMovesTabu, moves.MoveAccepted, moves.MoveRejected)


class LocalSearchPresenter(TreeSearchPresenter):
    """Moves take the place of nodes, and the cost curve that of the tree."""

    main_view = "cost"
    own_views = frozenset({"cost", "moves", "constraints", "graph"})
    unit_titles: ClassVar[Mapping[str, str]] = {"node": "move", "call": "half move"}
    sections: ClassVar[Mapping[str, Section]] = {
        **working_data.SECTIONS,
        **TreeSearchPresenter.sections,
    }

    def first_views(self, picture: str) -> list[str]:
        return [picture, "domains", "cost", "algorithm", "pheromones"]

    def node_stops(self, chunk: Chunk) -> Mask:
        return chunk.is_a(events.MoveMade, events.SolutionFound, events.End)

    def call_stops(self, chunk: Chunk) -> Mask:
        """It first weighs its moves, and then makes one."""
        return self.node_stops(chunk) | chunk.sets_a_row_of(CandidateMoves)

    def subtree_end(self, node: int, position: int) -> int:
        return position

    def step(self, state: ReplayState) -> Step:
        return steps.read_step(state) or super().step(state)

    def outcome(self) -> str:
        end = self.trace.landmarks.latest(events.End)
        if end and end.reason == "last climb":
            return f"ended after {count(self.trace.summary.stats.restarts + 1, 'climb')}"
        if end and end.reason == "move limit":
            return "ended at the limit on iterations"
        return super().outcome()

    def extent(self) -> str:
        history = CostHistory.of(self.trace)
        # The first node is the start.
        iterations, moves_made = max(0, len(history) - 1), history.moves_made
        if moves_made is None:
            return count(iterations, "iteration")
        if moves_made == iterations:
            return count(moves_made, "move")
        return f"{count(moves_made, 'move')} in {count(iterations, 'iteration')}"

    def totals(self, names: Names) -> list[RunTotal]:
        stats = self.trace.summary.stats
        solutions = RunTotal(count(stats.solutions, "solution"), NodeStatus.SOLUTION)
        restarts = [RunTotal(count(stats.restarts, "restart"))] if stats.restarts else []
        return [solutions, RunTotal(self.extent()), *restarts, *self._results(names)]

    def node_heights(self) -> Ints:
        """The cost after each move, above the least of the run."""
        history = CostHistory.of(self.trace)
        costs = history.objective if self.trace.header.model.objective else history.violation
        heights: Ints = costs - costs.min()
        return heights

    def code_steps(self, state: ReplayState) -> list[str]:
        move = move_at(state)
        if move is None or isinstance(state.event, events.End | events.SolutionFound):
            return pseudo_code.with_fallback(pseudo_code.step_name(state))
        return pseudo_code.with_fallback(_step_of_a_move(state.event, move))

    def questions(self, now: ReplayState, then: ReplayState) -> list[Question]:
        """Ties are drawn by lot, so the question is where the move leads, and not which it is."""
        step = self.step(then)
        if not (isinstance(step, moves.MoveEnds) and step.weighing) or isinstance(step, _BY_CHANCE):
            return []
        costs = [step.cost_before, *(candidate.cost for candidate in step.weighing.best_first)]
        choices = [capital(cost_text(then.names, cost)) for cost in costs]
        answer = capital(cost_text(then.names, step.cost))
        return [Question("What does the next move lead to?", choices, answer)]


def _step_of_a_move(event: events.Event, move: MoveDetails) -> str:
    match event:
        case events.TableUpdate() if event.table != CurrentViolations.name:
            return event.table
        case events.Enter() | events.Snapshot() if move.number:
            return ""
        case events.Iteration() if event.title != "restart":
            return "iteration"
        case events.Stuck():
            return "stuck"
    return move.reason
