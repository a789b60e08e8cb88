"""The quiz's answers against a naive search, the definitions and brute force."""

import re
from itertools import pairwise

import pytest

from cpviz.model.domain import Domain
from cpviz.replay.navigation.steps import stops
from cpviz.replay.presenters import caption, questions
from cpviz.trace import codes
from tests import random_models
from tests.naive_search import SIGNS, NaiveSearch, NoValueLeft, Visit, scope, supported
from tests.support import brute_force, seeds, small_example

OUTCOMES = {"branches": "It branches", "fails": "It fails", "solution": "It is a solution"}


def walk(replay, unit="node"):
    positions = [0, *stops(replay.trace, unit, 1, len(replay.trace.events) - 1)]
    for now, then in pairwise(map(replay.at, positions)):
        for question in questions(now, then):
            yield now, then, question


def path_of(state, node=None):
    nodes = state.trace.nodes
    decisions = map(nodes.decision, nodes.path_to(state.node if node is None else node)[1:])
    return tuple((x, codes.RELATIONS[relation], value) for x, relation, value in decisions)


def network(seed):
    return random_models.binary_network(seed, variables=5, density=0.75)


@pytest.mark.parametrize("search", ["bt", "bj", "gbj", "cbj", "fc"])
def test_every_answer_is_that_of_the_textbook_search(replay_of, search):
    kinds = set()
    for seed in seeds(3, f"quiz {search}"):
        model = network(seed)
        naive = NaiveSearch(model, "forward" if search == "fc" else "none", search=search)
        steps = list(naive.steps())
        visits = {step.path: step for step in steps if isinstance(step, Visit)}
        dead_ends = {step.path: step for step in steps if isinstance(step, NoValueLeft)}
        for now, then, question in walk(replay_of(model, search=search, node_limit=40)):
            kinds.add(
                kind := question.prompt.split()[-1] if "becomes" not in question.prompt else ""
            )
            path = path_of(then)
            if kind == "next?":
                if now.failure:
                    following = steps[steps.index(visits[path_of(now)]) + 1]
                else:
                    following = visits[path]
                expected = "It reaches a dead end"
                if isinstance(following, Visit):
                    expected = f"It tries {naive.text(following.path[-1])}"
            elif kind == "back?":
                depth = dead_ends[path].back_to
                expected = (
                    f"To {naive.text(path[depth - 1])}" if depth else "Nowhere: this tree is done"
                )
            elif kind == "try?":
                alternatives = naive.alternatives(visits[path])
                expected = "No" if path_of(now)[len(path)] == alternatives[-1] else "Yes"
            else:
                expected = OUTCOMES[visits[path].outcome]
            assert question.answer == expected, question
    assert kinds == {"", "next?", "back?", "try?"}


def test_a_binary_search_backtracks_to_its_latest_left_branch(replay_of):
    replay = replay_of("queens", {"n": 6}, all_solutions=True)
    found = [(now, q) for now, _, q in walk(replay) if "alternative left" in q.prompt]
    assert len(found) > 3
    for now, question in found:
        x, _, value = [decision for decision in path_of(now) if decision[1] == "="][-1]
        assert question.answer == f"q[{x}] = {value}"


@pytest.mark.parametrize("search", ["lds", "ilds", "dds"])
def test_discrepancies_and_what_an_iteration_tries(replay_of, search):
    model, answers = network(1), set()
    naive = NaiveSearch(model, "forward")
    options = {"propagation": "forward", "branching": "enumerate", "all_solutions": True}
    for _, then, question in walk(replay_of(model, search=search, node_limit=50, **options)):
        nodes, path = then.trace.nodes, path_of(then)
        if "a discrepancy" in question.prompt:
            is_so = path[-1] != naive.alternatives(naive.visit(path[:-1])[0])[0]
        elif found := re.fullmatch(
            r"Does this iteration try x\[(\d)\] = (\d) here\?", question.prompt
        ):
            k = int((nodes.parent[: then.node + 1] == codes.NONE).sum()) - 1
            above = path[:-1] if then.position == nodes.last_event[then.node] else path
            asked = (*above, (int(found[1]), "=", int(found[2])))
            is_so = asked in {visit.path for visit in naive.iteration(search, k)}
        else:
            continue
        assert question.answer == ("Yes" if is_so else "No"), question
        answers.add((question.prompt[:2], is_so))
    assert len(answers) == 4


@pytest.mark.parametrize("search", ["dfs", "fc"])
def test_a_failure_needs_the_bound_if_a_solution_lies_below(replay_of, search):
    answers = set()
    models = [random_models.model(seed, optimise=True) for seed in range(12)]
    for model in [small_example("knapsack"), *models]:
        goal, solutions, best = model.objective, brute_force(model), None
        for _, then, question in walk(replay_of(model, search=search, node_limit=40)):
            if "becomes" not in question.prompt or not all(
                x < len(model.variables) for x, *_ in path_of(then)
            ):
                continue
            below = [s for s in solutions if all(SIGNS[r](s[x], v) for x, r, v in path_of(then))]
            values = [goal.expression.value(s) * (1 if goal.maximize else -1) for s in below]
            assert ("bound" in question.prompt) == (best is not None)
            if best is not None:
                wanted = f"at least {best + 1}" if goal.maximize else f"at most {-best - 1}"
                assert f"must be {wanted}." in question.prompt
            if question.answer == "It is a solution":
                # Propagation of the bound has excluded the others.
                (best,) = [value for value in values if best is None or value > best]
            elif question.answer == "It fails on the bound":
                assert all(value <= best for value in values)
            elif question.answer.startswith("It fails"):
                assert not below
            answers.add(question.answer)
    assert {"It fails on the bound", "It fails without the bound's help"} < answers


def test_calls_and_checks_do_what_their_constraints_say(replay_of):
    kinds = set()
    for search in ("mac", "bt"):
        model = network(2)
        for now, then, question in walk(replay_of(model, search=search, node_limit=20), "call"):
            if question.prompt.startswith("Does"):
                values = {
                    int(x): int(v) for x, v in re.findall(r"x\[(\d)\] = (\d)", question.prompt)
                }
                condition = model.constraints[then.constraint].condition
                holds = condition.value([values.get(x) for x in range(5)])
                assert question.answer == ("Yes" if holds else "No")
            elif " runs." in question.prompt:
                condition = model.constraints[then.constraint].condition
                before = [list(domain) for domain in now.domains]
                left = {x: supported(condition, before, x) for x in sorted(scope(condition))}
                narrowed = " and ".join(f"x[{x}]" for x in left if left[x] != before[x])
                expected = f"It narrows {narrowed}" if narrowed else "It removes nothing"
                assert question.answer == (expected if all(left.values()) else "It fails")
            elif found := re.fullmatch(r"What is left of x\[(\d)\]\?", question.prompt):
                assert question.answer == then.names.domain(
                    int(found[1]), Domain.of(left[int(found[1])])
                )
            else:
                # A failure that the caption has told is not asked about.
                assert not ("becomes" in question.prompt and "does not hold" in caption(now))
                continue
            kinds.add("call" if " runs." in question.prompt else question.prompt[:4])
    assert kinds == {"Does", "call", "What"}


@pytest.mark.parametrize("name", ["knapsack", "magic-series", "jobshop", "clauses", "golomb"])
def test_no_truth_is_a_number_and_no_helper_is_named(replay_of, name):
    replay = replay_of(small_example(name), node_limit=8)
    variables = replay.trace.header.variables
    truths = [x.name for n, x in enumerate(variables) if replay.names.is_truth(n)]
    helpers = [x.name for n, x in enumerate(variables) if not replay.names.is_shown(n)]
    found = [question for unit in ("node", "call") for _, _, question in walk(replay, unit)]
    assert found
    for question in found:
        choices = " | ".join(question.choices)
        assert not any(re.search(rf"{re.escape(x)} [=≠] [01]\b", choices) for x in truths)
        # A decision on the model's own variable can read just as a helper's name: s[0] = 0.
        others = " | ".join(re.sub(r"^(It tries )?s\[\d\] = \d$", "", c) for c in question.choices)
        assert not any(helper in others for helper in helpers)
        if any(question.prompt.endswith(f"left of {x}?") for x in truths):
            assert not re.search(r"\d", choices)
