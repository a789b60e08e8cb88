"""The number of a stop is the number of steps that lead to it."""

import numpy as np
import pytest

from cpviz.replay.navigation import numbering as numbering_module
from cpviz.replay.navigation.numbering import numbering_of
from cpviz.replay.navigation.steps import UNITS
from cpviz.replay.presenters import caption
from cpviz.trace import recorder
from cpviz.trace.records.events import Iteration


def by_stepping(trace, unit):
    found, position = [], 0
    while (position := UNITS[unit].step(trace, position, True)) is not None:
        found.append(position)
    return found


@pytest.mark.parametrize(
    ("name", "options"),
    [("knapsack", {}), ("exams", {"search": "lds"}), ("ordered", {}), ("stuck", {})],
)
def test_one_step_adds_one(name, options, replay_of):
    trace = replay_of(name, **options).trace
    trace.bookmarks |= {5: "", 9: ""}
    for unit in (name for name in UNITS if UNITS[name].applies(trace)):
        numbering, found = numbering_of(trace, unit), by_stepping(trace, unit)
        assert numbering.count_on(60)
        if unit == "iteration" and trace.landmarks.latest(Iteration, 0):
            # The first begins with the run, so no step leads to it.
            found.insert(0, 0)
        counts = list(range(1, len(found) + 1))
        assert numbering.total == len(found)
        assert [numbering.passed(position) for position in found] == counts
        assert [numbering.stop(number) for number in counts] == found
        assert numbering.numbers(np.array(found)).tolist() == counts
        assert numbering.stop(numbering.length) == len(trace.events) - 1


def test_a_long_run_is_counted_a_block_at_a_time_and_exactly(replay_of, monkeypatch):
    monkeypatch.setattr(recorder, "_EVENTS_IN_A_BLOCK", 200)
    monkeypatch.setattr("cpviz.engine.solver._PULSE_SECONDS", 0)
    monkeypatch.setattr(numbering_module, "_SAMPLE_A_BLOCK", 2)
    trace = replay_of("queens", {"n": 6}, search="fc", all_solutions=True).trace
    numbering, found = numbering_of(trace, "node"), by_stepping(trace, "node")
    turns = 1
    while not numbering.count_on(0):
        turns += 1
    assert turns == len(trace.events.starts) - 1 > 8
    assert [numbering.passed(position) for position in found] == list(range(1, len(found) + 1))
    assert [numbering.stop(number + 1) for number in range(len(found))] == found
    drawn = numbering.numbers(np.array(found))
    assert drawn[-1] == len(found)
    assert drawn == pytest.approx(np.arange(1, len(found) + 1), abs=len(found) / turns)


def test_a_call_that_only_mirrors_a_variable_is_no_call_with_effect(replay_of):
    replay = replay_of("flexible-shop")
    by_call, by_effect = (
        [caption(replay.at(position)) for position in by_stepping(replay.trace, unit)]
        for unit in ("call", "effect")
    )
    mirroring = "“copier” finds that print poster is present on it, given"
    assert any(mirroring in words for words in by_call)
    assert not any(mirroring in words for words in by_effect)
    assert "narrows machine to print poster from {press, copier} to copier" in by_effect[1]
