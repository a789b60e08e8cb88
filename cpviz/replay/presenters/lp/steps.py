"""Reads the steps of branch and bound on linear relaxations from its events."""

from typing import Any

from cpviz.replay.meaning import relaxation as steps
from cpviz.replay.meaning.step import Step
from cpviz.replay.presenters.common.propagation import net_effect
from cpviz.replay.presenters.lp.relaxation import noted_at, relaxed, unconfirmed
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records import events
from cpviz.trace.records.notes import MILLION, RelaxedOptimum, Unconfirmed
from cpviz.trace.records.rows import OpenNode


def read_step(state: ReplayState) -> Step | None:
    """None for an event that means the same as in any tree search."""
    model, trace = state.replay.model, state.trace
    common: dict[str, Any] = {
        "node": state.node,
        "optimum": relaxed(state),
        "proved": unconfirmed(state),
    }
    solution = trace.landmarks.latest_solution(state.position)
    incumbent = solution.objective if solution and model.objective else None
    match event := state.event:
        case events.Note(rule=RelaxedOptimum()):
            # The next note may say that this is not borne out.
            doubt = noted_at(trace, state.node, state.position + 1, Unconfirmed)
            return steps.RelaxationSolved(**common, is_in_doubt=doubt is not None)
        case events.Note(rule=Unconfirmed()):
            return steps.RelaxationInDoubt(**common)
        case events.Branch():
            return steps.NodeStaysOpen(**common, variable=event.variable)
        case events.Fail(cause=codes.BY_BOUND) if incumbent is not None:
            return steps.NodeBounded(**common, incumbent=incumbent)
        case events.Fail():
            return steps.RelaxationInfeasible(**common)
        case events.Skip() if incumbent is not None:
            return steps.OpenNodeBounded(**common, incumbent=incumbent)
        case events.Fix():
            changes = net_effect(state.step_changes)
            return steps.OptimumValue(
                **common, changes=changes, variable=event.variable, value=event.value
            )
        case events.SolutionFound():
            values = tuple(state.domains[x.index].min for x in model.own_variables)
            return steps.IntegralOptimum(**common, values=values, objective=incumbent)
        case events.TableUpdate(table=OpenNode.name):
            return steps.OpenNodesChange(**common, waiting=event.key, joins=event.row is not None)
        case events.Resume():
            order = str(trace.header.options.get("node_order", "best"))
            if order == "best" and not model.objective:
                # All bounds tie, and the oldest goes first.
                order = "breadth"
            waiting = len(state.rows(OpenNode))
            return steps.OpenNodeTaken(**common, order=order, open_nodes=waiting + 1)
        case events.Proved():
            return steps.OverallBound(
                **common, limit=event.limit, best_open=_best_open(state), incumbent=incumbent
            )
    return None


def _best_open(state: ReplayState) -> steps.OpenBound | None:
    bounds = [
        steps.OpenBound(node, row.objective_millionths / MILLION)
        for node, (_, row) in state.rows(OpenNode).items()
    ]
    goal = state.replay.model.objective
    best = max if goal and goal.maximize else min
    return best(bounds, key=lambda bound: bound.objective, default=None)
