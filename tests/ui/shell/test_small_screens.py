"""The toolbar, the forms and the tools when room is short."""

import json
import os
import subprocess
import sys

from PySide6.QtWidgets import QApplication, QToolButton

from cpviz.runs.sources import Request
from tests.support import ROOT
from tests.ui.clipping import clipped_in

STEPPING = ("first", "back", "play", "forward", "last")
TOOLS = (
    *("why", "conflict", "why-not", "effort", "consistency", "difference"),
    *("find", "breakpoints", "source", "check"),
)


def resize(user, width, height):
    user.window.resize(width, height)
    QApplication.processEvents()
    assert user.window.size().toTuple() == (width, height)


def test_the_stepping_controls_are_the_last_to_go(user):
    user.window.open(Request("golomb", {"marks": 4}, {"search": "cbj"}))
    user.wait_for_the_run()
    toolbar, shown_before = user.window.toolbar, None
    controls = {"speed": toolbar.speed, "unit": toolbar.unit, **toolbar.buttons}
    for width in (1920, 1366, 1200, 1024, 960, 900, 800, 750, 700):
        resize(user, width, 640)
        shown = {name for name, control in controls.items() if control.isVisible()}
        assert {*STEPPING, "unit", "run"} <= shown <= (shown_before or shown), width
        assert clipped_in(toolbar) == [], width
        assert not toolbar.findChild(QToolButton, "qt_toolbar_ext_button").isVisible()
        if width >= 1024:
            assert (
                toolbar.method.currentText() == "Conflict-directed backjumping + branch and bound"
            )
            assert toolbar.buttons["parameters"].text() == "golomb  marks=4"
        shown_before = shown
    user.click(toolbar.buttons["forward"])
    assert user.cursor.position > 0
    speed = toolbar.speed.value()
    user.choose("faster")
    resize(user, 1920, 640)
    assert all(control.isVisible() for control in controls.values())
    assert toolbar.speed.value() == user.window.preferences.speed > speed


def test_no_tool_has_a_clipped_control_on_a_small_screen(user):
    resize(user, 1024, 610)
    user.window.open(Request("queens", {"n": 3}))
    user.wait_for_the_run()
    user.press("Shift+Down")
    for command in TOOLS:
        user.window.menus.actions[command].trigger()
        assert clipped_in(user.answer()) == [], command


def test_every_form_and_dialog_fits_a_screen_of_1920_by_1080_at_scale_2(tmp_path):
    screen = {"name": "laptop", "width": 1920, "height": 1080, "logicalDpi": 96}
    (tmp_path / "screen.json").write_text(json.dumps({"screens": [screen]}))
    environment = os.environ | {
        "PYTHONPATH": str(ROOT),
        "QT_QPA_PLATFORM": "offscreen:configfile=screen.json",
        "QT_SCALE_FACTOR": "2",
    }
    command = [sys.executable, "-m", "tests.ui.shell.scaled_screen"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, timeout=300)
    assert done.returncode == 0, done.stderr.decode()
    answer = json.loads(done.stdout)
    assert answer["screen"] == [960, 540]
    assert {name: faults for name, faults in answer["faults"].items() if faults} == {}
