"""Reads why a call or a node has failed."""

from collections.abc import Collection, Sequence

from cpviz.model.constraints.general import lacks_code
from cpviz.model.domain import Domain
from cpviz.model.expressions import reach
from cpviz.replay.meaning import failures
from cpviz.replay.meaning.step import Delta
from cpviz.replay.meaning.sums import SumArgument
from cpviz.replay.presenters.common.clashes import clashes
from cpviz.replay.presenters.common.definitions import HelperDefinitions
from cpviz.replay.presenters.common.minimal_reason import few_that_fail
from cpviz.replay.presenters.common.sums import missed_sum, sides_of
from cpviz.replay.propagation.inside import running_propagator
from cpviz.replay.state.levels import undo
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records.events import Fail
from cpviz.trace.records.notes import Rule

# A sentence gives the domains of so many variables.
MOST_GIVEN = 3


def last_full_domains(state: ReplayState) -> list[Domain]:
    """The current ones, but for one that has just been emptied."""
    domains = state.domains.copy()
    undo([change for change in state.node_changes[-1:] if not change.after], domains)
    return domains


def others_of(
    state: ReplayState, domains: Sequence[Domain], changed: Collection[int]
) -> dict[int, Domain]:
    """The constraint's other variables, if they are few enough to be a reason worth reading.

    For the part of it that defines a helper, they are that part's.
    """
    if (propagator := running_propagator(state)) is not None:
        part = state.replay.derived(HelperDefinitions).scope(propagator)
        others = [x for x in part if x not in changed]
        if set(changed) <= set(part) and len(others) < MOST_GIVEN:
            return {x: domains[x] for x in others}
    if state.constraint is None:
        return {}
    scope = [x.index for x in state.replay.model.constraints[state.constraint].condition.variables]
    others = [x for x in scope if x not in changed]
    if len(others) >= MOST_GIVEN or not all(map(state.names.is_own, changed)):
        return {}
    return {x: domains[x] for x in others}


def failure_reason(state: ReplayState, cause: int) -> failures.FailureReason:
    """At a node's `Fail` event, or at the return of the call that has failed."""
    domains, last = last_full_domains(state), state.node_changes[-1:]
    if rule := _failing_rule(state):
        return failures.FailedByRule(cause, rule)
    propagator = running_propagator(state)
    argument = missed_sum(sides_of(state.replay, cause, propagator), domains)
    if cause == codes.BY_BOUND and state.bound is not None:
        best = _short_of_the_bound(state, domains, argument)
        return failures.BoundMissed(cause, state.bound, best)
    if state.check:
        return failures.FailedCheck(cause, state.check.values)
    if argument:
        return failures.SumOutOfReach(cause, argument)
    if last and not last[0].after:
        x = last[0].variable
        emptied = Delta(x, last[0].before, last[0].after)
        taken = clashes(state.trace.header, propagator, domains, [emptied])
        others = others_of(state, domains, [x])
        if taken or others or state.names.is_shown(x):
            return failures.Wipeout(cause, x, emptied.before, others, taken)
    if cause < 0:
        return failures.CannotHold(cause, {})
    condition = state.replay.model.constraints[cause].condition
    scope = [x.index for x in condition.variables]
    if len(scope) > MOST_GIVEN:
        scope = few_that_fail(condition, domains)
    return failures.CannotHold(cause, {x: domains[x] for x in scope})


def _failing_rule(state: ReplayState) -> Rule | None:
    """A rule that fired earlier in the call, and only pruned, is not why the call failed."""
    if isinstance(state.event, Fail) and (rule := state.rule_before(state.event)):
        return rule
    if not state.notes:
        return None
    note = state.notes[-1]
    since = [change for change in state.step_changes if change.position > note.position]
    return note.rule if not since or not since[-1].after else None


def _short_of_the_bound(
    state: ReplayState, domains: Sequence[Domain], missed: SumArgument | None
) -> int | None:
    """The best that the objective can be, if that is short of the bound."""
    goal, bound, x = state.replay.model.objective, state.bound, state.names.objective_variable
    if goal is None or bound is None or lacks_code(goal.expression):
        return None
    low, high = reach(goal.expression, lambda y: (domains[y.index].min, domains[y.index].max))
    best = high if goal.maximize else low
    # The helpers of its terms know more: they have seen the holes in the domains.
    if missed and missed.totals(x) and missed.is_upper != goal.maximize:
        own = next(term for term in missed.terms if term.variable == x)
        if own.weight < 0:
            best = missed.total + own.value - missed.limit
    return best if (best < bound if goal.maximize else best > bound) else None
