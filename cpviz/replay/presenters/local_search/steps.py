"""Reads the steps of a local search from its events."""

from typing import Any

from cpviz.replay.meaning.local_search import moves, weighing
from cpviz.replay.meaning.local_search.weighing import LocalMinimum, Weighing
from cpviz.replay.meaning.step import Step, UnknownStep
from cpviz.replay.presenters.common.propagation import net_effect
from cpviz.replay.presenters.local_search.moves import CostHistory, MoveDetails, move_at
from cpviz.replay.presenters.tree_search.steps import outcome
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import reasons
from cpviz.trace.records import events, rows

# The fields that several kinds of record have in common, by name.
Fields = dict[str, Any]


def read_step(state: ReplayState) -> Step | None:
    """None for an event that means the same as in a tree search."""
    event, move = state.event, move_at(state)
    if isinstance(event, events.End):
        summary = state.trace.summary
        return moves.LocalSearchEnds(
            reason=event.reason,
            outcome=outcome(state.trace),
            has_a_solution=summary.solution is not None,
            objective=summary.objective,
            climbs=summary.stats.restarts + 1,
        )
    if move is None:
        return None
    common = _common_fields(state, move)
    match event:
        case events.MoveMade():
            return _read_move(state, move, common)
        case events.Enter():
            return weighing.MoveBegins(**common, cost=move.before)
        case events.Snapshot():
            return weighing.ValuesNoted(**common)
        case events.Iteration():
            return weighing.PhaseBegins(**common, title=event.title)
        case events.Stuck():
            return weighing.NoMoveIsBetter(**common)
        case events.Assign():
            return weighing.ValueAssigned(**common, variable=event.variable, value=event.value)
        case events.TableUpdate(row=rows.CandidateMoves()):
            return weighing.MovesWeighed(**common)
        case events.TableUpdate(row=rows.MoveRow() as row):
            return weighing.MoveRowSet(**common, row=row)
    return None


def _common_fields(state: ReplayState, move: MoveDetails) -> Fields:
    is_a_jump = bool(state.node_changes) and not move.is_a_single_step
    return {
        "changes": net_effect(state.step_changes),
        "number": move.number,
        "weighing": None if is_a_jump else _weighing(move),
        "moved": () if is_a_jump else net_effect(state.node_changes),
    }


def _weighing(move: MoveDetails) -> Weighing | None:
    if not (row := move.weighed):
        return None
    minimum = LocalMinimum(move.stuck.plateau, move.stuck.certain) if move.stuck else None
    return Weighing(row.weighed, row.staying, row.best_first, move.has_penalties, minimum)


def _read_move(state: ReplayState, move: MoveDetails, common: Fields) -> Step:
    common = common | {"cost_before": move.before or move.after, "cost": move.after}
    odds, penalties = state.row(rows.AnnealingOdds), state.row(rows.PenaltyList)
    match move.reason:
        case reasons.RANDOM_START | reasons.GREEDY_START:
            is_greedy = move.reason == reasons.GREEDY_START
            is_listed = len(move.conflicts) < rows.MOST_VIOLATIONS
            violated = len(move.violated) if is_listed else None
            return moves.FirstAssignment(**common, is_greedy=is_greedy, violated=violated)
        case reasons.BEST | reasons.SIDEWAYS:
            return moves.BestMove(**common, is_tied=_is_tied(state, move))
        case reasons.REPAIR:
            violated = _conflict_of_the_moved_variable(state)
            return moves.Repair(**common, violated=violated, is_tied=_is_tied(state, move))
        case reasons.RANDOM_WALK:
            return moves.RandomWalk(**common)
        case reasons.ALLOWED:
            tabu = _better_but_tabu(state, move)
            return moves.BestMoveNotTabu(**common, forbidden=tabu, is_tied=_is_tied(state, move))
        case reasons.ASPIRATION:
            best_so_far = CostHistory.of(state.trace).best_before(move.number)
            return moves.Aspiration(**common, best_so_far=best_so_far)
        case reasons.ALL_TABU:
            return moves.AllMovesTabu(**common)
        case reasons.NO_WORSE | reasons.LUCKY if odds:
            return moves.MoveAccepted(**common, odds=odds)
        case reasons.REJECTED if odds:
            return moves.MoveRejected(**common, odds=odds)
        case reasons.KEEP:
            return moves.VariableStays(**common)
        case reasons.STUCK:
            return moves.ClimbEnds(**common)
        case reasons.LEARN if penalties:
            return moves.Penalising(**common, penalties=penalties)
        case reasons.NEW_HOME:
            return moves.MinimumKept(**common)
        case reasons.BACK_HOME:
            return moves.BackToTheKeptMinimum(**common)
        case reasons.SHAKE if shake := state.row(rows.ShakeSize):
            return moves.Shake(**common, random_moves=shake.random_moves)
        case reasons.ANT:
            return moves.AntArrives(**common)
        case reasons.LAY:
            values = tuple(state.domains[x.index].min for x in state.replay.model.variables)
            return moves.PheromoneLaid(**common, values=values)
    return UnknownStep()


def _is_tied(state: ReplayState, move: MoveDetails) -> bool:
    """Whether another move that is not tabu is as good as the best of them, which was made."""
    made = weighing.listed_under(net_effect(state.node_changes))
    allowed = [each for each in move.candidates if not each.is_tabu]
    best = (each for each in allowed if each.cost == allowed[0].cost)
    return any((each.variable, each.value) not in made for each in best)


def _better_but_tabu(state: ReplayState, move: MoveDetails) -> rows.WeighedMove | None:
    """A swap is listed under both its values, of which only one need be tabu."""
    tabu = state.row(rows.TabuList)
    given_up = {(x, value) for x, value, _ in tabu.entries} if tabu else set()
    better = (each for each in move.candidates if move.rank(each.cost) < move.rank(move.after))
    return next((each for each in better if (each.variable, each.value) in given_up), None)


def _conflict_of_the_moved_variable(state: ReplayState) -> int | None:
    """A constraint that it violated before this move."""
    before = state.replay.working_data.at(state.node_start).get(rows.CurrentViolations.name, {})
    row = before[rows.ONLY].row if before else None
    if not (isinstance(row, rows.CurrentViolations) and state.node_changes):
        return None
    x = state.node_changes[0].variable
    return next((each.constraint for each in row.violated if x in each.variables), None)
