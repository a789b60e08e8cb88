import json

import pytest


def test_with_no_question_it_gives_the_conflict_or_the_first_failure(cpviz):
    assert "\n  line 17: m.add(y < z)\n" in cpviz("why cycle")[1]
    answer = json.loads(cpviz("why queens -D n=6 --json")[1])
    assert [d["label"] for d in answer["decisions"]] == ["q[0] = 0", "q[1] = 2", "q[2] = 4"]


def test_a_constraint_is_switched_off(cpviz):
    assert json.loads(cpviz("solve cycle --without 'z < x' --json")[1])["status"] == "sat"
    assert json.loads(cpviz("why cycle --without 'z < x' --core --json")[1]) == {"core": []}


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ("--node 1 --value q[1]=1 -o chain.svg", "by “no attack(0, 1)”, because q[0] = 0"),
        ("--solution @mine.txt", "The search finds it"),
        ("--effort --node 1", "no attack(2, 3)"),
        ("--difference 1 4", "only node 4"),
        ("--find failure", "q[1] ≠ 2 fails"),
    ],
)
def test_each_question_as_text_and_as_json(cpviz, tmp_path, question, words):
    (tmp_path / "mine.txt").write_text("q = [1, 3, 0, 2];", encoding="utf-16")
    cpviz("solve queens -D n=4 --trace q.cpviz")
    assert words in cpviz(f"why q.cpviz {question}")[1]
    assert json.loads(cpviz(f"why queens -D n=4 {question} --json")[1])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("why queens --node 1", "has not failed"),
        ("why queens --node 0 --value q[0]=1", "still has the value 1"),
        ("why queens --core --effort", "one question"),
        ("why queens --core --at 3", "--at cannot be used"),
        ("why leaves", "No node of this run fails"),
        ("why cycle --without nothing", "has no constraint"),
        ("check queens", "no propagator of your own"),
    ],
)
def test_a_question_with_no_answer_is_refused(cpviz, line, message):
    status, _, error = cpviz(line)
    assert (status, message in error) == (2, True)
