import csv
import json
import random
import socket
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing, suppress
from itertools import count
from pathlib import Path

import pytest

import cpviz as cp
from benchmarks.workloads import write_stream
from cpviz.export.formats import FORMATS
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.formats.profiler import bulk
from cpviz.formats.profiler.reception import Reception
from cpviz.replay.compare.comparison import TreeDifference
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import Replay
from cpviz.runs.listener import Listener
from cpviz.runs.sources import Request
from cpviz.trace.nodes import NODE_COLUMNS
from cpviz.trace.records.events import Backjump
from tests.formats.streams import (
    BRANCHED,
    FAILED,
    SOLVED,
    done,
    frame,
    node,
    sent_nodes,
    small_tree,
    start,
)
from tests.support import CAPTURES, needs_captures

TABLE = CAPTURES / "expected.csv"
EXPECTED = (
    list(csv.DictReader(TABLE.read_text().splitlines())) if TABLE.exists() else [{"file": ""}]
)
STATUSES = ("solution", "failure", "branch", "skipped")


class Server:
    def __init__(self, folder):
        numbers, self.faults, self._ended, self._stop = count(), [], [], threading.Event()
        self._news = threading.Condition()
        reception = Reception(lambda: folder / f"{next(numbers)}.cpviz")
        reception.on_end = lambda execution: self._note(self._ended, execution.path)
        self.listener = Listener(reception, 0)
        self.listener.on_fault = lambda message: self._note(self.faults, message)
        self._thread = threading.Thread(target=self.listener.serve, args=(self._stop.is_set,))
        self._thread.start()

    def connect(self):
        channel = socket.create_connection(("127.0.0.1", self.listener.port))
        channel.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return channel

    def send(self, data, piece=None):
        with self.connect() as channel, suppress(ConnectionError):
            for at in range(0, len(data), piece or len(data)):
                channel.sendall(data[at : at + (piece or len(data))])

    def traces(self, wanted, faults=0):
        with self._news:
            assert self._news.wait_for(
                lambda: len(self._ended) >= wanted and len(self.faults) >= faults, 60
            )
        return [cp.open_trace(path) for path in sorted(self._ended)]

    def close(self):
        self._stop.set()
        self._thread.join()

    def _note(self, items, item):
        with self._news:
            items.append(item)
            self._news.notify()


@pytest.fixture
def server(tmp_path):
    with closing(Server(tmp_path)) as running:
        yield running


def replay(path):
    return Replay(Request(str(path)).open_trace())


def tree(trace):
    return [(n.parent, n.label, n.status) for n in trace.nodes]


@needs_captures
@pytest.mark.parametrize("expected", EXPECTED, ids=lambda row: row["file"])
def test_a_capture_gives_its_counts_and_its_tree_however_it_is_delivered(expected, server):
    data = (CAPTURES / expected["file"]).read_bytes()
    server.send(data)
    server.traces(1)
    server.send(data, piece=7)
    for trace in (*server.traces(2), cp.open_trace(CAPTURES / expected["file"])):
        sent = [row for row in tree(trace) if row[2] != "cutoff"]
        counts = trace.stats.nodes, trace.stats.failures, trace.stats.solutions
        counts += sum(s == "skipped" for *_, s in sent), sum(p is None for p, *_ in sent)
        assert counts == tuple(
            int(expected[k]) for k in ("nodes", "failures", "solutions", "skipped", "roots")
        )
        for (parent, label, status), theirs in zip(sent, sent_nodes(data), strict=True):
            assert (parent, label, status) == (theirs[0], theirs[1] or label, STATUSES[theirs[2]])


@needs_captures
@pytest.mark.parametrize("expected", EXPECTED, ids=lambda row: row["file"])
def test_every_view_of_a_capture_draws(expected):
    run = replay(CAPTURES / expected["file"])
    last = len(run.trace.events) - 1
    assert not run.trace.summary.complete or expected["has_done"] == "1"
    for position in {0, last, *random.Random(0).choices(range(last + 1), k=5)}:
        assert caption(state := run.at(position))
        assert all(draw_view(name, state, ViewOptions(600, 300)).shapes for name in views_of(run))


@needs_captures
def test_jumps_nogoods_domains_and_what_was_never_sent():
    run = replay(CAPTURES / "chuffed_backjumps.bin")
    marks, nodes = run.trace.landmarks, run.trace.nodes
    jumps = [marks.read(Backjump, row) for row in marks.rows(Backjump)]
    assert len(jumps) > 20 and run.trace.summary.status == "unsat"
    assert all(jump.target in nodes.path_to(jump.node)[:-2] for jump in jumps)
    assert "learns: X_INTRODUCED_3_!=4 or " in caption(run.at_node(jumps[0].node))
    golomb = cp.open_trace(CAPTURES / "gecode_opt_domains.bin")
    assert golomb.domains(golomb.nodes[3].last_event)["mark"] == [12, *range(15, 35)]
    assert replay(CAPTURES / "chuffed_values.bin").trace.summary.solution.keys() == {"x", "y", "b"}
    assert any(n.status == "cutoff" for n in cp.open_trace(CAPTURES / "chuffed_sat.bin").nodes)
    assert not len(replay(CAPTURES / "gecode_skipped.bin").trace.landmarks.rows(Backjump))
    assert "is empty" in cp.open_trace(CAPTURES / "gecode_empty.bin").caption(0)


@needs_captures
def test_a_saved_execution_is_the_tree_of_its_stream():
    def paths(name):
        run = replay(CAPTURES / name)
        nodes = run.trace.nodes
        return sorted(
            ([nodes.rank[n] for n in nodes.path_to(i)], nodes.status[i]) for i in range(len(nodes))
        )

    assert paths("chuffed_backjumps.db") == paths("chuffed_backjumps.bin")


@needs_captures
def test_gecodes_tree_merges_with_our_own(cpviz):
    Path("q.py").write_text(
        "import cpviz as cp\ndef build():\n m = cp.Model()\n"
        " q = {i: m.int_var(f'q[{i}]', range(1, 9)) for i in range(1, 9)}\n"
        " for s in (0, 1, -1): m.add(cp.all_different([q[i] + s * i for i in q]))\n return m"
    )
    cpviz("solve q.py --all --trace q.cpviz")
    assert not TreeDifference(
        replay("q.cpviz").trace, replay(CAPTURES / "gecode_all.bin").trace
    ).divergences
    assert cpviz(f"compare q.cpviz {CAPTURES / 'gecode_all.bin'}")[0] == 0
    assert "does not send its constraints" in cpviz(f"why {CAPTURES / 'gecode_all.bin'}")[2]


@pytest.mark.parametrize(
    ("bad", "complaint"),
    [
        (b"\xff\xff\xff\x7f", "the limit is"),
        (frame(b"\7abc"), "unknown type 7"),
        (frame(b"\0abc"), "too short"),
        (frame(b"\x08\x01"), "protobuf"),
        (node(9, 0, 0, 0, 9), "status 9"),
        (node(9, 0, 0, 0, FAILED, "label")[:-3], "cut short"),
    ],
)
def test_a_bad_frame_ends_its_connection_and_nothing_else(bad, complaint, server):
    server.send(b"".join([start(), *small_tree()[:2], bad]))
    server.traces(1, faults=1)
    server.send(b"".join([start(order=">"), *small_tree(">"), done(">")]), piece=1)
    broken, whole = server.traces(2)
    assert complaint in server.faults[0]
    assert [s for *_, s in tree(broken)] == ["branch", "failure", "cutoff"]
    assert tree(whole) == [
        (None, "root", "branch"),
        (0, "x = 1", "failure"),
        (0, "x != 1", "solution"),
    ]


def test_solvers_at_once_get_a_tree_each_unless_they_share_an_id(server):
    root, left, right = small_tree()
    with server.connect() as a, server.connect() as b, server.connect() as c:
        a.sendall(start(execution=5) + right)
        c.sendall(start('a "quoted" name') + root)
        b.sendall(start(execution=5) + root + left + done())
        c.sendall(left + done())
        server.traces(1)
        a.sendall(done())
    assert sorted(trace.stats.nodes for trace in server.traces(2)) == [2, 3]


@pytest.mark.parametrize("nodes", [[], small_tree()], ids=["empty", "small"])
def test_such_a_run_is_exported_in_every_format(nodes, cpviz):
    Path("run.bin").write_bytes(b"".join([start(), *nodes, done()]))
    for ending in {kind.ending for kind in FORMATS.values()}:
        status, _, errors = cpviz(f"export run.bin -o out{ending}")
        assert (status, errors, Path(f"out{ending}").stat().st_size > 0) == (0, "", True)


def test_nodes_laid_out_in_bulk_make_the_same_trace_as_one_by_one(tmp_path, monkeypatch):
    def contents():
        trace = replay(tmp_path / "run.bin").trace
        trace.summary.stats.seconds = 0
        columns = [getattr(trace.nodes, name).tolist() for name in NODE_COLUMNS]
        return (
            list(map(trace.events.at, range(len(trace.events)))),
            columns,
            trace.strings,
            trace.summary,
        )

    write_stream(tmp_path / "run.bin", 3000)
    in_bulk = contents()
    monkeypatch.setattr(bulk, "place", lambda *arguments: None)
    assert in_bulk == contents()


def test_chocos_habits(tmp_path):
    domains = '{"domains": {"x": "%s", "y y": "[0,9]"}}'
    frames = [
        node(0, -1, 0, 0, BRANCHED, info=domains % "1..3 7"),
        node(4, 0, 0, 0, FAILED, b"caf\xe9"),
        node(0, -1, 0, 0, BRANCHED, restart=1, info="<not json>"),
        node(4, 0, 0, 0, SOLVED, "x = 7", info=domains % "7", restart=1),
    ]
    (path := tmp_path / "choco").write_bytes(b"".join([start(), *frames, done()]))
    trace = cp.open_trace(path)
    assert [row[:2] for row in tree(trace)] == [
        (None, "root"),
        (0, "café"),
        (None, "root"),
        (2, "x = 7"),
    ]
    assert [trace.domains(n.last_event)["x"] for n in trace.nodes[2:]] == [[1, 2, 3, 7], [7]]


def test_a_mangled_stream_is_read_or_refused(tmp_path):
    whole = b"".join([start(), *small_tree(), node(3, 2, 1, 0, 3, info="var 1..2: x;"), done()])
    rng, outcomes = random.Random(0), set()
    for number in range(300):
        data = bytearray(whole[: rng.randint(len(whole) // 2, len(whole) + 99)])
        data[rng.randrange(len(data))] = rng.choice([0, 1, 2, 3, 127, 255])
        (path := tmp_path / f"{number}.bin").write_bytes(data)
        try:
            run = Replay(Request(str(path), format="cp-profiler").open_trace())
            outcomes.add(all(caption(run.at(e)) for e in range(len(run.trace.events))))
            draw_view("tree", run.at(-1), ViewOptions(500, 300))
        except cp.InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_a_database_keeps_its_bookmarks_and_another_kind_is_refused(cpviz):
    with closing(sqlite3.connect("run.db")) as base, base:
        base.execute("CREATE TABLE Bookmarks(NodeID, Bookmark)")
        base.execute("INSERT INTO Bookmarks VALUES (1, 'look')")
    assert "no table of nodes" in cpviz("info run.db")[2]
    with closing(sqlite3.connect("run.db")) as base, base:
        base.execute("CREATE TABLE Nodes(NodeID, ParentID, Alternative, NKids, Status, Label)")
        rows = [
            (0, -1, -1, 3, 2, ""),
            (1, 0, 1, 0, 0, "b"),
            (2, 0, 0, 0, 1, "a"),
            (3, 0, 2, 0, 4, ""),
        ]
        base.executemany("INSERT INTO Nodes VALUES (?, ?, ?, ?, ?, ?)", rows)
    trace = cp.open_trace("run.db")
    assert [n.status for n in trace.nodes] == ["branch", "failure", "solution", "cutoff"]
    assert trace.bookmarks == {trace.nodes[2].last_event: "look"}


def test_the_command_says_where_it_listens_and_names_a_busy_port(cpviz):
    command = [
        sys.executable,
        "-m",
        "cpviz",
        "listen",
        "--port",
        "0",
        "--trace",
        "t.cpviz",
        "--once",
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            port = int(process.stdout.readline().removeprefix("listening on 127.0.0.1:"))
            assert f"Port {port} is in use" in cpviz(f"listen --port {port} --trace u.cpviz")[2]
            with socket.create_connection(("127.0.0.1", port)) as channel:
                channel.sendall(b"".join([start(), *small_tree(), done()]))
            assert (
                f"--cp-profiler 1,{port}" in process.communicate(timeout=60)[1],
                process.returncode,
            ) == (True, 0)
        finally:
            process.kill()
    summary = json.loads(cpviz("info t.cpviz --json")[1])
    assert (summary["status"], summary["complete"], summary["stats"]["nodes"]) == ("sat", True, 3)
