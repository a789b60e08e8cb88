import json
import os
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import pytest

import cpviz as cp
from cpviz.engine.methods import METHODS
from cpviz.runs import local
from tests.support import MISBEHAVING, ROOT, write_model


def test_solve_and_info_print_the_same_summary(cpviz):
    status, out, err = cpviz("solve queens -D n=6 --all --search bj --trace q.cpviz --json")
    summary = json.loads(out)
    assert (status, err) == (0, "")
    assert list(summary) == ["status", "complete", "objective", "solution", "labelled", "stats"]
    assert (summary["stats"]["nodes"], summary["stats"]["checks"]) == (828, 1864)
    assert json.loads(cpviz("info q.cpviz --json")[1]) == summary


def test_the_plain_summary_uses_labels(cpviz):
    assert "  Norland = red\n" in cpviz("solve map-colouring")[1]


def test_no_solution_is_not_an_error(cpviz):
    status, out, _ = cpviz("solve queens -D n=3 --json")
    assert (status, json.loads(out)["status"], json.loads(out)["solution"]) == (0, "unsat", None)


def test_listings(cpviz):
    assert [method["name"] for method in json.loads(cpviz("methods --json")[1])] == list(METHODS)
    listed = json.loads(cpviz("examples --json")[1])
    files = sorted(path.stem.replace("_", "-") for path in (ROOT / "examples").glob("*.py"))
    assert sorted(example["name"] for example in listed) == files
    assert "three-tasks" in cpviz("examples")[1]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve quens", "Did you mean queens?"),
        ("solve .", "folder"),
        ("solve queens -D n=six", "n takes a whole number"),
        ("solve queens -D size=6", "It has n, form and symmetry"),
        ("solve queens -D form=ring", "pairs, global or dual"),
        ("solve queens -D n", "Write -D n=VALUE"),
        ("solve queens --search bj --propagation full", "cannot go with"),
        ("solve queens --node-limit 0", "from 1 up"),
        ("solve queens --frobnicate", "No such option"),
        ("solve queens data.dzn", "takes no data file"),
        ("solve queens --trace no/such/folder", "Cannot write"),
        ("info queens", "is not a cpviz trace"),
        ("export queens -o tree.docx", "End its name with .svg"),
        ("export queens --view gantt -o g.svg", "no gantt view"),
        ("export project --incumbent -o t.svg", "--incumbent is for --view gantt"),
        ("export three-tasks --view gantt --incumbent -o g.svg", "with an objective"),
        ("export project --task roof -o t.svg", "--task is for --view gantt or"),
        ("export project --view story --task rof -o t.svg", "no task 'rof'. Did you mean"),
        ("export queens --at 999999 -o t.svg", "There is no event 999999"),
        ("export queens --at 3 -o e.jsonl", "--at cannot be used"),
        ("--search bt", "need a SOURCE"),
    ],
)
def test_bad_input_is_status_2_with_the_reason(cpviz, line, message, tmp_path):
    status, out, err = cpviz(line)
    assert (status, out) == (2, "")
    assert message in err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["raises", "syntax", "exits", "mistake", "raises in a predicate"])
def test_a_fault_in_a_model_is_status_1_with_its_line(cpviz, name, tmp_path):
    body, message = MISBEHAVING[name]
    write_model(tmp_path, body)
    status, _, err = cpviz("solve model.py")
    assert status == 1
    assert "model.py, line 6" in err
    assert message in err
    assert "Traceback" not in err


def test_a_model_that_never_returns_ends_at_the_time_limit(cpviz, tmp_path, monkeypatch):
    monkeypatch.setattr(local, "PATIENCE_SECONDS", 0)
    write_model(tmp_path, MISBEHAVING["loops"][0])
    status, _, err = cpviz("solve model.py --time-limit 0.1")
    assert status == 1
    assert "model.py, line 6" in err


def test_what_a_model_prints_stays_out_of_the_json(cpviz, tmp_path):
    write_model(tmp_path, "print('hello')")
    _, out, err = cpviz("solve model.py --json")
    assert (json.loads(out)["status"], err) == ("sat", "hello\n")


def test_a_trace_never_overwrites_its_source(cpviz, tmp_path):
    text = write_model(tmp_path, "pass").read_text()
    assert cpviz("solve model.py --trace model.py")[0] == 2
    assert (tmp_path / "model.py").read_text() == text


def test_a_truncated_trace_opens_with_a_warning(cpviz, tmp_path):
    cpviz("solve queens -D n=9 --all --trace q.cpviz")
    (tmp_path / "q.cpviz").write_bytes((tmp_path / "q.cpviz").read_bytes()[:-5])
    status, out, err = cpviz("info q.cpviz --json")
    assert (status, json.loads(out)["complete"]) == (0, False)
    assert "truncated" in err
    assert cpviz("export q.cpviz -o t.svg")[0] == 0


def test_exports_from_a_trace_equal_those_from_its_model(cpviz, tmp_path):
    cpviz("solve project --trace p.cpviz")
    for view in ("tree", "domains", "gantt"):
        cpviz(f"export project --view {view} --at 200 -o a.svg")
        cpviz(f"export p.cpviz --view {view} --at 200 -o b.SVG")
        assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.SVG").read_bytes()
        assert any("walls" in (e.text or "") for e in ElementTree.parse(tmp_path / "a.svg").iter())
    cpviz("export p.cpviz -o p.jsonl")
    events = [json.loads(line) for line in (tmp_path / "p.jsonl").read_text().splitlines()]
    assert [e["event"] for e in events] == list(range(cp.open_trace("p.cpviz").event_count))


def python(*arguments, **options):
    bare = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and k != "QT_QPA_PLATFORM"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, *map(str, arguments)], env=bare, **pipes, **options)


def test_png_needs_no_display(tmp_path):
    process = python("-m", "cpviz", "export", "queens", "-o", tmp_path / "t.png")
    assert (process.communicate(), process.returncode) == (("", ""), 0)
    assert (tmp_path / "t.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="only Linux can lack a display")
def test_with_no_display_the_window_says_so():
    process = python("-m", "cpviz", "queens")
    assert "no display" in process.communicate()[1]
    assert process.returncode == 1


def test_solving_loads_neither_qt_nor_networkx():
    _, imports = python("-X", "importtime", "-m", "cpviz", "solve", "queens").communicate()
    assert "cpviz.engine.run" in imports
    assert "PySide6" not in imports
    assert "networkx" not in imports


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_is_status_130_and_leaves_a_whole_trace(tmp_path):
    path = tmp_path / "q.cpviz"
    process = python("-m", "cpviz", "solve", "queens", "-D", "n=14", "--all", "--trace", path)
    while process.poll() is None and not (path.exists() and path.stat().st_size > 20_000):
        time.sleep(0.02)
    process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate()[1]
    assert (process.returncode, cp.open_trace(path).warning) == (130, "")


def test_compare_gives_the_table_and_where_two_traces_part(cpviz, tmp_path):
    for method in ("bt", "bj"):
        cpviz(f"solve thrashing -D size=3 --search {method} --trace {method}.cpviz")
    report = json.loads(cpviz("compare bt.cpviz bj.cpviz --json --view merged -o m.svg")[1])
    assert [(run["name"], run["stats"]["nodes"]) for run in report["runs"]] == [
        ("bt", 127),
        ("bj", 13),
    ]
    assert report["partings"][0] == {"path": "A = 1", "only_first": 80, "only_second": 0}
    assert "only Backtracking: 114" in (tmp_path / "m.svg").read_text(encoding="utf-8")
    for view, width in (("trees", 1120), ("by-variable", 1520), ("repeats", 1520)):
        cpviz(f"compare bt.cpviz bj.cpviz --view {view} -o {view}.svg")
        svg = (tmp_path / f"{view}.svg").read_text(encoding="utf-8")
        assert all(words in svg for words in (f'width="{width}"', ": 127 nodes", ": 13 nodes"))
    assert "2,016" in cpviz("compare queens -D n=6 --all --methods bt,bm,fc")[1]
    assert "luby restarts: median" in cpviz("compare quasigroup --seeds 3 -o s.svg")[1]


def test_a_flag_that_another_would_disable_is_refused(cpviz):
    status, _, errors = cpviz("solve queens --search bm --propagation full")
    assert status == 2
    assert all(flag in errors for flag in ("--search bm", "--propagation full"))


def test_a_saved_trace_tells_its_options(cpviz):
    cpviz("solve queens --search cbj --val-order max --trace run.cpviz")
    assert cpviz("info run.cpviz")[1].splitlines()[0].endswith("backjumping, with --val-order max")


def test_the_window_takes_several_sources(cpviz, monkeypatch, tmp_path):
    opened = []
    monkeypatch.setattr("cpviz.cli.subcommands.window.display_problem", lambda: "")
    monkeypatch.setattr(
        "cpviz.ui.shell.application.launch", lambda *requests: opened.extend(requests)
    )
    (tmp_path / "sizes").write_text("% no ending\nn = 4;")
    (tmp_path / "shop").write_text("2 2\n0 3 1 2\n1 4 0 1\n")
    cpviz("a.cpviz m.mzn m.dzn sizes shop")
    assert [(r.source, r.data) for r in opened] == [
        ("a.cpviz", ()),
        ("m.mzn", ("m.dzn", "sizes")),
        ("shop", ()),
    ]
