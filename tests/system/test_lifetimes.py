"""No process and no temporary file outlives what started it."""

import os
import signal
import subprocess
import sys
import time
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import pytest

from cpviz.errors import InputError
from cpviz.runs.children.live import LiveRun
from cpviz.runs.sources import Request
from cpviz.system.ownership import take_over
from cpviz.system.processes import run_program
from cpviz.trace.reader import TraceFile
from tests.support import ROOT, needs_minizinc

on_posix = pytest.mark.skipif(os.name != "posix", reason="needs signals")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
SLOW = ROOT / "tests" / "cases" / "minizinc" / "slow-to-compile.mzn"
CPVIZ = [sys.executable, "-m", "cpviz"]

# Each generation starts the next. The last holds a folder, whose lock tells whether it lives.
FAMILY = """
import subprocess, sys, time
from pathlib import Path
from cpviz.system.ownership import own_new
from cpviz.system.processes import run_program

folder, generation = sys.argv[1], int(sys.argv[2])
following = [sys.executable, __file__, folder, str(generation + 1)]
if generation == 0:
    run_program(following)
elif generation == 1:
    subprocess.call(following)
else:
    held = own_new(Path(folder))
    (held.path / "ready").touch()
    time.sleep(120)
"""


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    """The folder for the temporary files of this process and its children."""
    (folder := tmp_path / "temporary").mkdir()
    for name in ("TMPDIR", "TEMP", "TMP"):
        monkeypatch.setenv(name, str(folder))
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    return folder


@contextmanager
def started(*command, **options):
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            process.kill()


def start_cpviz_again():
    subprocess.run([*CPVIZ, "methods"], capture_output=True, check=True)


def compilers(temporary):
    """The live processes that were given a file in this folder to compile."""
    found = []
    for path in Path("/proc").glob("[0-9]*/cmdline"):
        with suppress(OSError):
            line = path.read_bytes()
            if bytes(temporary) in line and b"--fzn" in line:
                found.append(path.parent.name)
    return found


def test_a_program_gives_its_status_and_output(temporary):
    code = "import sys, tempfile; tempfile.mkstemp(); print('a' * 10**6); sys.exit('b')"
    assert run_program([sys.executable, "-c", code]) == (1, "a" * 10**6 + "\n", "b\n")
    with pytest.raises(InputError, match="Cannot run no-such-program"):
        run_program(["no-such-program"])
    assert list(temporary.iterdir()) == []


@pytest.mark.parametrize("ending", ["the callback raises", "the owner is killed"])
def test_a_grandchild_ends_with_its_owner(ending, tmp_path, temporary):
    (script := tmp_path / "family.py").write_text(FAMILY)
    (held := tmp_path / "held").mkdir()

    def give_up_once_ready():
        if (held / "ready").exists():
            assert take_over(held) is None
            raise KeyboardInterrupt

    if ending == "the callback raises":
        with pytest.raises(KeyboardInterrupt):
            run_program([sys.executable, str(script), str(held), "1"], None, give_up_once_ready)
    else:
        with started(sys.executable, script, held, 0):
            wait_for((held / "ready").exists)
            in_use = sorted(temporary.iterdir())
            start_cpviz_again()
            assert sorted(temporary.iterdir()) == in_use != []
    wait_for(lambda: take_over(held)).release()
    start_cpviz_again()
    assert list(temporary.iterdir()) == []


def test_the_sweep_leaves_what_is_not_ours(temporary):
    (temporary / "cpviz-homework").mkdir()
    start_cpviz_again()
    assert (temporary / "cpviz-homework").is_dir()


@on_linux
@needs_minizinc
def test_closing_a_run_ends_its_compiler(temporary):
    with closing(LiveRun(Request(str(SLOW)))):
        wait_for(lambda: compilers(temporary))
    wait_for(lambda: not compilers(temporary))
    assert list(temporary.iterdir()) == []


@on_linux
@needs_minizinc
@pytest.mark.parametrize(
    ("command", "name"),
    [("solve", "SIGTERM"), ("why", "SIGHUP"), ("solve", "SIGKILL")],
)
def test_a_signal_ends_a_commands_compiler(command, name, temporary):
    with started(*CPVIZ, command, SLOW) as process:
        wait_for(lambda: compilers(temporary))
        process.send_signal(number := getattr(signal, name))
        assert process.wait(60) == (-number if name == "SIGKILL" else 128 + number)
    wait_for(lambda: not compilers(temporary))
    if name == "SIGKILL":
        start_cpviz_again()
    assert list(temporary.iterdir()) == []


@pytest.mark.parametrize("name", [pytest.param("SIGTERM", marks=on_posix), "SIGKILL"])
def test_an_export_that_is_ended_leaves_no_draft(name, tmp_path, temporary):
    (folder := tmp_path / "out").mkdir()
    (old := folder / "events.jsonl").write_text("old")
    with started(*CPVIZ, "export", "queens", "-D", "n=9", "--all", "-o", old) as process:
        wait_for(lambda: any(map(has_content, folder.glob("*.part"))))
        process.terminate() if name == "SIGTERM" else process.kill()
        process.wait(60)
    if name == "SIGKILL":
        start_cpviz_again()
    assert (list(folder.iterdir()), list(temporary.iterdir())) == ([old], [])
    assert old.read_text() == "old"


def has_content(path):
    with suppress(OSError):
        return path.stat().st_size > 0


@on_posix
def test_a_terminated_run_closes_its_trace(tmp_path, temporary):
    path = tmp_path / "t"
    with started(*CPVIZ, "solve", "queens", "-D", "n=13", "--all", "--trace", path) as process:
        wait_for(path.exists)
        process.terminate()
        assert process.wait(60) == 143
    with closing(TraceFile(path)) as trace:
        assert trace.finished
