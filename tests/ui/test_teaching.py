from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QInputDialog,
    QLineEdit,
    QMessageBox,
    QProgressDialog,
    QPushButton,
)

import cpviz as cp
from cpviz.export.formats import FORMATS
from cpviz.ui.shell import file_dialogs


def write_note(user, words):
    user.expect(
        QInputDialog, lambda dialog: QTest.keyClicks(dialog.findChild(QLineEdit), f"{words}\r")
    )
    user.press("N")
    user.come_back()


def answer_with(user, button):
    user.expect(QMessageBox, lambda box: user.click(box.button(QMessageBox.StandardButton[button])))


def test_every_format_has_a_preview_and_is_written(user, tmp_path):
    user.open_card("three-tasks")
    for name, kind in FORMATS.items():
        dialog = user.open_dialog("export")
        user.pick(dialog.format, kind.title)
        assert dialog.page.isVisible() or dialog.text.toPlainText() or name == "trace"
        user.expect_to_name(tmp_path / name)
        user.click(dialog.save_button)
        assert (tmp_path / f"{name}{kind.ending}").stat().st_size > 300


def test_the_preview_follows_the_form_and_says_what_is_too_much(user):
    user.open_card("queens")
    dialog = user.open_dialog("slides")
    pages = dialog.pager.maximum()
    user.pick(dialog.unit, "solution")
    assert (pages, dialog.pager.maximum() + 1) == (80, 4)
    user.pick(dialog.unit, "event")
    assert "the limit for this format" in dialog.message.text()
    assert not dialog.save_button.isEnabled()


def test_a_long_export_can_be_cancelled(user, tmp_path, monkeypatch):
    monkeypatch.setattr(file_dialogs, "_SECONDS_BEFORE_PROGRESS", 0)
    user.open_card("queens")
    dialog = user.open_dialog("slides")
    user.expect_to_name(tmp_path / "slides")
    user.expect(QProgressDialog, lambda progress: user.click(progress.findChild(QPushButton)))
    user.click(dialog.save_button)
    assert (dialog.isVisible(), list(tmp_path.glob("*slides*"))) == (True, [])


def test_the_panel_under_the_pointer_is_copied(user):
    user.open_card("project")
    user.hover(user.canvas("gantt"), (200, 100))
    user.press("Ctrl+C")
    clipboard = QApplication.clipboard()
    assert b">ladders<" in clipboard.mimeData().data("image/svg+xml").data()
    assert clipboard.image().width() > 1000
    clipboard.clear()


def test_a_lesson_is_written_saved_and_presented(user, tmp_path):
    user.open_card("queens")
    for words in ("<b>First</b>", "Second"):
        user.press("Shift+Right")
        write_note(user, words)
    answer_with(user, "Cancel")
    user.press("Ctrl+W")
    user.come_back()
    answer_with(user, "Save")
    user.expect_to_name(tmp_path / "lesson")
    user.press("Ctrl+W")
    assert user.window.page is None
    user.drop(tmp_path / "lesson.cpviz")
    user.come_back()
    user.press("Shift+F11")
    assert (user.workspace.note.text(), user.window.isFullScreen()) == ("<b>First</b>", True)
    user.press("PgDown")
    assert (user.workspace.note.text(), user.caption[:10]) == ("Second", "Solution 2")
    write_note(user, "Changed")
    user.expect_to_name(tmp_path / "other")
    user.press("Ctrl+Shift+S")
    assert list(cp.open_trace(tmp_path / "other.cpviz").bookmarks.values())[1] == "Changed"


def test_a_worksheet_and_its_key(user, tmp_path):
    user.open_card("three-tasks")
    dialog = user.open_dialog("worksheet")
    assert dialog.exercise.currentData() == "timetable"
    user.pick(dialog.ending, "LaTeX")
    user.wait(dialog.save_button.isEnabled)
    user.expect_to_name(tmp_path / "exam")
    user.click(dialog.save_button)
    assert "[2, 4)" in (tmp_path / "exam-key.tex").read_text(encoding="utf-8")
    assert "[2, 4)" not in (tmp_path / "exam.tex").read_text(encoding="utf-8")
    assert user.window.banner.label.text().endswith("exam-key.tex.")


def test_the_quiz_hides_the_future_until_it_is_predicted(user):
    user.open_card("queens")
    user.press("PgDown", "Q")
    quiz, position = user.workspace.quiz, user.cursor.position
    assert not any(word.text.startswith("q[1]") for word in user.words("tree"))
    assert max(int(w.text) for w in user.words("events") if w.text.isdigit()) == position + 1
    assert not user.workspace.panels["timeline"].isVisible()
    user.click(next(button for button in quiz.buttons if button.text().endswith("q[0] = 0")))
    assert (quiz.verdict.text(), user.cursor.position) == ("✓ Right", position)
    user.press(next(b.text()[1] for b in quiz.buttons if b.text().endswith("It fails")))
    user.wait(lambda: user.cursor.position > position)
    assert (quiz.verdict.text(), quiz.score.text()) == (
        "✗ That one was: It branches",
        "1 of 2 right",
    )
    assert user.caption.startswith("After q[0] = 0")
