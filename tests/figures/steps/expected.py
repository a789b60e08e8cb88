"""For each kind of step: what the pictures must mark.

It is worked out from the events, the domains before and after, and the constraints themselves, so
that the pictures are held to more than the record that they are drawn from.
"""

from dataclasses import dataclass, field

from cpviz.replay.meaning import backtracking, propagation, search, theta
from cpviz.trace import codes
from cpviz.trace.method_info import Trait
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records import events
from cpviz.trace.records.rows import ThetaLeaves


@dataclass
class Expected:
    # Pairs of a variable and a value.
    removed: set = field(default_factory=set)
    restored: set = field(default_factory=set)
    tested: set = field(default_factory=set)
    has_failed: bool = False
    constraint: int | None = None
    # Variables.
    saved: int | None = None
    dead_end: int | None = None
    culprits: tuple = ()
    # Nodes.
    undone: int | None = None
    passed_over: set = field(default_factory=set)
    # What the top row of the trail is lit for: "level" or "entry".
    new_on_the_trail: str = ""
    # The task whose leaf of the Theta tree has just changed.
    leaf: int | None = None

    @property
    def latest_culprit(self):
        return self.culprits[-1] if self.culprits else None


def _only_in(one, other):
    pairs = zip(one.domains, other.domains, strict=True)
    return {(x, value) for x, (a, b) in enumerate(pairs) for value in a.minus(b)}


def _removed_since(state, position):
    return _only_in(state.replay.at(position), state)


def _own(cause):
    return cause if cause >= 0 else None


def _nothing(state):
    return Expected()


def _change(state):
    removed = _removed_since(state, state.position - 1)
    return Expected(removed=removed, constraint=_own(state.event.cause))


def _propagator(state):
    return Expected(constraint=_own(state.trace.header.propagators[state.event.propagator].cause))


def _call(state):
    call = state.trace.events.latest(events.PropagatorCall, state.position)
    return Expected(
        removed=_removed_since(state, call.position),
        constraint=_propagator(state).constraint,
        has_failed=state.event.has_failed,
    )


def _check(state):
    values, cause = state.event.values, state.event.cause
    return Expected(
        tested=set(values.items()), has_failed=not state.event.holds, constraint=_own(cause)
    )


def _failure(state):
    """It repeats the marks of the check, call or change that has failed."""
    before = state.replay.at(state.position - 1)
    kinds = {events.Check: _check, events.PropagatorReturn: _call, events.Narrowing: _change}
    found = (read(before) for kind, read in kinds.items() if isinstance(before.event, kind))
    expected = next(found, Expected())
    expected.has_failed, expected.constraint = True, _own(state.event.cause)
    return expected


def _branching(state):
    """All that has gone at this node, apart from what the decision itself has taken."""
    own = state.trace.events.within(state.node_start, state.position, events.ChangeEvent)
    chosen = [e.position for e in own if e.cause in (codes.BY_DECISION, codes.BY_FREEZING)]
    return Expected(removed=_removed_since(state, max(chosen, default=state.node_start)))


def _work(state):
    previous = state.trace.events.latest(events.WorkDone, state.position)
    return Expected(removed=_removed_since(state, previous.position if previous else 0))


def _restore(state):
    before = state.replay.at(state.position - 1)
    return Expected(restored=_only_in(state, before), undone=before.node)


def _leaf(state):
    tree = state.stored(ThetaLeaves).row
    cause = state.trace.header.propagators[tree.propagator].cause
    return Expected(constraint=_own(cause), leaf=tree.leaves[tree.changed].task)


def _dead_end(state):
    return Expected(dead_end=int(state.trace.nodes.variable[state.node + 1]))


def _jump(state):
    return Expected(dead_end=state.event.dead_end, culprits=state.event.culprits)


def _passed_over(state):
    new = (state.trace.nodes.first_event == state.position).nonzero()[0]
    return Expected(passed_over=set(new.tolist()))


EXPECTED = {
    propagation.Pruning: _change,
    propagation.Assignment: _change,
    propagation.PropagatorQueued: _propagator,
    propagation.CallBegins: _propagator,
    propagation.CallEnds: _call,
    propagation.CallFails: _call,
    propagation.CheckMade: _check,
    propagation.RuleFires: lambda state: Expected(constraint=_own(state.event.cause)),
    propagation.RowChanges: _nothing,
    propagation.WorkEnds: _work,
    propagation.StateSaved: lambda state: Expected(new_on_the_trail="level"),
    propagation.DomainKept: lambda s: Expected(saved=s.event.owner, new_on_the_trail="entry"),
    propagation.CellKept: lambda state: Expected(new_on_the_trail="entry"),
    propagation.StateRestored: _restore,
    theta.ThetaTreeChanges: _leaf,
    theta.ThetaCallEnds: _call,
    search.TreeBegins: _nothing,
    search.Descent: _nothing,
    search.DecisionMade: _nothing,
    search.NodeBranches: _branching,
    search.BranchingAgain: _nothing,
    search.NodeFails: _failure,
    search.SolutionReached: _nothing,
    search.NodeLeft: _nothing,
    search.BoundImposed: _nothing,
    search.LimitProved: _nothing,
    search.AssignmentKept: _nothing,
    search.AlternativesPassedOver: _passed_over,
    search.IterationBegins: _nothing,
    search.SearchEnds: _nothing,
    backtracking.DeadEnd: _dead_end,
    backtracking.Jump: _jump,
    backtracking.Backtrack: _restore,
}


def tried_values(state):
    """For each pair of a variable and a value that has had its turn: the variables it clashed with.

    None in place of all that for dynamic backtracking, which remembers values across turns.
    """
    header, nodes = state.trace.header, state.trace.nodes
    if header.has_trait(Trait.KEEPS_LATER_ASSIGNMENTS):
        return None
    if not header.has_tree or header.options["branching"] != "enumerate":
        return {}
    path, found = [level.node for level in state.levels], {}
    for node in range(nodes.begun_by(state.shown)):
        has_failed = nodes.status[node] in (NodeStatus.FAILURE, NodeStatus.BOUNDED)
        is_over = node not in path or (has_failed and nodes.last_event[node] <= state.position)
        if nodes.parent[node] in path and nodes.was_tried(node) and is_over:
            is_checked = has_failed and header.propagation == "none"
            x, _, value = nodes.decision(node)
            found[x, value] = _earliest_clash(state, node) if is_checked else ()
    return found


def _earliest_clash(state, node):
    """The earlier variables of the first constraint that breaks, straight from its definition."""
    *earlier, (x, _, value) = map(state.trace.nodes.decision, state.trace.nodes.path_to(node)[1:])
    values = {x: value}
    for y, _, other in earlier:
        values[y] = other
        for constraint in state.replay.model.constraints:
            scope = {z.index for z in constraint.condition.variables}
            if x in scope and scope <= set(values) and not constraint.condition.value(values):
                return tuple(z for z in values if z in scope - {x})
    return ()
