from collections import Counter

import pytest

from cpviz.diagnose.effort import effort
from cpviz.trace import events as ev


def counted_event_by_event(replay, events):
    counts, own = Counter(), len(replay.model.variables)
    for moment in map(replay.at, events):
        event = moment.event
        cause = -1 if moment.constraint is None else moment.constraint
        if event.kind == ev.RETURN:
            counts[cause, 0] += 1
            counts[cause, 1] += not moment.step_changes and event.b != ev.FAILED
        elif event.kind in ev.CHANGES and event.c != ev.BY_DECISION and event.a < own:
            counts[cause, 2] += moment.before_step[event.a].size - moment.domains[event.a].size
        elif event.kind == ev.FAIL:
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
