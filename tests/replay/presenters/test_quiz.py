from itertools import pairwise

import pytest

from cpviz.replay.navigation.steps import stops
from cpviz.replay.presenters import questions


def asked(replay, unit):
    positions = [0, *stops(replay.trace, unit, 1, len(replay.trace.events) - 1)]
    return [q for a, b in pairwise(positions) for q in questions(replay.at(a), replay.at(b))]


def test_the_answers_on_four_queens(replay_of):
    answers = [question.answer for question in asked(replay_of("queens", {"n": 4}), "node")]
    assert answers == [
        *("It branches", "It tries q[0] = 0", "It branches", "It tries q[1] = 2", "It fails"),
        *("It tries q[1] ≠ 2", "It fails", "q[0] = 0", "It tries q[0] ≠ 0", "It branches"),
        *("It tries q[0] = 1", "It is a solution"),
    ]


def test_a_call_and_a_jump(replay_of):
    first, second, *_ = asked(replay_of("three-tasks"), "call")
    assert (first.answer, second.answer) == ("It narrows C", "4..6")
    jump = next(
        q for q in asked(replay_of("thrashing", search="bj"), "node") if "go back" in q.prompt
    )
    assert jump.answer == "To A = 1"
    assert {"To D = 1", "To B = 1"} < set(jump.choices)


@pytest.mark.parametrize("unit", ["call", "node"])
@pytest.mark.parametrize("search", ["dfs", "fc", "cbj", "dbt", "lds"])
def test_the_answer_is_offered_once_and_in_no_fixed_place(replay_of, search, unit):
    found = asked(
        replay_of("queens", {"n": 5}, search=search, node_limit=30, all_solutions=True), unit
    )
    assert all(q.choices.count(q.answer) == 1 < len(q.choices) <= 4 for q in found)
    assert len({q.choices.index(q.answer) for q in found}) > 1


def test_a_revision_is_asked_about_and_a_relaxed_node_stays_open(replay_of):
    first = next(q for q in asked(replay_of("ordered", search="ac3"), "node") if "→" in q.prompt)
    assert (first.prompt, first.answer) == ("A → B is revised. What is left of A?", "3..4")
    answers = {q.answer for q in asked(replay_of("production", search="lp-bnb"), "node")}
    assert "It stays open" in answers
    assert "It branches" not in answers


@pytest.mark.parametrize("search", ["ac3", "ac4"])
def test_a_revision_that_empties_a_domain_can_be_asked_about(replay_of, search):
    assert asked(replay_of("cycle", search=search), "node")
