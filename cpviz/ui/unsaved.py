"""Asks before anything that the user has written is thrown away."""

from collections.abc import Callable

from PySide6.QtWidgets import QMessageBox

from cpviz.ui.debug.source import SourceTool
from cpviz.ui.run_page import RunPage


def may_close(page: object) -> bool:
    if not isinstance(page, RunPage):
        return True
    source = page.drawer.tool(SourceTool)
    question = "Save your changes to the model?"
    return _settle(page, lambda: source.has_unsaved_text, question, source.save) and may_drop_notes(
        page
    )


def may_drop_notes(page: RunPage) -> bool:
    question = "Save this run with your notes?"
    return _settle(
        page, lambda: page.document.has_unsaved_notes, question, page.main.files.save_trace
    )


def _settle(
    page: RunPage, is_unsaved: Callable[[], bool], question: str, save: Callable[[], None]
) -> bool:
    if not is_unsaved():
        return True
    buttons = QMessageBox.StandardButton
    page.main.tabs.setCurrentWidget(page)
    choice = QMessageBox.question(
        page, "Not saved", question, buttons.Save | buttons.Discard | buttons.Cancel
    )
    if choice == buttons.Save:
        save()
    return choice == buttons.Discard or not is_unsaved()
