"""A dead end and a backtrack each light a line that says so."""

import pytest

from cpviz.replay.meaning.backtracking import Backtrack, DeadEnd
from cpviz.replay.presenters import lit_line, step_of


@pytest.mark.parametrize(
    ("method", "at_a_dead_end", "at_a_backtrack"),
    [
        ("bt", "a dead end", "backtrack"),
        ("fc", "a dead end", "backtrack"),
        ("lds", "a dead end", "backtrack"),
        ("bj", "at a dead end", "undo x = v"),
        ("cbj", "jump to the latest", "undo x = v"),
    ],
)
def test_the_lines_of_turning_back(method, at_a_dead_end, at_a_backtrack, replay_of):
    replay = replay_of("queens", {"n": 4}, search=method, branching="enumerate", all_solutions=True)
    code, seen = replay.trace.header.pseudo_code, set()
    for state in map(replay.at, range(len(replay.trace.events))):
        for kind, words in ((DeadEnd, at_a_dead_end), (Backtrack, at_a_backtrack)):
            if isinstance(step_of(state), kind):
                assert words in code[lit_line(state)].text
                seen.add(kind)
    assert seen == {DeadEnd, Backtrack}


def test_binary_branching_has_no_line_for_a_dead_end(replay_of):
    code = replay_of("queens", {"n": 4}).trace.header.pseudo_code
    assert code[-1].text.strip() == "backtrack: restore the state"
