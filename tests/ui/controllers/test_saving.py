"""Saving in the window, and getting back what was not saved."""

import os
import signal
import stat
import subprocess
import sys
from contextlib import contextmanager

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

import cpviz as cp
from cpviz.cli import main
from cpviz.figures.layout.panes import from_json, in_front
from cpviz.runs.sources import Request
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.shell.window import Window
from tests.support import ROOT, example, write_model
from tests.ui.dialogs import answer_with, write_note
from tests.ui.user import User

# Leaves a note, a plain bookmark, changed source and a half-typed note, and then says so.
CARELESS_WINDOW = """
import sys
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from cpviz.runs.sources import Request
from cpviz.ui.shell import application
from cpviz.ui.shell.window import Window

def work():
    window = next(w for w in QApplication.topLevelWidgets() if isinstance(w, Window))
    if window.page.document.state != "ended":
        return QTimer.singleShot(20, work)
    cursor, actions = window.page.document.cursor, window.menus.actions
    cursor.set_note(1, "whole", "mine")
    cursor.trace.bookmark_layouts[1] = {"panels": ["tree"]}
    actions["bookmark"].trigger()
    actions["source"].trigger()
    QTest.keyClicks(window.page.drawer.currentWidget().editor, "# typed\\r")
    cursor.go_to(2)
    QTimer.singleShot(0, type_half_a_note)
    actions["note"].trigger()

def type_half_a_note():
    dialog = QApplication.activeModalWidget()
    QTest.keyClicks(dialog.projected, "hal")
    QTest.keyClicks(dialog.private, "a secr")
    print("typed", flush=True)

QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "set")
application.prepare()
QTimer.singleShot(0, work)
sys.exit(application.launch(Request("model.py")))
"""


@contextmanager
def another_window(user):
    window = Window()
    with user.qtbot.waitActive(window):
        window.show()
    try:
        yield User(user.qtbot, window)
    finally:
        window.close()
        window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def answer(user, title):
    user.expect(
        QMessageBox, lambda box: user.click(next(b for b in box.buttons() if b.text() == title))
    )


def open_file(user, path):
    user.come_back()
    user.window.open(Request(str(path)))
    user.wait_for_the_run()


def type_in_source(user, words):
    tool = user.window.page.drawer.open(SourceTool)
    user.click(tool.editor.viewport())
    user.press("Ctrl+End")
    QTest.keyClicks(tool.editor, words)
    return tool


def recover(user):
    bar = user.window.recovery_bar
    assert bar.isVisible()
    user.click(bar.buttons["Recover"])
    return user.window.tabs.runs


def notes_in(path):
    with cp.open_trace(path) as trace:
        return trace.bookmarks


@pytest.fixture
def lesson(tmp_path):
    with pytest.raises(SystemExit):
        main(["export", "three-tasks", "--bookmark", "7=old", "-o", str(tmp_path / "l.cpviz")])
    return tmp_path / "l.cpviz"


def test_ctrl_s_saves_a_lesson_in_place_also_after_a_reload(user, lesson, tmp_path):
    open_file(user, lesson)
    for note in ("one", "two"):
        user.press("Home")
        write_note(user, note)
        user.press("Ctrl+S")
        assert notes_in(lesson) == {0: note, 7: "old"}
        user.wait_for_the_run_after(lambda: user.press("F5"))
    assert list(tmp_path.glob("*.cpviz")) == [lesson]


@pytest.mark.skipif(os.name == "nt", reason="Windows replaces no file that is open")
@pytest.mark.parametrize("choice", ["Cancel", "Overwrite it", "Save mine as…"])
def test_two_windows_on_one_lesson(choice, user, lesson, tmp_path):
    open_file(user, lesson)
    with another_window(user) as other:
        open_file(other, lesson)
        write_note(other, "theirs")
        other.press("Ctrl+S")
    user.come_back()
    write_note(user, "mine")
    answer(user, choice)
    if choice == "Save mine as…":
        user.expect_to_name(tmp_path / "mine")
    user.press("Ctrl+S")
    assert {path.stem: notes_in(path)[0] for path in tmp_path.glob("*.cpviz")} == {
        "Cancel": {"l": "theirs"},
        "Overwrite it": {"l": "mine", "l.backup": "theirs"},
        "Save mine as…": {"l": "theirs", "mine": "mine"},
    }[choice]


@pytest.mark.skipif(os.name == "nt", reason="Windows replaces no file that is open")
def test_questions_are_about_the_run_on_show_after_its_file_is_replaced(user, tmp_path):
    cp.solve(example("queens", n=4), trace=(path := tmp_path / "t.cpviz"))
    open_file(user, path)
    before = user.document.inquiry.effort(None).to_json(user.cursor.replay.model)
    cp.solve(example("three-tasks"), trace=path)
    assert user.document.inquiry.effort(None).to_json(user.cursor.replay.model) == before


@pytest.mark.parametrize("choice", ["Cancel", "Overwrite it", "Discard mine", "Save mine as…"])
def test_saving_source_notices_an_edit_made_elsewhere(choice, user, tmp_path):
    open_file(user, path := write_model(tmp_path, "pass"))
    first, original = user.window.page, path.read_text()
    first.drawer.open(SourceTool)
    if choice == "Cancel":
        # The edit is seen, and run, only by a second tab.
        user.wait_for_the_run_after(lambda: user.press("Ctrl+R"))
        user.wait_for_the_run_after(lambda: path.write_text(original + "# theirs"))
        user.window.tabs.setCurrentWidget(first)
    tool = type_in_source(user, "# mine")
    if choice != "Cancel":
        path.write_text(original + "# theirs")
    answer(user, choice)
    if choice == "Save mine as…":
        user.expect_to_name(tmp_path / "copy")
    user.press("Ctrl+S")
    files = {p.stem: p.read_text().removeprefix(original) for p in tmp_path.glob("*.py")}
    assert (files, tool.editor.text.removeprefix(original)) == {
        "Cancel": ({"model": "# theirs"}, "# mine"),
        "Overwrite it": ({"model": "# mine"}, "# mine"),
        "Discard mine": ({"model": "# theirs"}, "# theirs"),
        "Save mine as…": ({"model": "# theirs", "copy": "# mine"}, "# theirs"),
    }[choice]


def test_source_keeps_its_encoding_line_ends_and_mode(user, tmp_path):
    data = (ROOT / "tests" / "cases" / "python" / "cp1252.py").read_bytes() + b"# 5\xa0km\n"
    (path := tmp_path / "m.py").write_bytes(data := data.replace(b"\n", b"\r\n"))
    path.chmod(0o700)
    mode = stat.S_IMODE(path.stat().st_mode)
    open_file(user, path)
    type_in_source(user, "# mine")
    user.wait_for_the_run_after(lambda: user.press("Ctrl+S"))
    assert (path.read_bytes(), stat.S_IMODE(path.stat().st_mode)) == (data + b"# mine", mode)
    assert user.cursor.replay.model.name == "Städte"


def test_a_new_model_does_not_replace_one_that_is_open(user, tmp_path):
    open_file(user, path := write_model(tmp_path, "pass"))
    before = path.read_bytes()
    answer_with(user, "Yes")
    user.choose_with_file("new", path)
    assert (path.read_bytes(), "is the source" in user.window.banner.label.text()) == (before, True)


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_all_is_offered_again_after_a_signal(name, user, tmp_path):
    original = write_model(tmp_path, "pass").read_text()
    environment = os.environ | {"PYTHONPATH": str(ROOT), "TMPDIR": str(tmp_path)}
    command = [sys.executable, "-c", CARELESS_WINDOW]
    with subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE) as first:
        try:
            assert first.stdout.readline() == b"typed\n"
            if name == "SIGKILL":
                copies = tmp_path / "set" / "cpviz" / "recovery"
                for word in ("a secr", "# typed"):
                    user.wait(lambda w=word: any(w in p.read_text() for p in copies.glob("*/w*")))
            first.send_signal(getattr(signal, name))
            first.wait(60)
        finally:
            first.kill()
    with another_window(user) as second:
        notes, source = sorted(recover(second), key=lambda page: page.document.can_run_again)
        trace = notes.document.cursor.trace
        assert (trace.bookmarks, trace.finished) == ({0: "", 1: "whole", 2: "hal"}, True)
        assert trace.private_notes == {1: "mine", 2: "a secr"}
        assert trace.bookmark_layouts[1] == {"panels": ["tree"]}
        assert "tree" in in_front(from_json(trace.bookmark_layouts[0]["layout"]))
        tool = source.drawer.currentWidget()
        second.window.tabs.setCurrentWidget(source)
        second.click(tool.save_button)
        assert (tmp_path / "model.py").read_text().replace("# typed\n", "", 1) == original
        assert "# typed" in (tmp_path / "model.py").read_text()


def test_plain_bookmarks_are_offered_after_quitting_until_they_are_saved(user, lesson):
    open_file(user, lesson)
    user.press("Shift+B", "Ctrl+Q")
    with another_window(user) as second:
        assert "l.cpviz" in second.window.recovery_bar.label.text()
        second.click(second.window.recovery_bar.buttons["Later"])
    with another_window(user) as third:
        recover(third)
    with another_window(user) as fourth:
        assert len(recover(fourth)) == 1
        fourth.press("Ctrl+S")
    assert notes_in(lesson) == {0: "", 7: "old"}
    with another_window(user) as fifth:
        assert not fifth.window.recovery_bar.isVisible()


def test_a_window_takes_no_work_from_another_and_none_that_was_discarded(user, lesson, tmp_path):
    open_file(user, lesson)
    write_note(user, "mine")
    user.wait(lambda: list(tmp_path.glob("set/*/recovery/*/work.json")))
    with another_window(user) as second:
        assert not second.window.recovery_bar.isVisible()
    user.come_back()
    answer_with(user, "Discard")
    user.press("Ctrl+Q")
    assert list(tmp_path.glob("set/*/recovery/*")) == []


def test_the_bookmarks_of_a_closed_tab_can_be_had_back_or_discarded(user, lesson, tmp_path):
    open_file(user, lesson)
    user.press("Shift+B", "Ctrl+W")
    user.choose("recover")
    recover(user)
    assert user.cursor.trace.bookmarks == {0: "", 7: "old"}
    user.press("Ctrl+W")
    user.choose("recover")
    answer_with(user, "Discard")
    user.click(user.window.recovery_bar.buttons["Discard…"])
    assert list(tmp_path.glob("set/*/recovery/*")) == []


def test_changes_to_a_model_that_has_gone_are_recovered(user, tmp_path):
    open_file(user, path := write_model(tmp_path, "pass"))
    text = type_in_source(user, "# mine").editor.text
    user.window.close()
    path.unlink()
    with another_window(user) as second:
        second.expect_to_name(tmp_path / "again")
        (page,) = recover(second)
        second.click(page.drawer.currentWidget().save_button)
    assert (tmp_path / "again.py").read_text() == text


def test_notes_keep_their_run_when_another_takes_its_tab(user, tmp_path):
    open_file(user, write_model(tmp_path, "pass"))
    annotated = user.document
    user.press("F5")
    annotated.cursor.set_note(0, "written while the next run loads")
    user.wait(lambda: user.document is not annotated)
    assert [page.document for page in user.window.tabs.runs] == [user.document, annotated]
