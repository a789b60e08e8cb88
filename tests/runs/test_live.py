"""Runs in a child process, with models that misbehave."""

import time
from contextlib import closing

import pytest

from cpviz.runs.children.live import LiveRun
from cpviz.runs.sources import Request
from tests.support import MISBEHAVING, write_model

ENDLESS = Request("queens", {"n": 14}, {"all_solutions": True})


def wait_for(run, condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, (run.state, run.error)
        run.poll()
        time.sleep(0.01)


def test_a_long_run_pauses_at_its_size_goes_on_and_stops_with_a_whole_trace():
    with closing(LiveRun(ENDLESS, pause_every=20_000)) as run:
        wait_for(run, lambda: run.state == "paused")
        assert "Paused after" in run.notice
        seen = len(run.trace.events)
        assert seen >= 20_000
        run.resume()
        wait_for(run, lambda: len(run.trace.events) > seen)
        run.stop()
        wait_for(run, lambda: run.state == "ended")
        assert (run.error, run.trace.finished, run.trace.summary.complete) == ("", True, False)
        assert [parameter.name for parameter in run.parameters] == ["n", "form", "symmetry"]


@pytest.mark.parametrize(
    "name", ["raises", "syntax", "exits", "ends its process", "crashes", "asks"]
)
def test_a_model_that_goes_wrong_is_told_with_its_own_line(name, tmp_path):
    body, message = MISBEHAVING[name]
    with closing(LiveRun(Request(str(write_model(tmp_path, body))))) as run:
        wait_for(run, lambda: run.state == "ended")
        assert "model.py, line 6" in run.error
        assert message in run.error


@pytest.mark.parametrize("name", ["loops", "sleeps", "loops in a predicate"])
def test_a_model_that_never_returns_is_noticed_and_can_be_stopped(name, tmp_path):
    with closing(LiveRun(Request(str(write_model(tmp_path, MISBEHAVING[name][0]))))) as run:
        wait_for(run, lambda: run.notice)
        assert "has not returned" in run.notice
        assert "model.py, line 6" in run.notice
        run.stop()
        wait_for(run, lambda: run.state == "ended")
        assert "Stopped at" in run.error
        assert (run.trace is not None) == ("predicate" in name)


def test_a_killed_solver_leaves_the_trace_so_far():
    with closing(LiveRun(ENDLESS)) as run:
        wait_for(run, lambda: run.trace)
        run._process.kill()
        wait_for(run, lambda: run.state == "ended")
        assert "The solver's process" in run.error
        assert run.trace.events.at(len(run.trace.events) - 1)
