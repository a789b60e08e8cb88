"""The steps within a node."""

from cpviz.replay.meaning import propagation as steps
from cpviz.replay.meaning.task_pairs import OnlyOrder
from cpviz.replay.meaning.theta import ThetaCallEnds
from cpviz.trace import codes
from cpviz.trace.records import events
from tests.replay.meaning.claims.failures import (
    check_clashes,
    check_reason,
    check_sum,
    check_tested,
    misses,
)
from tests.replay.meaning.claims.rules import RULES
from tests.replay.meaning.claims.scene import claim, differences, stated


def check_changes(scene):
    assert stated(scene.step.changes) == differences(scene.before, scene.after)


def check_nothing_is_lost(scene, cause, given):
    """The constraint alone accounts for the changes, from the domains that the sentence gives."""
    assert all(scene.before[x] == domain for x, domain in given.items())
    if cause >= 0:
        for values in scene.oracle.supports(cause, scene.before):
            assert all(value in scene.after[x] for x, value in values.items())


def check_pair(scene, pair):
    """Its times are those of the domains, and the order that it rules out does not fit."""
    if pair is None:
        return
    times = scene.state.names.on(scene.step.cause).task_times
    first, second = scene.before[pair.first], scene.before[pair.second]
    if isinstance(pair, OnlyOrder):
        assert first.max == pair.latest_start_of_first < pair.earliest_end_of_second
        takes, setup = times.duration(pair.second), times.setup(pair.second, pair.first)
        assert None in (takes, setup) or pair.earliest_end_of_second == second.min + takes + setup
        return
    assert pair.latest_start_of_second in (None, second.max)
    takes = times.duration(pair.first)
    assert takes is None or pair.earliest_end_of_first in (None, first.min + takes)


@claim(steps.Pruning)
def _pruning(scene, step):
    check_pair(scene, step.pair)
    check_changes(scene)
    check_nothing_is_lost(scene, step.cause, step.others)
    check_clashes(scene, step.cause, step.clashes, scene.before, step.changes)
    ((x, before, after),) = step.changes
    kept = {
        codes.EQUAL: before.only(step.value),
        codes.NOT_EQUAL: before.without(step.value),
        codes.AT_LEAST: before.at_least(step.value),
        codes.AT_MOST: before.at_most(step.value),
    }
    assert after == kept[step.relation]
    if step.is_the_bound:
        assert step.value == scene.state.bound
    elif step.cause == codes.BY_BOUND and x == scene.state.names.objective_variable:
        oracle = scene.oracle
        reached = {oracle.objective(values) for values in oracle.within(scene.before)}
        assert not any(value in before and value not in after for value in reached)
    if step.argument and not after:
        check_sum(scene, step.cause, step.argument, scene.before)
        assert misses(step.argument)
    elif step.argument:
        check_sum(scene, step.cause, step.argument, scene.before, x, step.weight)
        lost = before.minus(after)
        assert all(misses(step.argument, step.weight * end) for end in (lost.min, lost.max))


@claim(steps.Assignment)
def _assignment(scene, step):
    check_changes(scene)
    assert step.cause == scene.state.event.cause


@claim(steps.PropagatorQueued, steps.CallBegins)
def _queue(scene, step):
    assert (step.propagator in scene.state.queue) == isinstance(step, steps.PropagatorQueued)
    assert not step.changes


@claim(steps.CallEnds, ThetaCallEnds)
def _call_ends(scene, step):
    check_pair(scene, step.pair)
    check_changes(scene)
    check_nothing_is_lost(scene, step.cause, step.others)
    check_clashes(scene, step.cause, step.clashes, scene.after, step.changes)
    if step.argument:
        check_sum(scene, step.cause, step.argument, scene.before)
        assert not misses(step.argument)
    if step.is_entailed and step.cause >= 0 and "It now always" in step.sentence(scene.state.names):
        tuples = scene.oracle.tuples(step.cause, scene.after)
        assert all(scene.oracle.holds(step.cause, values) for values in tuples)


@claim(steps.CallFails)
def _call_fails(scene, step):
    check_changes(scene)
    check_reason(scene, step.reason)


@claim(steps.CheckMade)
def _check(scene, step):
    check_tested(scene, step.cause, step.tested, step.is_violated)


@claim(steps.RuleFires)
def _rule_fires(scene, step):
    assert step.rules[-1] == scene.state.event.rule
    assert not step.changes
    if type(step.rules[-1]) in RULES:
        RULES[type(step.rules[-1])](scene, step.rules[-1])


@claim(steps.RowChanges)
def _row_changes(scene, step):
    if step.row:
        assert scene.state.row(type(step.row), step.key) == step.row
    else:
        assert step.key not in scene.replay.working_data.at(scene.position).get(step.table, {})


@claim(steps.WorkEnds)
def _work_ends(scene, step):
    check_changes(scene)
    assert scene.oracle.within(scene.before) == scene.oracle.within(scene.after)
    sizes = zip(scene.declared, scene.after, strict=True)
    assert step.values_removed == sum(first.size - now.size for first, now in sizes)


@claim(steps.StateSaved)
def _saved(scene, step):
    history = list(scene.trace.events.within(0, scene.position + 1, events.Save, events.Restore))
    assert step.level == sum(1 if isinstance(event, events.Save) else -1 for event in history)


@claim(steps.DomainKept)
def _domain_kept(scene, step):
    assert step.domain == scene.after[step.variable]
    assert step.domain.size == scene.state.event.old


@claim(steps.CellKept)
def _cell_kept(scene, step):
    assert not step.is_activity or step.old in (0, 1)
    assert step.old == scene.state.event.old


@claim(steps.StateRestored)
def check_restored(scene, step):
    left = scene.replay.at(scene.position - 1)
    assert stated(step.changes) == differences(left.domains, scene.after)
    assert (step.left, step.node) == (left.node, scene.trace.nodes.parent[left.node])
    own = scene.trace.events.within(left.node_start, scene.position)
    depth, entries = 0, 0
    for event in own:
        depth += isinstance(event, events.Save) - isinstance(event, events.Restore)
        entries += depth == 1 and isinstance(event, events.TrailEntry)
    assert step.entries == entries
