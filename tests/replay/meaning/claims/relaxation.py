"""The steps and the rows of branch and bound on linear relaxations."""

from math import floor

import pytest

from cpviz.model.analysis import linear
from cpviz.replay.meaning import relaxation as steps
from cpviz.trace import codes
from cpviz.trace.records import events, rows
from cpviz.trace.records.notes import MILLION
from tests.replay.meaning.claims.details import detail
from tests.replay.meaning.claims.scene import claim

# The trace has six decimal places.
ROUNDING = 1e-6


def sign(scene):
    return 1 if scene.oracle.model.objective.maximize else -1


def check_bounds(scene, bound, domains):
    if scene.oracle.model.objective:
        reached = map(scene.oracle.objective, scene.oracle.within(domains))
        assert all(sign(scene) * (bound - value) >= -ROUNDING for value in reached)


def found(scene, until):
    return list(scene.trace.events.within(0, until, events.SolutionFound))


def open_nodes(scene):
    """Each that has stayed open and has not been taken up, with what its relaxation reaches."""
    log, waiting = scene.trace.events, {}
    for event in log.within(0, scene.position, events.Branch, events.Resume):
        if isinstance(event, events.Resume):
            del waiting[event.node]
        else:
            step = type(scene)(scene.replay, scene.oracle, event.position).step
            waiting[step.node] = step.proved.bound if step.proved else step.optimum.objective
    return waiting


def check_relaxation(scene, step):
    assert step.node == scene.state.node
    if step.proved:
        check_bounds(scene, step.proved.bound, scene.decided(step.node))
    elif step.optimum and not getattr(step, "is_in_doubt", False):
        check_bounds(scene, step.optimum.objective, scene.decided(step.node))


@claim(steps.RelaxationSolved)
def _solved(scene, step):
    check_relaxation(scene, step)
    if step.is_in_doubt:
        return
    model, point = scene.oracle.model, step.optimum.values
    assert all(d.min <= v <= d.max for v, d in zip(point, scene.decided(step.node), strict=False))
    for row in linear.rows(model):
        total = row.constant + sum(weight * point[x] for x, weight in row.weights.items())
        error = ROUNDING * (1 + sum(map(abs, row.weights.values())))
        assert (abs(total) if row.is_equality else total) <= error
    if model.objective:
        reached = scene.oracle.objective(point)
        assert step.optimum.objective == pytest.approx(reached, abs=1e-3, rel=1e-5)


@claim(steps.RelaxationInDoubt)
def _in_doubt(scene, step):
    check_relaxation(scene, step)


@claim(steps.NodeStaysOpen)
def _stays_open(scene, step):
    check_relaxation(scene, step)
    nodes = scene.trace.nodes
    children = [nodes.decision(n) for n in range(len(nodes)) if nodes.parent[n] == step.node]
    assert all(x == step.variable for x, _, _ in children)
    if not step.proved:
        value, x = step.optimum.values[step.variable], step.variable
        assert value != round(value) or round(value) not in scene.after[x]
        halves = [(x, codes.AT_MOST, step.cut), (x, codes.AT_LEAST, step.cut + 1)]
        assert step.cut == floor(value) and children == halves[: len(children)]


@claim(steps.RelaxationInfeasible)
def _infeasible(scene, step):
    assert step.optimum is None
    assert not scene.oracle.within(scene.decided(step.node))


@claim(steps.NodeBounded, steps.OpenNodeBounded)
def _bounded(scene, step):
    assert step.incumbent == found(scene, scene.position)[-1].objective
    assert not scene.oracle.within(scene.decided(step.node), step.incumbent + sign(scene))


@claim(steps.OptimumValue)
def _value(scene, step):
    assert step.optimum.values[step.variable] == pytest.approx(step.value, abs=10 * ROUNDING)
    assert list(scene.after[step.variable]) == [step.value]


@claim(steps.IntegralOptimum)
def _integral(scene, step):
    model, values = scene.oracle.model, [domain.min for domain in scene.after]
    assert list(step.values) == values[: len(model.own_variables)]
    assert step.optimum.values == pytest.approx(values[: len(model.variables)], abs=10 * ROUNDING)
    assert all(constraint.condition.value(values) for constraint in model.constraints)
    if model.objective:
        assert step.objective == scene.oracle.objective(values)
        check_bounds(scene, step.objective, scene.decided(step.node))
        earlier = found(scene, scene.position)
        assert all(sign(scene) * (step.objective - each.objective) > 0 for each in earlier)


@claim(steps.OpenNodesChange)
def _open_nodes_change(scene, step):
    assert (step.waiting in scene.state.rows(rows.OpenNode)) == step.joins
    assert step.waiting in open_nodes(scene)


@detail(rows.OpenNode)
def _open_node(scene, row):
    assert scene.state.row(rows.OpenNode, scene.step.waiting) == row
    check_bounds(scene, row.objective_millionths / MILLION, scene.decided(scene.step.waiting))


@claim(steps.OpenNodeTaken)
def _taken(scene, step):
    check_relaxation(scene, step)
    waiting, depths = open_nodes(scene), scene.trace.nodes.depth
    assert step.open_nodes == len(waiting)
    if step.order == "best":
        assert all(sign(scene) * (waiting[step.node] - b) >= -ROUNDING for b in waiting.values())
    elif step.order == "depth":
        assert depths[step.node] == max(depths[node] for node in waiting)
    else:
        assert step.node == min(waiting)


@claim(steps.OverallBound)
def _overall(scene, step):
    check_bounds(scene, step.limit, scene.declared)
    waiting = open_nodes(scene)
    assert (step.best_open is None) == (not waiting)
    if step.best_open:
        node, reach = step.best_open
        assert reach == waiting[node] == max(waiting.values(), key=lambda b: sign(scene) * b)
    else:
        assert step.limit == step.incumbent == found(scene, scene.position)[-1].objective
