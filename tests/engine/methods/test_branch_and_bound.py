"""Branch and bound goes by its name, and its pseudo-code says what it does."""

import pytest

from cpviz.replay.presenters import lit_line
from cpviz.trace.header import Header
from cpviz.trace.records.events import NewBound, SolutionFound
from tests.support import SEARCHES


@pytest.mark.parametrize(
    ("name", "options", "title", "short"),
    [
        ("knapsack", {}, "Branch and bound", "branch and bound"),
        (
            "knapsack",
            {"search": "fc"},
            "Forward checking + branch and bound",
            "fc + branch and bound",
        ),
        (
            "cycle",
            {"search": "max-csp"},
            "Max-CSP + branch and bound",
            "max-csp + branch and bound",
        ),
        ("knapsack", {"optimize": "lower"}, "Depth-first search", "dfs"),
        ("knapsack", {"search": "lns"}, "Large neighbourhood search", "lns"),
        ("knapsack", {"search": "lp-bnb"}, "LP branch and bound", "lp-bnb"),
        ("cycle", {}, "Depth-first search", "dfs"),
    ],
)
def test_the_title(name, options, title, short, replay_of):
    method = replay_of(name, node_limit=5, **options).trace.header.method
    assert (method.title, method.short_title) == (title, short)


def test_the_summary_names_it(cpviz):
    assert cpviz("solve knapsack")[1].startswith("knapsack, by Branch and bound,")


def test_a_header_of_the_first_release_gets_the_name_and_the_lines(replay_of):
    header = replay_of("knapsack").trace.header
    plain = replay_of("cycle").trace.header.to_json()
    old = header.to_json() | {key: plain[key] for key in ("method_title", "pseudo_code")}
    del old["traits"]
    read = Header.from_json(old)
    assert (read.method, read.pseudo_code) == (header.method, header.pseudo_code)
    assert "incumbent" not in str(plain["pseudo_code"])


@pytest.mark.parametrize(
    "options",
    [
        *({"search": name} for name in SEARCHES),
        *({"optimize": mode} for mode in ("restart", "lower", "dichotomic")),
    ],
    ids=str,
)
def test_a_solution_and_a_new_bound_light_their_own_lines(options, replay_of):
    replay = replay_of("knapsack", **options)
    code, landmarks = replay.trace.header.pseudo_code, replay.trace.landmarks
    for kind, words in ((SolutionFound, "keep as incumbent"), (NewBound, "impose the bound")):
        first = int(landmarks.event[landmarks.rows(kind)[0]])
        assert words in code[lit_line(replay.at(first))].text
    ends_the_tree = any(line.text.endswith("incumbent; stop") for line in code)
    assert ends_the_tree == ("optimize" in options)
