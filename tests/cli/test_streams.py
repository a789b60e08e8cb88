"""What reaches the terminal, and what happens when nothing can."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT

CONTROLS = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202e]")
MODEL = r"""
import cpviz as cp
EVIL = "\x1b]0;title\x07\x9b2J\r\u202e"
def build():
    print(EVIL)
    m = cp.Model("m" + EVIL)
    x, y = (m.int_var(name + EVIL, ["a" + EVIL, "b"]) for name in "xy")
    m.add(x != y, name="c" + EVIL)
    return m
"""


def run(*arguments, **options):
    command = [sys.executable, "-m", "cpviz", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, **{"stderr": subprocess.PIPE} | options)


@pytest.mark.parametrize(
    "line",
    [
        "solve m.py",
        "info t.cpviz",
        "why t.cpviz",
        "why t.cpviz --effort",
        "why t.cpviz --solution nobody=1",
        "why t.cpviz --difference 0 1",
        "compare t.cpviz t.cpviz",
        "solve m.py --without d",
        "info '\x1b]0;title\x07'",
        "solve m.py --search '\x1b]0;title\x07'",
    ],
)
def test_control_characters_are_shown_and_not_obeyed(line, cpviz):
    Path("m.py").write_text(MODEL)
    assert cpviz("solve m.py --search bt --trace t.cpviz")[0] == 0
    said = "".join(cpviz(line)[1:])
    assert (CONTROLS.findall(said), bool(said)) == ([], True)
    if line.startswith(("solve", "info")):
        assert r"\x1b]0;title\x07" in said


def test_nor_where_the_terminal_has_only_ascii(tmp_path):
    (tmp_path / "m.py").write_text(MODEL)
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = run("solve", tmp_path / "m.py", stdout=subprocess.PIPE, env=environment)
    assert (done.returncode, b"\x1b" in done.stdout + done.stderr) == (0, False)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("line", ["solve queens", "examples --json", "--help"])
def test_output_to_a_full_disk_is_a_plain_error(line):
    with Path("/dev/full").open("wb") as full:
        done = run(*line.split(), stdout=full)
    message = b"Error: Cannot write the output: no space left on device."
    assert (done.returncode, done.stderr.splitlines()) == (2, [message])


def test_a_closed_pipe_ends_a_command_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    done = run("solve", "queens", stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"")
