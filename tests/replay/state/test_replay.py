"""The replay against the living solver."""

import random

import pytest

import cpviz as cp
from cpviz.engine import run as run_module
from cpviz.engine import solver as solver_module
from cpviz.engine.domains.sparse_set import SparseVariable
from cpviz.engine.run import Run
from cpviz.engine.settings import resolve_options
from cpviz.replay.descriptions import brief
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import Replay
from cpviz.trace import codes
from cpviz.trace.reader import TraceFile
from cpviz.trace.recorder import Recorder
from tests import random_models as rm
from tests.engine.methods.test_methods import SATISFYING, random_options
from tests.support import SEARCHES, example, sections, seeds


def values_of(x):
    """A sparse set is recorded between its swap and the change of the variable's size."""
    return sorted(x.values[: x.size]) if isinstance(x, SparseVariable) else list(x)


def watched_run(model, options, path, monkeypatch):
    """Solves, and notes the solver's own domains and trail length as each event is emitted."""
    seen = []

    class Watching(Recorder):
        def __init__(self, has_details):
            super().__init__(has_details)
            record = self.emit

            def emit(row):
                record(row)
                seen.append(
                    (list(map(values_of, run.solver.variables)), len(run.solver.state.entries))
                )

            self.emit = self.emit_detail = emit

    monkeypatch.setattr(run_module, "Recorder", Watching)
    # Tiny blocks put their edges everywhere, the middle of nodes included.
    monkeypatch.setattr("cpviz.trace.recorder._EVENTS_IN_A_BLOCK", 23)
    monkeypatch.setattr(solver_module, "_PULSE_SECONDS", 0)
    run = Run(model, resolve_options(model, options))
    run.solve(path)
    return seen, run.solutions.last


@pytest.mark.parametrize("method", SEARCHES)
def test_replayed_state_equals_the_solvers_at_every_event(method, tmp_path, monkeypatch):
    for seed in seeds(5, method):
        model = rm.model(seed, optimise=seed % 2) if seed % 5 else rm.binary_network(seed)
        if SEARCHES[method].needs_objective:
            model = rm.model(seed, optimise=True)
        options = {"all_solutions": True, "node_limit": 60, **random_options(method, seed, model)}
        options.pop("detail", None)
        seen, last = watched_run(model, options, tmp_path / f"{seed}", monkeypatch)
        replay = Replay(TraceFile(tmp_path / f"{seed}"))
        assert len(replay.trace.events) == len(seen)
        positions = list(range(len(seen) - 1))
        random.Random(seed).shuffle(positions)
        for position in positions:
            state = replay.at(position)
            entries = [e for level in state.levels for e in level.entries]
            trail = sum(entry.event.position <= position for entry in entries)
            assert ([list(d) for d in state.domains], trail) == seen[position], (seed, position)
            assert caption(state).endswith(".")
            assert brief(replay.names, state.event)
            assert all(sections(state).values())
        result = [[value] for value in last] if last else seen[-1][0][: len(model.variables)]
        assert [list(d) for d in replay.at(-1).domains][: len(model.variables)] == result


@pytest.mark.parametrize("method", SATISFYING)
def test_counts_agree_unrecorded_recorded_and_replayed(method, tmp_path):
    model, path = example("queens", n=5), tmp_path / "q.cpviz"
    plain = cp.solve(model, search=method, all_solutions=True)
    recorded = cp.solve(model, search=method, all_solutions=True, trace=path)
    trace = cp.open_trace(path)
    for stats in (plain.stats, recorded.stats, trace.stats):
        stats.seconds = 0
    assert plain.stats == recorded.stats == trace.stats
    assert plain.solutions == recorded.solutions
    statuses = [node.status for node in trace.nodes]
    assert statuses.count("failure") == plain.stats.failures
    assert len(statuses) - statuses.count("skipped") - statuses.count("cutoff") == plain.stats.nodes
    assert trace.event_count == plain.stats.events
    calls, checks, _, failures = map(
        sum, Replay(TraceFile(path)).tallies.until(trace.event_count - 1)
    )
    assert (calls, checks) == (plain.stats.propagations, plain.stats.checks)
    assert failures == plain.stats.failures


def test_the_same_run_gives_the_same_events(replay_of):
    first, second = (replay_of("project").trace.events for _ in range(2))
    assert list(first.between(0, len(first))) == list(second.between(0, len(second)))


def test_the_queue_is_what_the_solver_then_runs(replay_of):
    replay = replay_of("project")
    calls = list(replay.trace.events.between(0, len(replay.trace.events), [codes.CALL]))
    assert len(calls) > 50
    assert all(replay.at(call.position - 1).queue[0] == call.a for call in calls)


def test_nodes_from_python(tmp_path):
    cp.solve(example("thrashing", size=2), search="bj", trace=tmp_path / "t")
    trace = cp.open_trace(tmp_path / "t")
    assert [(n.parent, n.label, n.status) for n in trace.nodes[:11]] == [
        (None, "root", "branch"),
        (0, "A = 1", "branch"),
        (1, "B = 1", "branch"),
        (2, "C = 1", "branch"),
        (3, "D = 1", "branch"),
        (4, "E = 1", "failure"),
        (4, "E = 2", "failure"),
        (3, "D = 2", "skipped"),
        (2, "C = 2", "skipped"),
        (1, "B = 2", "skipped"),
        (0, "A = 2", "branch"),
    ]
    assert trace.domains(trace.nodes[2].last_event)["B"] == [1]
    assert trace.domains(trace.nodes[2].first_event)["B"] == [1, 2]
    with pytest.raises(IndexError, match="There is no event"):
        trace.domains(trace.event_count)
