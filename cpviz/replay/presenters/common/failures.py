"""Reads why a call or a node has failed."""

from collections.abc import Sequence

from cpviz.model.constraints.general import lacks_code
from cpviz.model.domain import Domain
from cpviz.model.expressions import reach
from cpviz.replay.meaning import failures
from cpviz.replay.presenters.common.sums import missed_sum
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


def failure_reason(state: ReplayState, cause: int) -> failures.FailureReason:
    """At a node's `Fail` event, or at the return of the call that has failed."""
    domains, last = last_full_domains(state), state.node_changes[-1:]
    if rule := _failing_rule(state):
        return failures.FailedByRule(cause, rule)
    if cause == codes.BY_BOUND and state.bound is not None:
        return failures.BoundMissed(cause, state.bound, _short_of_the_bound(state, domains))
    if state.check:
        return failures.FailedCheck(cause, state.check.values)
    if argument := missed_sum(state.replay, cause, domains):
        return failures.SumOutOfReach(cause, argument)
    if last and not last[0].after and state.names.is_shown(last[0].variable):
        return failures.Wipeout(cause, last[0].variable, last[0].before)
    scope = state.replay.model.constraints[cause].condition.variables if cause >= 0 else ()
    few = {x.index: domains[x.index] for x in scope} if len(scope) <= MOST_GIVEN else {}
    return failures.CannotHold(cause, few)


def _failing_rule(state: ReplayState) -> Rule | None:
    """A rule that fired earlier in the call, and only pruned, is not why the call failed."""
    if isinstance(state.event, Fail) and (rule := state.rule_before(state.event)):
        return rule
    if not state.notes:
        return None
    note = state.notes[-1]
    since = [change for change in state.step_changes if change.position > note.position]
    return note.rule if not since or not since[-1].after else None


def _short_of_the_bound(state: ReplayState, domains: Sequence[Domain]) -> int | None:
    goal, bound = state.replay.model.objective, state.bound
    if goal is None or bound is None or lacks_code(goal.expression):
        return None
    low, high = reach(goal.expression, lambda x: (domains[x.index].min, domains[x.index].max))
    if goal.maximize:
        return high if high < bound else None
    return low if low > bound else None
