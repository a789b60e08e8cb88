import re

import cpviz as cp
from cpviz.replay.navigation.steps import UNITS
from cpviz.replay.presenters import caption


def stops(replay, unit):
    position = 0
    while (position := UNITS[unit].step(replay.trace, position, True)) is not None:
        yield position


def captions(replay, unit):
    return [caption(replay.at(position)) for position in stops(replay, unit)]


def test_three_tasks_says_why_c_is_pushed(replay_of):
    replay = replay_of("three-tasks")
    state = replay.at(next(stops(replay, "call")))
    assert caption(state) == (
        "Time-tabling finds that A and B use 3 of 4 on [2, 4), wherever they start; "
        "C needs 2, so it cannot start before 4."
    )
    assert (state.before_step[2].min, state.domains[2].min) == (1, 4)


def test_every_failure_names_its_constraint_and_variable(replay_of):
    for method in ("dfs", "fc", "bt", "mac"):
        said = captions(replay_of("queens", {"n": 6}, search=method), "failure")
        assert said
        assert all(re.search(r"fails: “no attack\(\d, \d\)” .*q\[\d\]", text) for text in said)


def test_a_backjump_names_both_ends(replay_of):
    said = captions(replay_of("thrashing", {"size": 2}, search="bj"), "node")
    assert (
        "Dead end. No value is left for E. The earliest clash of each value is with A, "
        "so the search jumps back to A = 1, over B, C and D, which spares 3 tries "
        "and their subtrees." in said
    )


def test_a_failure_on_the_bound_is_told_apart(replay_of):
    said = captions(replay_of("knapsack", search="bt"), "failure")
    assert any("fails: “weight” does not hold" in text for text in said)
    assert any(re.search(r"on the bound: value must be at least \d+, and here", t) for t in said)


def test_a_root_that_fails_can_be_stepped_call_by_call(replay_of):
    m = cp.Model()
    x, y, z = (m.int_var(name, [1, 2, 3]) for name in "xyz")
    for constraint in (x < y, y < z, z < x):
        m.add(constraint)
    assert captions(replay_of(m), "call") == [
        "“x < y” narrows x from 1..3 to 1..2 and y from 1..3 to 2..3.",
        "“y < z” narrows y from 2..3 to 2 and z from 1..3 to 3. It now always holds.",
        "“z < x” leaves no value for x, which was within 1..2, given z = 3.",
        "The root fails: “z < x” leaves no value for x, which was within 1..2, given z = 3.",
        "The search is complete, and proves that there is no solution.",
    ]


def test_a_call_that_prunes_nothing_is_shown(replay_of):
    m = cp.Model()
    m.add(m.int_var("x", [0, 4]) + m.int_var("y", [0, 4]) == m.int_var("z", [0, 3, 8]))
    assert captions(replay_of(m), "call")[0] == "“x + y = z” finds nothing to remove."


def test_labels_stand_for_values(replay_of):
    assert (
        "“Norland ≠ Westmark” narrows Westmark from {red, green, blue} to {green, blue}, "
        "given Norland = red." in captions(replay_of("map-colouring"), "call")
    )


def test_each_unit_steps_back_through_the_same_stops(replay_of):
    replay = replay_of("queens", {"n": 4}, search="lds", all_solutions=True)
    replay.trace.bookmarks |= {3: "", 40: "", 90: ""}
    for name, unit in UNITS.items():
        forwards = list(stops(replay, name))
        assert len(forwards) > 1
        assert [unit.step(replay.trace, stop, False) for stop in forwards[1:]] == forwards[:-1]


def test_a_rejected_swap_names_both_variables(replay_of):
    said = captions(replay_of("qap", search="annealing", node_limit=40), "node")
    rejected = [sentence.split(". ")[0] for sentence in said if "unlucky" in sentence]
    assert {sentence.count(" = ") for sentence in rejected} == {2}
