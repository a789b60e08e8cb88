from collections import Counter

import pytest

from cpviz.diagnose.effort import COLUMNS, Counts, effort
from cpviz.replay.presenters import caption
from cpviz.trace import codes
from cpviz.trace.records.events import ChangeEvent, Fail, PropagatorReturn


def counted_event_by_event(replay, events):
    counts, own = Counter(), len(replay.model.variables)
    for state in map(replay.at, events):
        event = state.event
        cause = -1 if state.constraint is None else state.constraint
        if isinstance(event, PropagatorReturn):
            counts[cause, "calls"] += 1
            counts[cause, "idle"] += not state.step_changes and not event.has_failed
        elif isinstance(event, ChangeEvent):
            x = event.variable
            if event.cause != codes.BY_DECISION and x < own:
                counts[cause, "removed"] += state.before_step[x].size - state.domains[x].size
        elif isinstance(event, Fail):
            counts[cause, "failures"] += 1
            counts[-1, "failures"] += cause >= 0 and " fails on the bound: " in caption(state)
    rows = list(range(len(replay.model.constraints)))
    if replay.model.objective:
        rows.append(-1)
    return [Counts(**{column: counts[row, column] for column in COLUMNS}) for row in rows]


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
