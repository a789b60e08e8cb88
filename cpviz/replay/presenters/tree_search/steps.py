"""Reads the steps of a tree search from its events."""

import re
from functools import singledispatch

import numpy as np

from cpviz.model.constraints.general import has_own_propagator
from cpviz.replay.meaning import backtracking, search
from cpviz.replay.meaning.propagation import StateRestored
from cpviz.replay.meaning.step import Step
from cpviz.replay.presenters.common import propagation
from cpviz.replay.presenters.common.failures import failure_reason
from cpviz.replay.presenters.common.propagation import net_effect, rules_of
from cpviz.replay.presenters.tree_search import turning_back
from cpviz.replay.presenters.tree_search.bound import bound_chain
from cpviz.replay.presenters.tree_search.discrepancies import budget_at
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.method_info import Trait
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.trace.records import events

_NO_SEARCH = "no search"
_ENDINGS = {
    "": "search incomplete",
    "stopped": "stopped",
    "error": "ended by an error",
    "last move by hand": "ended after the given moves",
}
# An iteration's title ends with its aim. Format 1 has that nowhere else.
_AIMS = {
    search.IterationAim.UP_TO_A_RESTART: re.compile(r"up to [\d,]+ failures?$"),
    search.IterationAim.ONE_SOLUTION: re.compile(r"any solution$| [≤≥] -?\d+$"),
    search.IterationAim.FIRST_INCUMBENT: re.compile(r"first solution$"),
    search.IterationAim.NEIGHBOURHOOD: re.compile(r"round \d+$"),
}


def outcome(trace: TraceFile) -> str:
    """How the run stands, in a few words."""
    end = trace.landmarks.latest(events.End)
    if end is None:
        return "unfinished"
    if trace.summary.complete:
        return "search complete, in an assumed range" if trace.summary.caveat else "search complete"
    if not end.reason and not trace.nodes.count(NodeStatus.BRANCH):
        return _NO_SEARCH
    return _ENDINGS.get(end.reason, f"ended at the {end.reason}")


@singledispatch
def read_step(event: events.Event, state: ReplayState) -> Step:
    return propagation.read_step(event, state)


@read_step.register
def _enter(event: events.Enter, state: ReplayState) -> Step:
    if event.parent == codes.NONE:
        return search.TreeBegins(is_first=event.node == 0)
    return search.Descent(node=event.node, depth=event.depth)


@read_step.register
def _decide(event: events.Decide, state: ReplayState) -> Step:
    return search.DecisionMade(node=state.node)


def _own_discrepancy(state: ReplayState) -> search.DiscrepancyBudget | None:
    budget = budget_at(state)
    return budget if budget and state.depth in budget.depths else None


@read_step.register
def _branch(event: events.Branch, state: ReplayState) -> Step:
    header = state.trace.header
    if event.again:
        is_steered = header.options.get("steer") is not None
        return search.BranchingAgain(
            variable=event.variable, is_a_handover=is_steered, kept=_just_kept(state)
        )
    checks = None
    if header.propagation == "none" and not (state.is_root and header.is_preprocessed):
        checks = len(
            list(state.trace.events.within(state.node_start, state.position, events.Check))
        )
    chosen = codes.BY_DECISION, codes.BY_FREEZING
    return search.NodeBranches(
        node=state.node,
        discrepancy=_own_discrepancy(state),
        variable=event.variable,
        checks=checks,
        pruned=net_effect(change for change in state.node_changes if change.cause not in chosen),
        frozen=len(state.frozen) if state.is_root else 0,
        is_dictated=_has_own_branching(state)
        and event.alternatives == 1
        and event.variable != codes.NONE
        and state.domains[event.variable].size > 1,
    )


def _just_kept(state: ReplayState) -> tuple[int, ...]:
    """The variables that dynamic backtracking has assigned again since it last branched."""
    log = state.trace.events
    previous = log.latest(events.Branch, state.position)
    kept = log.within(previous.position if previous else 0, state.position, events.Keep)
    return tuple(event.variable for event in kept)


def _has_own_branching(state: ReplayState) -> bool:
    return state.trace.header.options.get("branching") == "custom"


@read_step.register
def _fail(event: events.Fail, state: ReplayState) -> Step:
    return search.NodeFails(
        changes=net_effect(state.step_changes),
        constraint=state.constraint,
        tested=state.checked_values,
        is_violated=state.check is not None and not state.check.holds,
        rules=rules_of(state),
        node=state.node,
        discrepancy=_own_discrepancy(state),
        reason=failure_reason(state, event.cause),
        chain=bound_chain(state, event.cause),
        frozen=len(state.frozen) if state.is_root else 0,
    )


@read_step.register
def _solution(event: events.SolutionFound, state: ReplayState) -> Step:
    model = state.replay.model
    earlier = state.trace.landmarks.latest_solution(state.position - 1)
    return search.SolutionReached(
        node=state.node,
        discrepancy=_own_discrepancy(state),
        number=event.number,
        values=tuple(state.domains[x.index].min for x in model.own_variables),
        is_repeated=event.repeated,
        objective=event.objective if model.objective else None,
        beaten=earlier.objective if earlier and model.objective else None,
    )


def _tried_here(state: ReplayState, variable: int) -> tuple[backtracking.TriedValue, ...]:
    return tuple(state.derived(turning_back.tried_values).get(variable, {}).values())


def _pruned_before(state: ReplayState, variable: int) -> int:
    return state.trace.header.variables[variable].domain.size - state.domains[variable].size


@read_step.register
def _leave(event: events.Leave, state: ReplayState) -> Step:
    left, position = np.array([event.node]), np.array([event.position])
    below = turning_back.children(state, event.node)
    if not (below and turning_back.is_dead_end(state.trace, position, left)[0]):
        return search.NodeLeft(node=event.node)
    variable = state.names.decided_by(below[-1])
    tried = _tried_here(state, variable)
    return backtracking.DeadEnd(
        node=event.node,
        variable=variable,
        tried=tried,
        pruned=_pruned_before(state, variable),
        no_jump=_why_no_jump(state, tried),
    )


def _why_no_jump(
    state: ReplayState, tried: tuple[backtracking.TriedValue, ...]
) -> backtracking.NoJump | None:
    """None where the method never jumps, or the values that were tried do not show why."""
    if not state.trace.header.has_trait(Trait.JUMPS_TO_LATEST_CONFLICT):
        return None
    if any(each.outcome is backtracking.Trial.EXPLORED for each in tried):
        return backtracking.NoJump.NOT_AT_A_LEAF
    if any(each.culprit == state.names.decided_by(state.node) for each in tried):
        return backtracking.NoJump.CULPRIT_IS_NEXT
    return None


@read_step.register
def _restore(event: events.Restore, state: ReplayState) -> StateRestored:
    restored, trace = propagation.read_restore(event, state), state.trace
    left = np.array([restored.left])
    if not (state.levels and turning_back.has_branched(trace, left)[0]):
        return restored
    jump = trace.landmarks.latest(events.Backjump, event.position)
    is_in_a_jump = turning_back.is_in_a_jump(trace, np.array([event.position]), left)[0]
    if is_in_a_jump and jump and jump.target != state.node:
        return restored
    return backtracking.Backtrack(
        **vars(restored),
        has_alternatives=_has_alternatives(state),
        is_a_landing=bool(is_in_a_jump),
        is_by_value=turning_back.tries_values_in_turn(trace),
        has_own_branching=_has_own_branching(state),
    )


def _has_alternatives(state: ReplayState) -> bool:
    """Whether the current node has any that are neither tried nor passed over."""
    branch = state.trace.events.at(state.levels[-1].last_event)
    if not isinstance(branch, events.Branch) or branch.variable == codes.NONE:
        # It is divided by hand, or has been kept, and gets its alternatives later.
        return True
    if state.trace.header.has_trait(Trait.KEEPS_LATER_ASSIGNMENTS):
        return True
    return _count_alternatives(state.trace, turning_back.children(state, state.node)) < (
        branch.alternatives
    )


def _count_alternatives(trace: TraceFile, nodes: list[int]) -> int:
    """One mark may stand for many."""
    decisions = map(trace.nodes.decision, nodes)
    return sum(value if relation == codes.OTHERS else 1 for _, relation, value in decisions)


def _marks_of(state: ReplayState) -> list[int]:
    """Those that this event adds to the tree."""
    nodes = state.trace.nodes
    return list(range(nodes.begun_by(state.position - 1), nodes.begun_by(state.position)))


@read_step.register
def _backjump(event: events.Backjump, state: ReplayState) -> Step:
    header, nodes = state.trace.header, state.trace.nodes
    blame = backtracking.CulpritRule.CONFLICT_SET
    if header.has_trait(Trait.JUMPS_TO_LATEST_CONFLICT):
        blame = backtracking.CulpritRule.LATEST_CLASH
    elif header.has_trait(Trait.SUSPECTS_NEIGHBOURS):
        blame = backtracking.CulpritRule.NEIGHBOURS
    # The target is the parent of the culprit's own assignment.
    depth = int(nodes.depth[event.target]) + 1 if event.culprits else 0
    return backtracking.Jump(
        node=event.node,
        variable=event.dead_end,
        tried=_tried_here(state, event.dead_end),
        culprits=event.culprits,
        blame=blame,
        landing=state.node_at(depth) if event.culprits else codes.NONE,
        jumped=tuple(state.names.decided_by(level.node) for level in state.levels[depth + 1 :]),
        spared=_count_alternatives(state.trace, _marks_of(state)),
        keeps_the_others=header.has_trait(Trait.KEEPS_LATER_ASSIGNMENTS),
    )


@read_step.register
def _bound(event: events.NewBound, state: ReplayState) -> Step:
    return search.BoundImposed(bound=event.bound, is_a_trial=event.trial)


@read_step.register
def _proved(event: events.Proved, state: ReplayState) -> Step:
    return search.LimitProved(
        limit=event.limit, is_before_any_search=not state.trace.nodes.begun_by(state.position)
    )


@read_step.register
def _keep(event: events.Keep, state: ReplayState) -> Step:
    return search.AssignmentKept(node=state.node)


@read_step.register
def _pass_over(event: events.PassOver, state: ReplayState) -> Step:
    return search.AlternativesPassedOver(
        marks=tuple(_marks_of(state)),
        number=event.alternatives,
        is_cut_off=isinstance(event, events.CutOff),
        reason=event.reason,
        ruled_out_by=_ruled_out_by(state),
    )


def _ruled_out_by(state: ReplayState) -> tuple[int, ...] | None:
    marks = _marks_of(state)
    if not (state.trace.header.has_trait(Trait.KEEPS_LATER_ASSIGNMENTS) and len(marks) == 1):
        return None
    variable, _, value = state.trace.nodes.decision(marks[0])
    tried = state.derived(turning_back.tried_values).get(variable, {}).get(value)
    return tried.clashes_with if tried else None


@read_step.register
def _iteration(event: events.Iteration, state: ReplayState) -> Step:
    aims = (aim for aim, title in _AIMS.items() if title.search(event.title))
    return search.IterationBegins(
        number=event.number,
        title=event.title,
        budget=budget_at(state),
        is_a_single_pass=bool(state.trace.header.options.get("single_pass")),
        aim=next(aims, None),
    )


@read_step.register
def _end(event: events.End, state: ReplayState) -> Step:
    summary, constraints = state.trace.summary, state.replay.model.constraints
    return search.SearchEnds(
        status=summary.status,
        is_complete=summary.complete,
        solutions=summary.stats.solutions,
        objective=summary.objective,
        outcome=outcome(state.trace),
        has_searched=outcome(state.trace) != _NO_SEARCH,
        wanted_one_solution=event.reason == "first solution",
        caveat=summary.caveat,
        is_unbeatable=event.reason == "best conceivable value",
        has_own_branching=_has_own_branching(state),
        is_inconclusive=not summary.complete and not event.reason,
        has_own_propagators=any(has_own_propagator(c.condition) for c in constraints),
        shows_a_solution=state.shown != state.position,
    )
