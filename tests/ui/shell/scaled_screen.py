"""Opens every form and dialog, and prints what does not fit. Qt reads its screen only once, so
this runs as a program of its own.
"""

import json
from pathlib import Path

from PySide6.QtCore import QPoint, QPointF, QSettings, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDialogButtonBox,
    QMenu,
    QScrollArea,
)

from cpviz.runs.sources import Request
from cpviz.ui.shell.application import prepare
from cpviz.ui.shell.window import Window
from cpviz.ui.teaching.notes import NoteDialog
from tests.ui.clipping import clipped_in, is_on_screen

MANY_PARAMETERS = f"""
import cpviz as cp

def build({", ".join(f"parameter_{n}: int = {n}" for n in range(60))}):
    m = cp.Model()
    m.int_var("x", range(2))
    return m
"""


def faults_of(popup):
    QApplication.processEvents()
    faults = clipped_in(popup) + ([] if is_on_screen(popup) else ["off the screen"])
    for area in popup.findChildren(QScrollArea):
        if area.findChild(QDialogButtonBox) or area.findChild(QAbstractButton, "primary"):
            faults.append("its buttons scroll away")
    return faults


def opened_by(window, command):
    before = {widget for widget in QApplication.topLevelWidgets() if widget.isVisible()}
    window.menus.actions[command].trigger()
    (popup,) = {widget for widget in QApplication.topLevelWidgets() if widget.isVisible()} - before
    return popup


def run(window, source):
    document = window.open(Request(source)).document
    while document.state != "ended":
        QTest.qWait(10)


def scrolling_faults(form):
    """The wheel turns over a field, and then the last field gets a value that is refused."""
    box, area = form.fields["branching"], form.findChild(QScrollArea)
    before, at = box.currentIndex(), QPointF(box.mapTo(form, box.rect().center()))
    QTest.wheelEvent(form.windowHandle(), at, QPoint(0, -120))
    QApplication.processEvents()
    has_scrolled = area.verticalScrollBar().value() > 0 and box.currentIndex() == before
    QTest.keyClicks(form.fields["seed"], "no number")
    QTest.keyClick(form, Qt.Key.Key_Return)
    assert form.problem.isVisible()
    return faults_of(form) + ([] if has_scrolled else ["the wheel does not just scroll"])


def main():
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "set")
    prepare()
    window = Window()
    window.show()
    QApplication.processEvents()
    found = {"start page": faults_of(window)}
    Path("many.py").write_text(MANY_PARAMETERS, encoding="utf-8")
    run(window, "many.py")
    found["parameters"] = faults_of(popup := opened_by(window, "parameters"))
    popup.close()
    run(window, "jobshop")
    for command in ("options", "compare", "export", "slides", "guide", "presenter-notes"):
        found[command] = faults_of(popup := opened_by(window, command))
        if command == "options":
            found["options, used"] = scrolling_faults(popup)
        popup.close()
    dialog = NoteDialog(window, window.page.document.cursor, is_presenting=False)
    dialog.show()
    found["note"] = faults_of(dialog)
    dialog.close()
    found["menus"] = []
    for menu in window.findChildren(QMenu):
        menu.popup(window.geometry().bottomRight())
        found["menus"] += faults_of(menu)
        menu.close()
    found["window"] = clipped_in(window.toolbar) + ([] if is_on_screen(window) else ["too large"])
    screen = window.screen().availableSize().toTuple()
    window.close()
    print(json.dumps({"screen": screen, "faults": found}))


if __name__ == "__main__":
    main()
