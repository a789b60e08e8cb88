"""The steps of a run of which only the tree was recorded."""

from cpviz.replay.meaning import tree_only as steps
from cpviz.trace import codes
from cpviz.trace.records import events
from tests.replay.meaning.claims.scene import claim


@claim(steps.BareBranching)
def _branching(scene, step):
    following = scene.trace.nodes.variable[scene.trace.nodes.parent == step.node]
    assert step.node == scene.state.node
    assert set(following[:1].tolist()) <= {step.variable, codes.NONE}


@claim(steps.BareFailure)
def _failure(scene, step):
    assert not scene.oracle.within(scene.decided(step.node), step.bound)


@claim(steps.SolutionValue)
def _value(scene, step):
    log = scene.trace.events
    found = next(log.within(scene.position, len(log), events.SolutionFound))
    values = [domain.min for domain in scene.replay.at(found.position).domains]
    assert values[step.variable] == step.value
    assert all(each.condition.value(values) for each in scene.oracle.model.constraints)
