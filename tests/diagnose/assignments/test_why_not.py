import random
from itertools import product

import pytest

import cpviz as cp
from cpviz.diagnose.assignments.reading import read_assignment
from cpviz.diagnose.assignments.why_not import why_not
from tests import random_models as rm
from tests.support import brute_force, example


def typed(model, row):
    return ", ".join(f"{x.name} = {v}" for x, v in zip(model.variables, row, strict=False))


@pytest.mark.parametrize(
    "text",
    [
        "q[0]=1, q[1] = 3; q[3]==2",
        "% a solution\nq = [1, 3, _, 2];\n----------\n",
        '{"q[0]": 1, "q[1]": 3, "q[3]": 2}',
        "{'q': [1, 3, null, 2]}",
        "  q[0] = 1\r\n  q[1] = 3\r\n  q[3] = 2\r\n",
        "q = [| 1, 3 | _, 2 |]",
    ],
)
def test_ways_to_write_an_assignment(text):
    assert read_assignment(text, example("queens", n=4)) == {0: 1, 1: 3, 3: 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("q = [1, 3]", "4 values, not 2"),
        ("q = [1, 3, 0, 2, 1]", "after 4 values"),
        ("q[0] = 1\nq[9] = 2", "Line 2: Expected a variable"),
        ("q[0] = 1.5", "a value of q[0]"),
        ("q[0] = 1, q[0] = 2", "two values"),
    ],
)
def test_a_mistake_is_named(text, message):
    with pytest.raises(cp.InputError) as error:
        read_assignment(text, example("queens", n=4))
    assert message in str(error.value)


def test_each_violated_constraint_is_named_with_its_values(replay_of):
    replay = replay_of("queens", {"n": 4})
    verdict = why_not(replay, replay.model, "q = [1, 3, 2, 2]")
    assert [v["constraint"] for v in verdict.violations] == ["no attack(1, 2)", "no attack(2, 3)"]
    assert "needs q[2] ≠ q[3], but q[2] = 2 and q[3] = 2" in verdict.violations[1]["text"]


@pytest.mark.parametrize("search", ["dfs", "fc", "cbj", "ilds", "dbt"])
def test_the_fate_of_an_assignment_agrees_with_brute_force(replay_of, search):
    fates = set()
    for seed in range(25):
        model = rm.model(seed)
        replay, solutions = replay_of(model, search=search, all_solutions=True), brute_force(model)
        rows = list(product(*(x.domain for x in model.variables)))
        for row in random.Random(seed).sample(rows, min(3, len(rows))):
            for part in (row, row[:1]):
                verdict = why_not(replay, model, typed(model, part))
                fates.add(verdict.fate)
                assert (verdict.fate == "found") == any(s[: len(part)] == part for s in solutions)
                assert (verdict.fate == "violates") >= (part == row and row not in solutions)
    assert {"found", "lost", "violates"} <= fates


def test_a_poor_solution_is_lost_to_the_bound_at_the_very_event(replay_of):
    model = example("knapsack")
    replay = replay_of(model)
    found = {tuple(s.values()) for s in cp.solve(model).solutions}
    for row in set(brute_force(model)) - found:
        verdict = why_not(replay, model, typed(model, row))
        assert (verdict.fate, "by then that must be at least" in verdict.answer) == ("lost", True)
        assert all(v in d for v, d in zip(row, replay.at(verdict.event - 1).domains, strict=False))


def test_a_wrong_propagator_is_named(replay_of):
    model = example("own-propagator")
    verdict = why_not(replay_of(model), model, "mix = 1, bake = 3, cool = 5")
    assert verdict.answer.endswith("“bake before cool” is wrong to lose it.")
