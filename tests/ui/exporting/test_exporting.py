import pytest
from PySide6.QtWidgets import (
    QApplication,
    QProgressDialog,
    QPushButton,
)

from cpviz.export.formats import FORMATS
from cpviz.figures.core.shapes import Inset
from cpviz.figures.views import VIEWS
from cpviz.ui.controllers import exporter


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
    # The problem has a slide too.
    assert (pages, dialog.pager.maximum() + 1) == (98, 1 + 4)
    user.pick(dialog.unit, "event")
    assert "the limit for this format" in dialog.message.text()
    assert not dialog.save_button.isEnabled()


def test_a_long_export_can_be_cancelled(user, tmp_path, monkeypatch):
    monkeypatch.setattr(exporter, "_SECONDS_BEFORE_PROGRESS", 0)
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


def test_an_export_starts_from_the_layout_and_the_step_of_the_window(user):
    user.open_card("queens")
    user.press("PgDown", "PgDown", "PgDown")
    user.workspace.arrangement.close("domains")
    user.workspace.reveal("trail")
    dialog = user.open_dialog("export")
    insets = [shape for shape in dialog.page.figure.shapes if isinstance(shape, Inset)]
    for inset, view in zip(insets, ("tree", "board", "trail"), strict=True):
        assert inset.name == VIEWS[view].title
        assert inset.box.x == pytest.approx(user.workspace.panels[view].x(), abs=1)
    assert dialog.at.text() == "step 3"
    user.pick(dialog.format, "PDF slides")
    assert [name for name, tick in dialog.views.items() if tick.isChecked()] == [
        "tree",
        "board",
        "trail",
    ]
    dialog.last.setValue(3)
    assert dialog.request().last == user.cursor.position
    dialog.reject()
