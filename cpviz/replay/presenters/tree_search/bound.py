"""What the bound has to do with a failure, and how good a node could still be."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cpviz.model.constraints.general import lacks_code
from cpviz.model.domain import Domain
from cpviz.model.expressions import reach
from cpviz.replay.meaning.failures import BoundChain
from cpviz.replay.presenters.common.failures import last_full_domains
from cpviz.replay.presenters.common.sums import Inequality, inequalities
from cpviz.replay.state.levels import DomainChange
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import NewBound

# In a run with more events, only the current node's failure is traced back to the bound.
MAX_TRACED_EVENTS = 200_000


class _End(NamedTuple):
    """The least value of a variable, or its greatest. A hole counts for both."""

    variable: int
    is_least: bool


def _ends_moved(change: DomainChange) -> set[_End]:
    x, before, after = change.variable, change.before, change.after
    if not after or (after.min, after.max) == (before.min, before.max):
        return {_End(x, True), _End(x, False)}
    moved = {_End(x, True): after.min > before.min, _End(x, False): after.max < before.max}
    return {end for end, has_moved in moved.items() if has_moved}


def _ends_read(replay: Replay, cause: int, sides: Sequence[Inequality]) -> Iterable[_End]:
    """An inequality reads one end of each variable. Any other constraint may read both."""
    if sides:
        return (_End(x, side.needs_the_least(x)) for side in sides for x in side.weights)
    scope = replay.model.constraints[cause].condition.variables
    return (_End(x.index, is_least) for x in scope for is_least in (True, False))


class _Reads:
    """For each constraint: the ends that its conclusions can rest on."""

    def __init__(self, replay: Replay) -> None:
        self._replay = replay
        self._known: dict[int, frozenset[_End]] = {}

    def of(self, cause: int) -> frozenset[_End]:
        if cause not in self._known:
            sides = inequalities(self._replay, cause)
            self._known[cause] = frozenset(_ends_read(self._replay, cause, sides))
        return self._known[cause]


def bound_chain(state: ReplayState, cause: int) -> BoundChain | None:
    """At a failure of a user's constraint: None unless it rests on what the bound has removed.

    A change rests on the bound if the bound made it, or if its constraint reads an end that such
    a change has moved. For a sum, the failure is also tried with those changes left out.
    """
    if cause < 0 or state.bound is None:
        return None
    replay, reads = state.replay, state.replay.derived(_Reads)
    first_bound = int(state.trace.landmarks.event[state.trace.landmarks.rows(NewBound)[0]])
    moved: set[_End] = set()
    # Of those, the ends that the bound presses on. The others may have moved without it too.
    pressed: set[_End] = set()
    # The domains with only the changes that do not rest on the bound.
    unbounded = [x.domain for x in state.trace.header.variables]
    relations = state.trace.nodes.relation
    for node, change in ((level.node, c) for level in state.levels for c in level.changes):
        if change.cause == codes.BY_BOUND:
            rests_on_it = change.position > first_bound
        else:
            rests_on_it = change.cause >= 0 and not reads.of(change.cause).isdisjoint(moved)
        if rests_on_it and change.after:
            moved |= _ends_moved(change)
            pressed |= _ends_pressed(state, change, pressed)
        elif change.cause == codes.BY_DECISION and relations[node] == codes.EQUAL:
            unbounded[change.variable] = change.after
        elif change.after:
            lost = change.before.minus(change.after)
            unbounded[change.variable] = unbounded[change.variable].minus(lost)
    domains, sides = last_full_domains(state), inequalities(replay, cause)
    missed = [side for side in sides if side.is_missed_by(side.argument(domains).total)]
    if any(side.is_missed_by(side.argument(unbounded).total) for side in missed):
        return None
    ends = set(_ends_read(replay, cause, missed or sides)) & moved
    variables = sorted({x for x, _ in ends if domains[x] != unbounded[x]})
    if not variables:
        return None
    only_ends = {}
    for x in variables:
        if (end := _only_end(state, x, domains[x], unbounded[x], pressed)) is not None:
            only_ends[x] = end
    return BoundChain(state.bound, {x: domains[x] for x in variables}, only_ends)


def _ends_pressed(state: ReplayState, change: DomainChange, pressed: set[_End]) -> set[_End]:
    """A sum passes the pressure on to any end. Other constraints pass it on in its direction."""
    replay, objective, ends = state.replay, state.names.objective_variable, _ends_moved(change)
    if change.cause == codes.BY_BOUND:
        # The objective's own definition moves its other end, with or without a bound.
        goal = replay.model.objective
        assert goal
        return ends - {_End(objective, not goal.maximize)}
    read = replay.derived(_Reads).of(change.cause) & pressed
    read = frozenset(end for end in read if end.variable != change.variable)
    if read and inequalities(replay, change.cause):
        return ends
    directions = {end.is_least for end in read}
    return {end for end in ends if end.is_least in directions}


def _only_end(
    state: ReplayState, x: int, domain: Domain, unbounded: Domain, pressed: set[_End]
) -> bool | None:
    """Whether it is the least value or the greatest, if the bound accounts for just that end."""
    names, declared = state.names, state.trace.header.variables[x].domain
    if names.labels(x) or not unbounded:
        return None
    has_moved = {True: domain.min > unbounded.min, False: domain.max < unbounded.max}
    ends = [is_least for is_least, has in has_moved.items() if has]
    if len(ends) == 2:
        ends = [is_least for is_least in ends if _End(x, is_least) in pressed]
    if len(ends) != 1:
        return None
    # Where nothing else has narrowed the variable, all of its domain follows from the bound.
    alone = declared.at_least(domain.min) if ends[0] else declared.at_most(domain.max)
    return ends[0] if domain != alone or names.is_called_by_its_task(x) else None


def failures_by_the_bound(replay: Replay) -> Ints:
    """The failed nodes that the solver puts down to a constraint, but that needed the bound."""
    trace = replay.trace

    def work_out() -> Ints:
        found = []
        if len(trace.landmarks.rows(NewBound)) and len(trace.events) <= MAX_TRACED_EVENTS:
            for node in trace.nodes.with_status(NodeStatus.FAILURE).tolist():
                state = replay.at_node(node)
                if state.failure and bound_chain(state, state.failure.cause):
                    found.append(node)
        return np.array(found, np.int64)

    return trace.nodes.remembered(failures_by_the_bound, work_out)


def best_reachable(state: ReplayState) -> int | None:
    """The best objective that the domains allow. None with no objective or an empty domain."""
    goal, x = state.replay.model.objective, state.names.objective_variable
    if goal is None or not all(state.domains):
        return None
    domains: Sequence[Domain] = state.domains
    if x != codes.NONE:
        return domains[x].max if goal.maximize else domains[x].min
    if lacks_code(goal.expression):
        return None
    low, high = reach(goal.expression, lambda y: (domains[y.index].min, domains[y.index].max))
    return high if goal.maximize else low
