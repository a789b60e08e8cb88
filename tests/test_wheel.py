import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder

from tests.support import ROOT

FIRST_USE = """
import cpviz
from PySide6.QtCore import QSettings
from PySide6.QtTest import QTest
from cpviz.runs.sources import Request
from cpviz.ui.shell.application import prepare
from cpviz.ui.shell.window import Window
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, ".")
application, window = prepare(), Window()
window.show()
page = window.open(Request("queens", {"n": 6}))
while page.document.state != "ended":
    QTest.qWait(20)
page.document.cursor.go_to(page.document.cursor.last)
words = [getattr(shape, "text", "") for shape in page.workspace.main_canvas.figure.shapes]
print(cpviz.__file__, page.document.error, "q[0] = 1" in words, sep="|")
window.close()
"""


def test_the_wheel_draws_a_live_run_outside_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site := tmp_path / "site")
    environment = os.environ | {"PYTHONPATH": str(site)}
    command = [sys.executable, "-c", FIRST_USE]
    done = subprocess.run(
        command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, done.stdout) == (0, f"{site / 'cpviz' / '__init__.py'}||True\n")
