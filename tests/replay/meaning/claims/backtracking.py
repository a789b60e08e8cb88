"""Dead ends, backtracks and jumps."""

from cpviz.replay.meaning import backtracking as steps
from cpviz.replay.meaning.backtracking import Trial
from cpviz.trace import codes
from cpviz.trace.nodes import NodeStatus
from tests.replay.meaning.claims.propagation import check_restored
from tests.replay.meaning.claims.scene import claim


def _only(scene, assigned):
    """The declared domains, with just these variables at these values."""
    return [d.only(assigned[x]) if x in assigned else d for x, d in enumerate(scene.declared)]


def _assignments(scene, node):
    """In the order in which they were made."""
    decisions = map(scene.trace.nodes.decision, scene.trace.nodes.path_to(node)[1:])
    return {x: value for x, _, value in decisions}


def _check_tried(scene, step):
    path = _assignments(scene, step.node)
    assert [each.value for each in sorted(step.tried)] == list(scene.after[step.variable])
    for each in step.tried:
        assert each.outcome is not Trial.SOLUTION
        if each.outcome is Trial.CLASHED:
            assert list(each.clashes_with) == [x for x in path if x in each.clashes_with]
            clash = {x: path[x] for x in each.clashes_with} | {step.variable: each.value}
            assert not scene.oracle.within(_only(scene, clash), scene.state.bound)
        elif each.emptied != codes.NONE:
            assert not scene.replay.at_node(each.node).domains[each.emptied]
        else:
            has_branched = scene.trace.nodes.status[each.node] == NodeStatus.BRANCH
            assert has_branched == (each.outcome is Trial.EXPLORED)


@claim(steps.DeadEnd)
def _dead_end(scene, step):
    _check_tried(scene, step)
    assert not scene.wanted_below(step.node)
    assert step.pruned == scene.declared[step.variable].size - len(step.tried)
    if step.no_jump is steps.NoJump.CULPRIT_IS_NEXT:
        previous = list(_assignments(scene, step.node))[-1]
        assert any(previous in each.clashes_with for each in step.tried)
    if step.no_jump is steps.NoJump.NOT_AT_A_LEAF:
        assert any(not each.clashes_with for each in step.tried)


@claim(steps.Jump)
def _jump(scene, step):
    _check_tried(scene, step)
    nodes, path = scene.trace.nodes, _assignments(scene, step.node)
    assert list(step.culprits) == [x for x in path if x in step.culprits]
    if not step.culprits:
        return
    latest = step.culprits[-1]
    assert step.landing in nodes.path_to(step.node)
    assert nodes.decision(step.landing) == (latest, codes.EQUAL, path[latest])
    assert list(step.jumped) == list(path)[list(path).index(latest) + 1 :]
    blamed = _only(scene, {x: path[x] for x in step.culprits})
    if step.keeps_the_others:
        assert not _new(scene, scene.oracle.within(blamed, scene.state.bound))
        return
    assert not _new(scene, scene.wanted_below(step.landing))
    if step.blame is steps.CulpritRule.LATEST_CLASH:
        assert latest == max((each.culprit for each in step.tried), key=[-1, *path].index)
    untried = 0
    for node in nodes.path_to(step.node)[-len(step.jumped) :] if step.jumped else []:
        offered = scene.replay.at_node(int(nodes.parent[node])).domains[nodes.variable[node]]
        untried += offered.size - 1 - int(nodes.rank[node])
    assert step.spared == untried


def _new(scene, solutions):
    """Those that the search has not yet found."""
    landmarks = scene.trace.landmarks
    positions = [p for p in landmarks.event[landmarks.solutions()].tolist() if p < scene.position]
    found = {tuple(domain.min for domain in scene.replay.at(p).domains) for p in positions}
    return set(solutions) - found


@claim(steps.Backtrack)
def _backtrack(scene, step):
    check_restored(scene, step)
    nodes = scene.trace.nodes
    later = [n for n in range(step.left + 1, len(nodes)) if nodes.parent[n] == step.node]
    if any(nodes.was_tried(node) for node in later):
        assert step.has_alternatives
    elif not later and scene.trace.summary.complete and not step.is_a_landing:
        assert not step.has_alternatives
