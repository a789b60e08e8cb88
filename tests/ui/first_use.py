"""A first use of the window and of each dependency, with nothing installed but those.

`python dev.py lowest` runs this on their lowest versions. It fails by its exit status.
"""

import faulthandler
import gc
import io
import os
import sys
from contextlib import redirect_stderr
from importlib.metadata import version

from PySide6.QtCore import QEvent, QSettings, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTabBar

from cpviz.cli import main
from cpviz.runs.sources import Request
from cpviz.system.scratch import scratch_folder
from cpviz.ui.shell.application import prepare
from cpviz.ui.shell.window import Window


def open_step_and_close_a_tab(folder):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    prepare()
    window = Window()
    window.show()
    assert QTest.qWaitForWindowActive(window)
    document = window.open(Request("queens", {"n": 4})).document
    while document.state != "ended":
        QTest.qWait(20)
    assert not document.error, document.error
    # Whatever Qt was given but does not own is deleted now.
    gc.collect()
    for key in (Qt.Key.Key_PageDown, Qt.Key.Key_PageDown, Qt.Key.Key_S):
        QTest.keyClick(window, key)
        window.grab()
    assert document.cursor.position > 0
    closer = window.tabs.tabBar().tabButton(1, QTabBar.ButtonPosition.RightSide)
    QTest.mouseClick(closer, Qt.MouseButton.LeftButton)
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert window.page is None
    window.close()


def draw_a_plot():
    window = Window()
    window.show()
    page = window.open(Request("stuck", {}, {"search": "tabu"}))
    while page.document.state != "ended":
        QTest.qWait(20)
    gc.collect()
    page.document.cursor.go_to(page.document.cursor.last)
    QTest.mouseMove(canvas := page.workspace.panels["cost"].canvas)
    assert canvas.isVisible()
    window.grab()
    window.close()


class Terminal(io.StringIO):
    """So that progress is shown."""

    def isatty(self):
        return True


def run_commands(folder):
    for arguments in (
        ["solve", "knapsack", "--search", "lp-bnb"],
        ["export", "queens", "-D", "n=4", "-o", str(folder / "steps.gif")],
        ["export", "queens", "-D", "n=4", "-o", str(folder / "tree.graphml")],
        ["export", "queens", "-D", "n=4", "--view", "graph", "-o", str(folder / "graph.pdf")],
    ):
        with redirect_stderr(errors := Terminal()):
            try:
                main(arguments)
            except SystemExit as ending:
                assert ending.code == 0, (arguments, errors.getvalue())


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    faulthandler.enable()
    faulthandler.dump_traceback_later(300, exit=True)
    # Qt would print an error in a slot, and go on.
    sys.excepthook = lambda *error: (sys.__excepthook__(*error), os._exit(1))
    with scratch_folder() as scratch:
        open_step_and_close_a_tab(scratch)
        draw_a_plot()
        run_commands(scratch)
    print(f"The window works on PySide6 {version('PySide6-Essentials')}.")
