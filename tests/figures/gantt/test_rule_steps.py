"""Stepping through a rule for a machine: the caption, the chart and the Theta tree agree."""

import random
from itertools import pairwise

import numpy as np
import pytest

import cpviz as cp
from cpviz.figures.core.shapes import Text
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.meaning.theta import ThetaCallEnds, ThetaTreeChanges
from cpviz.replay.presenters import caption, step_of
from cpviz.replay.presenters.common.theta import push_stops, tree_behind_push
from cpviz.replay.propagation.theta import critical_set, white_leaves
from cpviz.trace.event_log import Chunk
from cpviz.trace.records.events import Narrowing
from cpviz.trace.records.notes import EdgeAfter, EdgeBefore, SetRule
from tests.figures.drawn import calls, words_in
from tests.replay.meaning.test_claims import walk
from tests.support import seeds

RULES = ["overload", "detectable", "not-first-last", "edge-finding"]


def random_machine(seed, rule):
    chance, m = random.Random(seed), cp.Model()
    lows = [chance.randrange(8) for _ in range(4)]
    starts = [
        m.int_var(x, range(a, a + chance.randint(2, 8))) for x, a in zip("ABCD", lows, strict=True)
    ]
    m.add(cp.disjunctive(starts, [chance.randint(1, 4) for _ in starts], rules=[rule]))
    return m


def pushes(states):
    return [s for s in states if isinstance(s.event, Narrowing) and step_of(s).rules]


@pytest.mark.parametrize("rule", RULES)
def test_each_reason_for_a_change_to_a_tree_is_true(rule, tmp_path):
    for seed in seeds(6, rule):
        walk(random_machine(seed, rule), tmp_path / "run", detail="fine", node_limit=4)


@pytest.mark.parametrize("name", ["detectable", "not-last", "edge-finding"])
def test_no_window_changes_under_a_caption_that_does_not_say_so(name, replay_of):
    for before, state in pairwise(calls(replay_of(name))):
        if isinstance(step_of(state), ThetaTreeChanges | ThetaCallEnds):
            assert state.domains == before.domains


@pytest.mark.parametrize("rule", RULES[1:])
def test_the_tree_at_a_push_gives_its_numbers(rule, replay_of):
    runs = (replay_of(random_machine(seed, rule), detail="fine") for seed in range(12))
    states = [state for replay in runs for state in pushes(calls(replay))]
    assert states
    for state in states:
        (push,), tree = step_of(state).rules, tree_behind_push(state)
        assert isinstance(push, SetRule)
        packed = critical_set(white_leaves(tree.leaves))
        if isinstance(push, EdgeAfter | EdgeBefore):
            duration = state.names.task_times.duration(push.task)
            assert push.bound == (-packed.end - duration if tree.is_mirrored else packed.end)
        else:
            assert packed.end == (-push.task_set.begin if tree.is_mirrored else push.task_set.end)


@pytest.mark.parametrize(
    ("name", "said", "shown"),
    [
        ("detectable", "C cannot start before 21", {"Σ 21", "ect 21", "A: white", "C: outside"}),
        ("not-last", "must start by 15", {"Σ 21", "ect 21", "B: white", "C: outside"}),
        ("edge-finding", "cannot start before 8", {"Σ 7 (12)", "ect 8 (13)", "C: grey"}),
    ],
)
def test_a_push_is_a_stop_with_its_argument_and_its_tree(name, said, shown, replay_of):
    state = pushes(calls(replay_of(name)))[0]
    assert said in caption(state)
    assert shown <= set(words_in("theta", state))


def test_a_push_is_a_stop_also_where_a_block_begins_after_its_note(replay_of):
    replay = replay_of("detectable")
    first, whole = pushes(calls(replay))[0].position, replay.trace.events.chunk(0)
    columns = [column[first : first + 1] for column in (whole.kind, whole.a, whole.b, whole.c)]
    chunk = Chunk(first, [*columns, np.zeros(0, int)], replay.trace.strings)
    assert push_stops(replay.trace, chunk).tolist() == [True]


def test_the_panel_defines_only_what_it_shows(replay_of):
    def key(state):
        return " ".join(words_in("theta", state))

    plain, grey = key(calls(replay_of("overload"))[0]), key(calls(replay_of("edge-finding"))[4])
    assert all(
        word in plain for word in ("in the set Θ", "Dashed: outside Θ", "est: earliest start")
    )
    assert not any(word in plain for word in ("grey", "Grey", "brackets", "lct"))
    assert all(word in grey for word in ("Grey: tested", "In brackets"))


def test_work_that_does_not_fit_sticks_out_and_is_labelled_as_a_test(replay_of):
    for state in calls(replay_of("overload"))[2:5]:
        shown = words_in("gantt", state)
        assert {"12", "0 + 12 = 12 > 11", "if run back to back"} <= set(shown)


def test_tasks_that_are_run_back_to_back_keep_to_their_windows(replay_of):
    state = calls(replay_of("not-last"))[2]
    assert "A, B and C need 23 from 0 on" in caption(state)
    figure = draw_view("gantt", state, ViewOptions())
    names = [s for s in figure.shapes if isinstance(s, Text) and s.text in "ABC"]
    # C is due first, but cannot start at 0.
    assert [s.text for s in sorted(names[-3:], key=lambda s: s.x)] == ["A", "B", "C"]
