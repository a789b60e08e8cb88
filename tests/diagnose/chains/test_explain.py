import operator
from itertools import product

import numpy as np
import pytest

import cpviz as cp
from cpviz.diagnose.chains import explain
from cpviz.diagnose.chains.explain import why_failed, why_gone
from cpviz.replay.presenters import step_of
from cpviz.runs.sources.loading import load
from cpviz.runs.sources.request import Request
from cpviz.trace import codes
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.notes import ProfileOverload
from tests import random_models as rm
from tests.engine.propagators import random_tasks
from tests.support import INSTANCES, example, needs_instances

TESTS = {
    codes.REMOVE: operator.ne,
    codes.FIX: operator.eq,
    codes.RAISE_MIN: operator.ge,
    codes.LOWER_MAX: operator.le,
}


def is_true(fact, row):
    return fact is not None and TESTS[fact.kind](row[fact.variable], fact.value)


def premises_of(chain, link):
    return [other.fact for other in chain.links if other.event in link.premises]


def implies(replay, model, link, premises):
    """By brute force: whatever satisfies the constraint and the premises has the conclusion."""
    bound, goal = replay.at(link.event).bound, model.objective

    def holds(row):
        if link.cause >= 0:
            return model.constraints[link.cause].condition.value(row)
        if link.cause == codes.BY_BOUND:
            return (operator.ge if goal.maximize else operator.le)(
                goal.expression.value(row), bound
            )
        return True

    rows = product(*(x.domain for x in model.variables))
    return all(
        is_true(link.fact, r) for r in rows if all(is_true(p, r) for p in premises) and holds(r)
    )


def chains(replay, model, most=4):
    nodes = replay.trace.nodes
    for node in [n for n in range(len(nodes)) if nodes.was_tried(n)][-most:]:
        state = replay.at_node(node)
        if state.failure:
            yield why_failed(state, model)
        for x in model.variables:
            for value in list(x.domain.minus(state.domains[x.index]))[:1]:
                yield why_gone(state, model, x.index, value)


@pytest.mark.parametrize("search", ["dfs", "mac", "fc", "bt", "gt", "bm", "cbj", "dbt", "lds"])
def test_every_link_implies_its_conclusion_and_no_doctored_one_passes(replay_of, search):
    links = caught = doctored = 0
    for seed in range(60 if search == "dfs" else 20):
        model = rm.model(seed, optimise=seed % 3 == 0)
        replay = replay_of(model, search=search, all_solutions=True, node_limit=25)
        for chain in chains(replay, model):
            for link in (link for link in chain.links if not link.is_given):
                premises, links = premises_of(chain, link), links + 1
                assert link.is_minimal, (seed, link)
                assert all(event < link.event for event in link.premises)
                assert implies(replay, model, link, premises), (seed, link)
                if premises:
                    doctored += 1
                    caught += not implies(replay, model, link, premises[1:])
    assert links > 20
    assert caught > doctored / 4


@pytest.mark.parametrize("rules", [["pairwise"], None])
def test_a_link_on_optional_tasks_follows_from_the_models_own_variables(replay_of, rules):
    """The window of an undecided task is no premise, so what has narrowed it must be."""
    links = 0
    for seed in range(25):
        model = random_tasks.resource(seed, rules, varying=False)
        orders = {"var_order": "random", "val_order": "random"}
        replay = replay_of(model, all_solutions=True, node_limit=8, **orders)
        for chain in chains(replay, model, most=2):
            for link in (link for link in chain.links if not link.is_given):
                assert link.is_minimal, (seed, link)
                assert implies(replay, model, link, premises_of(chain, link)), (seed, link)
                links += 1
    assert links > 20


def test_no_premise_can_be_dropped(replay_of):
    """These propagators are domain consistent, so brute force says exactly what they need."""
    links = 0
    for seed in range(25):
        model = rm.binary_network(seed, variables=5, density=0.8)
        replay = replay_of(model, all_solutions=True, node_limit=20)
        for chain in chains(replay, model, most=2):
            for link in chain.links:
                premises = premises_of(chain, link)
                for dropped in premises:
                    assert not implies(replay, model, link, [p for p in premises if p != dropped])
                    links += 1
    assert links > 100


def test_the_chain_of_a_cycle_has_all_three_constraints(tmp_path):
    cp.solve(example("cycle"), trace=tmp_path / "t")
    trace = cp.open_trace(tmp_path / "t")
    answer = trace.why(trace.nodes[0].last_event)
    assert [link["by"] for link in answer["links"]] == ["z < x", "y < z", "x < y"]
    assert answer["decisions"] == []


def test_only_the_decisions_that_matter_are_blamed(replay_of):
    replay = replay_of("thrashing", {"size": 3})
    chain = why_failed(replay.at_node(5), replay.model)
    assert [link.claim for link in chain.decisions] == ["A = 1", "E = 1"]


def test_the_example_in_the_docstring_is_what_it_answers(replay_of):
    model = cp.Model("ordered")
    z, y, x = (model.int_var(name, range(1, 6)) for name in "zyx")
    model.add(x < y, name="x < y")
    model.add(y < z, name="y < z")
    replay = replay_of(model)
    chain = why_gone(replay.at_node(1), replay.model, x.index, 2)
    sentences = [f"    {link['text']}\n" for link in chain.to_json()["links"]]
    assert f"\n\n{''.join(sentences)}\n" in explain.__doc__


def test_a_reopened_trace_says_that_it_lacks_the_code(tmp_path):
    model = example("own-propagator", fault="none")
    cp.solve(model, trace=tmp_path / "t")
    trace = cp.open_trace(tmp_path / "t")
    question = trace.nodes[0].last_event, "mix", 2
    coarse, exact = trace.why(*question), trace.why(*question, model=model)
    assert ("is not at hand" in coarse["answer"], coarse["links"][0]["minimal"]) == (True, False)
    assert [link["claim"] for link in exact["links"]] == ["mix ≠ 2", "bake ≤ 3"]


@needs_instances
def test_the_premises_of_an_overload_put_each_of_its_tasks_on_the_stretch(replay_of):
    """Other tasks, pushed about, would often fail the resource too, but in another way."""
    replay = replay_of(load(Request(str(INSTANCES / "rcpsp/j30_1_1.rcp"), is_for_watching=True))[0])
    durations = {t.start.index: t.duration.value([]) for t in replay.schedule.tasks}
    overloads = 0
    for state in map(replay.at_node, range(len(replay.trace.nodes))):
        reason = step_of(state).reason if state.failure else None
        if isinstance(rule := getattr(reason, "rule", None), ProfileOverload):
            chain, overloads = why_failed(state, replay.model), overloads + 1
            facts = premises_of(chain, chain.links[0])
            assert "which is too much" in chain.links[0].argument
            assert {fact.variable for fact in facts} == set(rule.users)
            for x in rule.users:
                starts = replay.model.variables[x].domain
                for fact in (fact for fact in facts if fact.variable == x):
                    starts = fact.narrow(starts)
                assert starts.max <= rule.stretch.begin
                assert starts.min + durations[x] >= rule.stretch.end
    assert overloads


@needs_instances
@pytest.mark.parametrize("options", [{}, {"branching": "binary", "optimize": "bnb"}])
def test_the_deepest_failure_of_ft06_has_minimal_links(replay_of, options):
    replay = replay_of(example(INSTANCES / "jobshop/ft06"), node_limit=300, **options)
    nodes = replay.trace.nodes
    has_failed = nodes.has_status(NodeStatus.FAILURE, NodeStatus.BOUNDED)
    deepest = int(np.where(has_failed, nodes.depth, 0).argmax())
    chain = why_failed(replay.at_node(deepest), replay.model)
    assert len(chain.links) > 2
    assert all(link.is_minimal for link in chain.links)
