"""Two runs in lockstep, against a version that follows the definition with plain lists."""

import random
from itertools import pairwise

import numpy as np
import pytest

from cpviz.replay.compare import matching
from cpviz.replay.compare.lockstep import line_up
from cpviz.replay.compare.matching import finish, match_visits
from cpviz.replay.compare.standing import Lead, standing_at
from cpviz.replay.navigation.steps import stops
from cpviz.replay.state.replay import Replay
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.reader import TraceFile
from tests import random_models
from tests.support import OLD_TRACES, example, record, seeds

PAIRS = [
    ({"search": "bt"}, {"search": "bj"}),
    ({"search": "cbj"}, {"search": "bt"}),
    ({"search": "bt"}, {"search": "fc"}),
    ({"search": "dbt"}, {"search": "gbj"}),
    ({"search": "fc"}, {"search": "fc", "val_order": "max"}),
    ({"search": "fc"}, {"search": "fc", "var_order": "dom"}),
    ({"search": "dfs"}, {"search": "lds"}),
    ({"search": "dds"}, {"search": "ilds"}),
]


def naive_matches(first, second):
    pairs, i, j = [], 0, 0
    while i < len(first) and j < len(second):
        if first[i] == second[j]:
            pairs.append((i, j))
            i, j = i + 1, j + 1
        elif first[i] not in second[j:]:
            i += 1
        elif second[j] not in first[i:]:
            j += 1
        elif first[i:].index(second[j]) <= second[j:].index(first[i]):
            i += 1
        else:
            j += 1
    return pairs


def path(replay, node):
    return tuple(map(replay.trace.nodes.decision, replay.trace.nodes.path_to(node)[1:]))


def visits(replay):
    """For each node that counts: the event that ends it, and its path."""
    nodes = replay.trace.nodes
    counted = (n for n in range(len(nodes)) if nodes.was_tried(n))
    return {
        int(nodes.last_event[n]): path(replay, n)
        for n in counted
        if nodes.status[n] != NodeStatus.KEPT and replay.trace.header.has_tree
    }


def all_stops(replay):
    return [0, *stops(replay.trace, "node", 1, len(replay.trace.events) - 1)]


def naive_steps(replays):
    """The positions at each step, and those of the meetings."""
    ends = [list(visits(replay)) for replay in replays]
    pairs = naive_matches(*(list(visits(replay).values()) for replay in replays))
    meetings = [[ends[0][i], ends[1][j]] for i, j in pairs]
    left, steps = [all_stops(replay)[1:] for replay in replays], [[0, 0]]
    while any(left):
        goal = next((m for m in meetings if m[0] > steps[-1][0]), [None, None])
        movers = [side for side in (0, 1) if left[side] and left[side][0] != goal[side]] or [0, 1]
        steps.append([left[s].pop(0) if s in movers else steps[-1][s] for s in (0, 1)])
    return steps, meetings


def check(replays):
    lockstep = finish(line_up(*(replay.trace for replay in replays)))
    steps, meetings = naive_steps(replays)
    assert [lockstep.positions(step) for step in range(lockstep.last + 1)] == steps
    for side, replay in enumerate(replays):
        own = [step[side] for step in steps]
        assert list(dict.fromkeys(own)) == all_stops(replay) == sorted(set(own))
        assert all(lockstep.step_at(side, stop) == own.index(stop) for stop in set(own))
    visited = [visits(replay) for replay in replays]
    partings = [
        steps.index(meeting)
        for meeting, then in pairwise([[0, 0], *meetings, [10**9, 10**9]])
        if any(meeting[side] < end < then[side] for side in (0, 1) for end in visited[side])
    ]
    for number, (before, step) in enumerate(pairwise(steps), 1):
        states = [replay.at(position) for replay, position in zip(replays, step, strict=True)]
        standing = standing_at(lockstep, number, states)
        assert standing.is_a_meeting == (step in meetings)
        assert lockstep.next_parting(number) == next((p for p in partings if p > number), None)
        goal = next((m for m in meetings if m[0] > step[0]), [10**9, 10**9])
        for side, run in enumerate(standing.runs):
            own, others = visited[side], set(visited[1 - side].values())
            ahead = [p for end, p in own.items() if step[side] < end < goal[side]]
            assert run.has_moved == (before[side] != step[side])
            assert run.nodes == sum(end <= step[side] for end in own)
            assert (run.ahead, run.ahead_alone) == (len(ahead), sum(p not in others for p in ahead))
            assert run.ends_its_own_node == (step[side] in own and own[step[side]] not in others)
            check_lead(run, states[1 - side], [p for end, p in own.items() if end <= step[side]])
        assert standing.sentence(["P", "Q"]).endswith(".")
    for replay, run in zip(replays, standing.runs, strict=True):
        assert run.nodes == (
            replay.trace.summary.stats.nodes if replay.trace.header.has_tree else 0
        )


def check_lead(run, other, visited):
    here, there = path(run.state.replay, run.state.node), path(other.replay, other.node)
    assert (run.lead is Lead.HAS_ENDED) == (run.state.position == len(run.state.trace.events) - 1)
    if run.lead is Lead.HAS_FAILED_ABOVE:
        assert run.state.failure
        assert there[: len(here)] == here
    if run.lead is Lead.HAS_LEFT:
        tops = (there[:depth] for depth in range(len(there) + 1))
        is_outside = not run.state.levels
        assert any(top in visited and (is_outside or here[: len(top)] != top) for top in tops)


def test_visits_are_paired_as_the_definition_says():
    rng = random.Random(1)
    for _ in range(300):
        first, second = (rng.choices(range(6), k=rng.randrange(12)) for _ in range(2))
        found = finish(match_visits(np.array(first, np.int64), np.array(second, np.int64)))
        assert list(map(tuple, found.tolist())) == naive_matches(first, second)


@pytest.mark.parametrize("seed", seeds(2 * len(PAIRS), "lockstep"))
def test_random_runs_keep_step(seed, tmp_path):
    model = random_models.binary_network(seed, variables=5, density=0.7)
    both = {"all_solutions": seed // len(PAIRS) % 2 == 0, "node_limit": 50}
    pair = PAIRS[seed % len(PAIRS)]
    check([record(model, tmp_path / f"{n}.cpviz", **own, **both) for n, own in enumerate(pair)])


@pytest.mark.parametrize(
    ("name", "size", "options"),
    [
        ("queens", {"n": 6}, {"restarts": "luby", "var_order": "random"}),
        ("queens", {"n": 6}, {"detail": "nodes"}),
        ("queens", {"n": 4}, {"search": "ac3"}),
        ("queens", {"n": 6}, {"search": "tabu"}),
        ("production", {}, {"search": "lp-bnb"}),
    ],
)
def test_other_kinds_of_run_keep_step(name, size, options, tmp_path):
    model = example(name, **size)
    check([record(model, tmp_path / f"{n}.cpviz", **own) for n, own in enumerate(({}, options))])


def test_an_old_trace_never_parts_from_itself():
    for file in OLD_TRACES:
        replay = Replay(TraceFile(file))
        lockstep = finish(line_up(replay.trace, replay.trace))
        steps = [lockstep.positions(step) for step in range(lockstep.last + 1)]
        assert steps == [[stop, stop] for stop in all_stops(replay)]


def sentences(replays):
    lockstep = finish(line_up(*(replay.trace for replay in replays)))
    for step in range(lockstep.last + 1):
        states = [r.at(p) for r, p in zip(replays, lockstep.positions(step), strict=True)]
        yield standing_at(lockstep, step, states).sentence(["P", "Q"])


def test_what_is_said_of_a_jump(replay_of):
    said = list(sentences([replay_of("thrashing", {"size": 2}, search=s) for s in ("bt", "bj")]))
    # Under A = 1 lie 30 nodes, of which both have tried B, C, D and two values of E.
    assert said[7:11] == [
        "Both runs are at the same node, E = 2. Here they part.",
        "P must try 25 more nodes before they meet at A = 2. Q never visits them.",
        "Q has left this subtree; P must try 25 more nodes before they meet at A = 2. "
        "Q never visits them.",
        "Q has left this subtree; P must try 24 more nodes before they meet at A = 2. "
        "Q never visits them.",
    ]


def test_what_is_said_of_forward_checking(replay_of):
    said = list(sentences([replay_of("queens", {"n": 4}, search=s) for s in ("bt", "fc")]))
    assert said[4:7] == [
        "Q waits, and never visits this node. They meet next at q[1] = 2.",
        "Both runs are at the same node, q[1] = 2. P goes on below it, but Q fails there. "
        "Here they part.",
        "Q has already failed at q[1] = 2; P must try 3 more nodes before they meet at q[1] = 3. "
        "Q never visits them.",
    ]
    assert said[-1] == "Both runs have ended: P after 27 nodes, Q after 9 nodes."


def test_what_is_said_of_other_orders_and_iterations(replay_of):
    plain = replay_of("queens", {"n": 4})
    mirrored = list(sentences([plain, replay_of("queens", {"n": 4}, val_order="max")]))
    assert mirrored[2] == "The runs go different ways. P tries 4 more nodes and Q 4 more nodes."
    limited = list(sentences([plain, replay_of("queens", {"n": 4}, search="lds")]))
    assert limited[6].endswith("meet at q[0] ≠ 0. P visits it at another time.")


def test_the_work_pauses_for_the_window(monkeypatch):
    monkeypatch.setattr(matching, "_NODES_AT_A_TIME", 10)
    assert len(list(match_visits(np.arange(1000), np.arange(1000)))) >= 100
