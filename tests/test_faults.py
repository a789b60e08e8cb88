"""Ordinary bad days. Others are in `trace/test_file.py` and `runs/test_live.py`."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

import cpviz as cp
from cpviz.runs.sources.examples import examples
from cpviz.trace.reader import has_begun
from tests.support import OLD_TRACES

on_posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and file modes")
LONG_RUN = ["queens", "-D", "n=13", "--all"]
WINDOW = """
import sys
from PySide6.QtCore import QSettings
from cpviz.runs.sources import Request
from cpviz.ui.shell.application import launch
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, ".")
sys.exit(launch(Request("queens", {"n": 13}, {"all_solutions": True})))
"""


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


@contextmanager
def as_an_ordinary_user():
    """No folder is read-only to root."""
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        yield
    finally:
        os.seteuid(user)


def test_a_killed_solver_leaves_what_it_had_written(tmp_path, cpviz):
    command = [sys.executable, "-m", "cpviz", "solve", *LONG_RUN, "--trace", tmp_path / "t"]
    with subprocess.Popen(command) as solver:
        wait_for(lambda: has_begun(tmp_path / "t"))
        seen = cp.open_trace(tmp_path / "t").event_count
        solver.kill()
    assert cp.open_trace(tmp_path / "t").event_count >= seen
    status, _, errors = cpviz("info t")
    assert (status, "which are kept" in errors) == (0, True)


@on_posix
@pytest.mark.parametrize("ending", ["SIGKILL", "SIGTERM"])
def test_the_solver_does_not_outlive_the_window(ending, tmp_path):
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    command, pipe = [sys.executable, "-c", WINDOW], subprocess.PIPE
    with subprocess.Popen(command, cwd=tmp_path, env=environment, stderr=pipe, text=True) as window:
        (trace,) = wait_for(lambda: list(filter(has_begun, tmp_path.glob("cpviz-*/run.cpviz"))))
        window.send_signal(getattr(signal, ending))
        # The solver holds the same pipe, so this returns only once that has ended too.
        errors = window.communicate(timeout=60)[1]
    assert "Traceback" not in errors
    if ending == "SIGKILL":
        assert "which are kept" in cp.open_trace(trace).warning
    else:
        assert (window.returncode, trace.parent.exists()) == (130, False)


@on_posix
@pytest.mark.parametrize(
    "command",
    [
        "solve queens --trace {}/old.cpviz",
        "export queens -o {}/old.cpviz",
        "export queens -o {}/old.svg",
        "worksheet three-tasks --exercise timetable -o {}/old.tex",
    ],
)
def test_a_read_only_folder_is_named_and_keeps_its_files(command, cpviz):
    with tempfile.TemporaryDirectory() as name:
        home, folder = Path(name), Path(name) / "locked"
        folder.mkdir()
        source = home / "model.py"
        example = command.split()[1]
        source.write_bytes(examples()[example].path.read_bytes())
        line = command.replace(example, str(source), 1).format(folder)
        assert cpviz(line)[0] == 0
        (old,) = folder.iterdir()
        before = old.read_bytes()
        for path, mode in ((home, 0o755), (source, 0o444), (old, 0o666), (folder, 0o555)):
            path.chmod(mode)
        with as_an_ordinary_user():
            status, _, errors = cpviz(line)
        assert (status, errors) == (2, f"Error: Cannot write {old}: permission denied.\n")
        assert (list(folder.iterdir()), old.read_bytes()) == ([old], before)
        folder.chmod(0o755)


@on_posix
@pytest.mark.parametrize("name", ["old.cpviz", "old.html", "old.csv", "old.pdf", "old.png"])
def test_a_full_disk_leaves_the_old_export(name, cpviz, tmp_path):
    resource = pytest.importorskip("resource")
    cpviz("solve queens --trace run.cpviz")
    old = OLD_TRACES[0].read_bytes() if name == "old.cpviz" else b"old"
    (tmp_path / name).write_bytes(old)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, limits[1]))
    try:
        status, _, errors = cpviz(f"export run.cpviz -o {name}")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (status, errors) == (2, f"Error: Cannot write {name}: file too large.\n")
    assert (tmp_path / name).read_bytes() == old
    assert {path.name for path in tmp_path.iterdir()} == {name, "run.cpviz"}
