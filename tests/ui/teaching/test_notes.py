"""Writing a bookmark's two notes, and where each of them is seen."""

import json
from contextlib import closing

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QPlainTextEdit, QTextEdit

import cpviz as cp
from cpviz.runs.sources import Request
from cpviz.trace.lesson import Bookmark
from cpviz.trace.reader import TraceFile
from cpviz.trace.saving import save_trace
from cpviz.ui.state.recovery import RecoveryCopy, UnsavedNotes, take_abandoned
from cpviz.ui.teaching.notes import NoteDialog
from tests.support import example
from tests.ui.dialogs import answer_with, write_note

LESSON = {
    0: Bookmark("", "A secret alone", {"panels": 1}),
    5: Bookmark("One\n<b>Two</b>\nThree", "A secret\nof two lines", {"panels": 2}),
    9: Bookmark("Short"),
}


@pytest.fixture
def lesson(user, tmp_path):
    cp.solve(example("queens", n=4), trace=(path := tmp_path / "lesson.cpviz"))
    with closing(TraceFile(path)) as trace:
        trace.set_bookmarks(LESSON)
        save_trace(trace, path)
    user.window.open(Request(str(path)))
    user.wait_for_the_run()
    return path


def bookmarks_in(path):
    with closing(TraceFile(path)) as trace:
        return trace.whole_bookmarks()


def words_in_sight(window):
    labels = [label.text() for label in window.findChildren(QLabel) if label.isVisible()]
    boxes = [*window.findChildren(QTextEdit), *window.findChildren(QPlainTextEdit)]
    return "\n".join([*labels, *(box.toPlainText() for box in boxes if box.isVisible())])


def test_both_notes_are_written_asked_about_and_saved(user, lesson):
    user.press("]", "]")
    write_note(user, None, private="Mine\nalone")
    answer_with(user, "Save")
    user.press("Ctrl+W")
    assert bookmarks_in(lesson) == LESSON | {9: Bookmark("Short", "Mine\nalone")}


def test_discarding_brings_back_the_saved_notes_and_layouts(user, lesson, tmp_path):
    cursor = user.cursor
    write_note(user, "New", private="")
    cursor.trace.bookmark_layouts[9] = {"panels": 3}
    answer_with(user, "Discard")
    user.press("Ctrl+W")
    assert cursor.trace.whole_bookmarks() == LESSON
    assert list(tmp_path.glob("set/*/recovery/*")) == []


def test_no_single_key_throws_a_private_note_away(user, lesson):
    trace, still_open = user.cursor.trace, []

    def type_and_escape(dialog):
        QTest.keyClicks(dialog.private, "!")
        answer_with(user, "Cancel")
        QTest.keyClick(dialog.private, Qt.Key.Key_Escape)
        still_open.append(dialog.isVisible())
        answer_with(user, "Discard")
        QTest.keyClick(dialog.private, Qt.Key.Key_Escape)

    user.expect(NoteDialog, type_and_escape)
    user.press("Shift+B")
    user.come_back()
    assert (still_open, trace.whole_bookmarks()) == ([True], LESSON)
    user.expect(NoteDialog, lambda dialog: user.click(dialog.remove_button))
    user.press("Shift+B")
    user.come_back()
    assert (set(trace.private_notes), set(trace.bookmark_layouts)) == ({5}, {5})
    user.press("Shift+B")
    assert trace.whole_bookmarks()[0] == Bookmark(layout=user.workspace.arrangement.to_json())


def test_the_private_note_is_never_in_sight_while_presenting(user, lesson):
    user.press("]")
    assert "Private: A secret\nof two lines" in words_in_sight(user.window)
    user.press("Shift+F11")
    seen = [words_in_sight(user.window)]
    user.press("PgDown")
    user.expect(NoteDialog, lambda d: (seen.append(words_in_sight(user.window)), d.accept()))
    user.press("N")
    assert LESSON[5].note in seen[1]
    assert not any("secret" in words for words in seen)
    assert user.cursor.trace.whole_bookmarks() == LESSON


@pytest.mark.parametrize("is_presenting", [False, True])
def test_the_strip_keeps_its_height_and_cuts_no_note(is_presenting, user, lesson):
    user.window.view_settings.present(is_presenting)
    strip, heights = user.workspace.caption_bar.note, set()
    for event in (0, 5, 6, 9):
        user.cursor.go_to(event)
        if event == 5:
            user.window.view_settings.prefer("theme", "dark")
        QApplication.processEvents()
        heights.add(strip.height())
        assert strip.text() == LESSON.get(event, Bookmark()).note
        for part in (strip.projected, strip.private):
            if part.isVisible():
                assert part.document().size().height() <= part.viewport().height()
                assert part.document().defaultFont().pixelSize() >= 14 * user.window.appearance.zoom
    assert len(heights) == 1
    user.cursor.set_note(9, "word " * 2000)
    user.wait(strip.projected.verticalScrollBar().isVisible)
    assert strip.height() < user.window.height() / 4


def test_the_presenter_steps_from_a_window_of_their_own(user, lesson):
    user.press("Shift+F11", "Ctrl+Shift+N")
    notes = user.window.presenter_notes.window
    user.wait(notes.isActiveWindow)
    assert notes.private.toPlainText() == "A secret alone"
    assert notes.next.toPlainText().startswith(LESSON[5].note)
    QTest.keyClick(notes, Qt.Key.Key_PageDown)
    assert (user.cursor.position, notes.heading.text()) == (5, "At bookmark 2 of 3")
    assert (notes.private.toPlainText(), notes.next.toPlainText()) == (
        LESSON[5].private_note,
        "Short",
    )
    QTest.keyClick(notes, "]")
    assert notes.next_heading.text() == "No bookmark follows"
    assert "secret" not in words_in_sight(user.window)


def test_a_copy_to_hand_out_leaves_the_lesson_as_it_is(user, lesson, tmp_path):
    dialog = user.open_dialog("export")
    assert not dialog.no_private_notes.isVisible()
    user.pick(dialog.format, "cpviz trace")
    QApplication.processEvents()
    user.click(dialog.no_private_notes, (8, dialog.no_private_notes.height() / 2))
    answer_with(user, "Yes")
    user.expect_to_name(lesson)
    user.click(dialog.save_button)
    assert "is the lesson itself" in dialog.message.text()
    user.expect_to_name(tmp_path / "class")
    user.click(dialog.save_button)
    public = {event: b._replace(private_note="") for event, b in LESSON.items()}
    assert (bookmarks_in(tmp_path / "class.cpviz"), bookmarks_in(lesson)) == (public, LESSON)
    assert user.document.file.path == lesson


def test_a_recovery_copy_from_before_private_notes_is_read(tmp_path):
    copy = RecoveryCopy.new(tmp_path)
    work = {"title": "queens", "bookmarks": [[[3, "new"]], [[3, "old"]]], "file": None}
    copy.run.with_name("work.json").write_text(json.dumps(work))
    copy.leave()
    (found,) = take_abandoned(tmp_path)
    found.remove()
    assert found.work == UnsavedNotes("queens", {3: Bookmark("new")}, {3: Bookmark("old")}, None)
