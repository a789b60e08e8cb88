from collections import Counter

import pytest

from cpviz.diagnose.effort import effort
from cpviz.trace import codes


def counted_event_by_event(replay, events):
    counts, own = Counter(), len(replay.model.variables)
    for state in map(replay.at, events):
        event = state.event
        cause = -1 if state.constraint is None else state.constraint
        if event.kind == codes.RETURN:
            counts[cause, 0] += 1
            counts[cause, 1] += not state.step_changes and event.b != codes.FAILED
        elif event.kind in codes.CHANGES and event.c != codes.BY_DECISION and event.a < own:
            counts[cause, 2] += state.before_step[event.a].size - state.domains[event.a].size
        elif event.kind == codes.FAIL:
            counts[cause, 3] += 1
    rows = [*range(len(replay.model.constraints)), *[-1] * bool(replay.model.objective)]
    return [[counts[row, column] for column in range(4)] for row in rows]


@pytest.mark.parametrize("name", ["send-more-money", "knapsack", "map-colouring", "jobshop"])
def test_the_counts_of_a_run_and_of_a_subtree(replay_of, monkeypatch, name):
    monkeypatch.setattr("cpviz.trace.recorder._EVENTS_IN_A_BLOCK", 37)
    monkeypatch.setattr("cpviz.engine.solver._PULSE_SECONDS", 0)
    replay = replay_of(name)
    everything = range(len(replay.trace.events))
    assert effort(replay).constraints == counted_event_by_event(replay, everything)
    inside = [e for e in everything[:-1] if 1 in [level.node for level in replay.at(e).levels]]
    assert effort(replay, 1).constraints == counted_event_by_event(replay, inside)


def test_without_propagation_checks_stand_for_calls(replay_of):
    calls, idle, removed, failures = map(
        sum,
        zip(
            *effort(replay_of("queens", {"n": 4}, search="bt", all_solutions=True)).constraints,
            strict=True,
        ),
    )
    assert (calls, removed, calls - idle) == (84, 0, failures)
