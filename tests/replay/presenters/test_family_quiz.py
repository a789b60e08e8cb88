"""The questions of the families other than tree search, with answers worked out by hand."""

from tests.replay.meaning.runs import STREAM, open_stream
from tests.replay.presenters.test_quiz import asked


def answers(replay):
    return [(question.prompt, question.answer) for question in asked(replay, "node")]


def test_a_revision_that_empties_a_domain_leaves_nothing(replay_of):
    replay = replay_of("same-pair", search="ac3", same_pair="together")
    assert answers(replay) == [("x → y is looked at. What is left of x?", "nothing")]


def test_a_probe_and_a_pair(replay_of):
    assert answers(replay_of("ordered", search="sac"))[1:4] == [
        ("A = 3 is probed. Does it stay?", "Yes"),
        ("A = 4 is probed. Does it stay?", "Yes"),
        ("A = 5 is probed. Does it stay?", "No"),
    ]
    first, *_ = asked(replay_of("triangle"), "node")
    assert first.prompt == "Which value of x3 goes with both of (x1 = 1, x2 = 2)?"
    assert (first.answer, sorted(first.choices)) == ("none", ["1", "2", "none"])


def test_a_move_is_asked_for_by_its_cost_unless_chance_decides(replay_of):
    assert [answer for _, answer in answers(replay_of("stuck"))] == [
        f"Violation {cost}" for cost in (5, 3, 2, 2)
    ]
    assert not answers(replay_of("stuck", search="annealing", node_limit=20))


def test_the_nodes_of_lp_branch_and_bound(replay_of):
    assert answers(replay_of("production")) == [
        ("What becomes of the root?", "It stays open"),
        ("What becomes of tables ≤ 3?", "It stays open"),
        ("What becomes of tables ≥ 4?", "It stays open"),
        ("Which open node is next?", "tables ≤ 3"),
        ("What becomes of chairs ≤ 4?", "It is a solution"),
        ("What becomes of chairs ≥ 5?", "It cannot beat the incumbent"),
        ("What becomes of tables ≥ 4?", "It is closed"),
    ]


def test_a_stream_and_a_bare_tree(replay_of, tmp_path):
    outcomes = [answer for _, answer in answers(open_stream(STREAM, tmp_path / "run"))]
    assert outcomes == ["It branches", "It branches", "It fails", "It is a solution", "It fails"]
    bare = answers(replay_of("queens", {"n": 4}, detail="nodes"))
    assert bare[2] == ("What becomes of q[1] = 2?", "It fails")
