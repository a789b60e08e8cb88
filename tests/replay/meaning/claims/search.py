"""The steps from node to node."""

from cpviz.replay.meaning import search as steps
from cpviz.replay.meaning.search import DiscrepancyRule
from cpviz.trace import codes
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records import events
from tests.replay.meaning.claims.failures import check_reason
from tests.replay.meaning.claims.scene import claim, differences, stated


def _discrepancy_depths(scene, node):
    """Counted from the decisions, for the heuristic that takes the least value first."""
    nodes, depths = scene.trace.nodes, []
    for depth, each in enumerate(nodes.path_to(node)[1:], 1):
        x, relation, value = nodes.decision(each)
        favourite = scene.replay.at_node(int(nodes.parent[each])).domains[x].min
        if (relation, value) != (codes.EQUAL, favourite):
            depths.append(depth)
    return tuple(depths)


def _check_discrepancy(scene, step):
    if not (budget := step.discrepancy):
        return
    assert budget.depths[-1] == scene.state.depth
    if budget.rule is DiscrepancyRule.LAST_AT_DEPTH:
        assert budget.depths[-1] <= budget.limit
    else:
        assert budget.left >= 0
    if scene.trace.header.options.get("val_order") == "min":
        assert budget.depths == _discrepancy_depths(scene, step.node)


@claim(steps.TreeBegins)
def _tree_begins(scene, step):
    assert scene.after == scene.declared
    assert step.is_first == (not list(scene.trace.events.within(0, scene.position, events.Enter)))


@claim(steps.Descent)
def _descent(scene, step):
    assert step.node == scene.state.node
    assert step.depth == len(scene.trace.nodes.path_to(step.node)) - 1


@claim(steps.DecisionMade, steps.AssignmentKept)
def _decision(scene, step):
    event = scene.state.event
    x, _, value = scene.trace.nodes.decision(step.node)
    assert (x, value) == (event.variable, event.value)


@claim(steps.NodeBranches)
def _branching(scene, step):
    _check_discrepancy(scene, step)
    assert all(scene.after)
    following = scene.trace.nodes.variable[scene.trace.nodes.parent == step.node]
    assert set(following[:1].tolist()) <= {step.variable, codes.NONE}
    if step.is_dictated:
        assert scene.oracle.model.brancher
        assert len(following) <= 1 < scene.after[step.variable].size
    if step.checks is not None:
        made = scene.events_of_the_node(events.Check)
        assert step.checks == sum(check.holds for check in made) == len(made)
        return
    changes = scene.events_of_the_node(events.ChangeEvent)
    chosen = [c.position for c in changes if c.cause in (codes.BY_DECISION, codes.BY_FREEZING)]
    start = scene.replay.at(max([scene.state.node_start, *chosen])).domains
    assert stated(step.pruned) == differences(start, scene.after)


@claim(steps.BranchingAgain)
def _branching_again(scene, step):
    assert scene.trace.nodes.last_event[scene.state.node] < scene.position
    assert step.variable == scene.state.event.variable
    path = [scene.trace.nodes.variable[level.node] for level in scene.state.levels]
    assert list(step.kept) == path[len(path) - len(step.kept) :]


@claim(steps.NodeFails)
def _node_fails(scene, step):
    _check_discrepancy(scene, step)
    check_reason(scene, step.reason)
    decided = scene.decided(step.node)
    assert not scene.oracle.within(decided, scene.state.bound)
    if not step.needs_the_bound:
        assert not scene.oracle.within(decided)
    if step.chain:
        assert step.chain.bound == scene.state.bound
        last = {change.variable: change.before for change in scene.state.node_changes}
        for x, domain in step.chain.consequences.items():
            assert domain == (scene.after[x] or last[x])


@claim(steps.SolutionReached)
def _solution(scene, step):
    _check_discrepancy(scene, step)
    model, values = scene.oracle.model, [domain.min for domain in scene.after]
    assert list(step.values) == values[: len(model.own_variables)]
    assert all(constraint.condition.value(values) for constraint in model.constraints)
    earlier = [
        [domain.min for domain in scene.replay.at(event.position).domains]
        for event in scene.trace.events.within(0, scene.position, events.SolutionFound)
        if not event.repeated
    ]
    assert step.number == 1 + (earlier.index(values) if step.is_repeated else len(earlier))
    assert step.is_repeated == (values in earlier)
    if model.objective and not step.is_repeated:
        assert step.objective == scene.oracle.objective(values)
        assert step.beaten == (scene.oracle.objective(earlier[-1]) if earlier else None)
        if earlier:
            assert (step.objective > step.beaten) == model.objective.maximize


@claim(steps.NodeLeft)
def _node_left(scene, step):
    assert step.node == scene.state.node


@claim(steps.BoundImposed)
def _bound(scene, step):
    assert step.bound == scene.state.bound
    best = scene.trace.landmarks.latest_solution(scene.position)
    if best and not step.is_a_trial:
        assert step.bound == best.objective + (1 if scene.oracle.model.objective.maximize else -1)


@claim(steps.LimitProved)
def _limit(scene, step):
    beyond = step.limit + (1 if scene.oracle.model.objective.maximize else -1)
    assert not scene.oracle.within(scene.declared, beyond)


@claim(steps.AlternativesPassedOver)
def _passed_over(scene, step):
    nodes = scene.trace.nodes
    status = NodeStatus.CUTOFF if step.is_cut_off else NodeStatus.SKIPPED
    assert step.marks
    assert all(nodes.status[mark] == status for mark in step.marks)
    assert step.number >= len(step.marks)


@claim(steps.IterationBegins)
def _iteration(scene, step):
    log, nodes = scene.trace.events, scene.trace.nodes
    assert step.number == 1 + len(list(log.within(0, scene.position, events.Iteration)))
    if not step.budget or scene.trace.header.options.get("val_order") != "min":
        return
    following = next(log.within(scene.position + 1, len(log), events.Iteration), None)
    stop = following.position if following else len(log)
    for found in log.within(scene.position, stop, events.SolutionFound):
        leaf = nodes.begun_by(found.position) - 1
        depths = _discrepancy_depths(scene, leaf)
        rule, limit, _ = step.budget
        if rule is DiscrepancyRule.LAST_AT_DEPTH:
            assert max(depths, default=0) == limit or nodes.depth[leaf] < limit
            continue
        assert len(depths) <= limit
        # Under a new bound, a path may end sooner than it did before.
        if rule is DiscrepancyRule.EXACTLY and not (found.repeated or scene.oracle.model.objective):
            assert len(depths) == limit


@claim(steps.SearchEnds)
def _search_ends(scene, step):
    oracle = scene.oracle
    found = scene.trace.events.within(0, scene.position, events.SolutionFound)
    assert step.solutions == sum(not event.repeated for event in found)
    assert not (step.is_inconclusive and step.is_complete)
    if step.status == "unsat":
        assert not oracle.solutions
    if step.status == "optimal" and oracle.solutions:
        best = max if oracle.model.objective.maximize else min
        assert step.objective == best(map(oracle.objective, oracle.solutions))
    elif step.is_complete and oracle.solutions:
        assert step.solutions == len(oracle.solutions)
