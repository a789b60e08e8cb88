import pytest

import cpviz as cp
from cpviz.engine import run, solver
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import Replay
from cpviz.trace import blocks
from cpviz.trace.reader import TraceFile
from tests.support import example


@pytest.fixture
def whole(tmp_path, monkeypatch):
    """A small trace in many blocks."""
    monkeypatch.setattr("cpviz.trace.recorder._EVENTS_IN_A_BLOCK", 90)
    monkeypatch.setattr(solver, "_PULSE_SECONDS", 0)
    cp.solve(example("queens", n=4), all_solutions=True, trace=tmp_path / "whole.cpviz")
    return tmp_path / "whole.cpviz"


def all_events(trace):
    return list(trace.events.between(0, len(trace.events)))


def test_a_trace_cut_anywhere_opens_up_to_its_last_whole_block(whole, tmp_path):
    data, events, lengths = whole.read_bytes(), all_events(TraceFile(whole)), set()
    for cut in range(0, len(data), 7):
        (tmp_path / "cut").write_bytes(data[:cut])
        try:
            trace = TraceFile(tmp_path / "cut")
        except cp.InputError as error:
            assert "truncated" in str(error)
            continue
        assert "truncated" in trace.warning
        assert trace.summary.status in ("unknown", "sat")
        assert all_events(trace) == events[: len(trace.events)]
        assert caption(Replay(trace).at(-1))
        lengths.add(len(trace.events))
    assert len(lengths) > 3


def test_a_flipped_byte_is_never_misread(whole, tmp_path):
    data, events = whole.read_bytes(), all_events(TraceFile(whole))
    for at in range(0, len(data), 5):
        (tmp_path / "flipped").write_bytes(data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :])
        try:
            trace = TraceFile(tmp_path / "flipped")
        except cp.InputError:
            continue
        assert trace.warning
        assert all_events(trace) == events[: len(trace.events)]


def test_a_growing_file_is_followed(whole, tmp_path):
    data, growing = whole.read_bytes(), tmp_path / "growing"
    half = len(data) // 2
    growing.write_bytes(data[:half])
    replay, complete = Replay(TraceFile(growing)), Replay(TraceFile(whole))
    for start in range(half, len(data), 100):
        last = len(replay.trace.events) - 1
        assert replay.at(last).domains == complete.at(last).domains
        with growing.open("ab") as file:
            file.write(data[start : start + 100])
        replay.trace.refresh()
    assert replay.trace.finished
    assert all_events(replay.trace) == all_events(complete.trace)
    assert replay.trace.nodes.status.tolist() == complete.trace.nodes.status.tolist()


def test_a_newer_format_is_named(whole):
    data = whole.read_bytes()
    whole.write_bytes(blocks.PREAMBLE.pack(blocks.MAGIC, 99) + data[blocks.PREAMBLE.size :])
    with pytest.raises(cp.InputError, match="format 99"):
        cp.open_trace(whole)


def test_an_unknown_kind_of_event_is_passed_over(tmp_path):
    model = example("three-tasks")
    solving = run.Run(model, run.Options())
    solving.on_solution = lambda values: solving.recorder.emit_with(200, 1, 2, [3, 4])
    solving.solve(tmp_path / "t")
    trace = cp.open_trace(tmp_path / "t")
    assert "newer cpviz" in trace.caption(trace.event_count - 2)
    assert trace.domains(trace.event_count - 2) == {"A": [0], "B": [1], "C": [4]}


def test_an_error_in_a_predicate_leaves_a_closed_trace(tmp_path):
    m = cp.Model()
    m.add(cp.predicate(lambda a: 1 / (a - 2) > 5, [m.int_var("x", range(4))]))
    with pytest.raises(ZeroDivisionError):
        cp.solve(m, search="bt", trace=tmp_path / "t")
    trace = cp.open_trace(tmp_path / "t")
    assert [node.status for node in trace.nodes] == ["branch", "failure", "failure", "cutoff"]
    assert (trace.status, trace.warning) == ("unknown", "")
