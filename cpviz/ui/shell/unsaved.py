"""Asks before anything that the user has written is thrown away."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QMessageBox

from cpviz.ui.debug.source import SourceTool
from cpviz.ui.pages.run_page import RunPage


def may_close(pages: Sequence[RunPage]) -> bool:
    """Nothing is discarded unless every question is answered with Save or Discard."""
    return _settle([work for page in pages for work in (_source(page), _notes(page))])


def may_drop_notes(page: RunPage) -> bool:
    return _settle([_notes(page)])


class _Work(NamedTuple):
    page: RunPage
    question: str
    is_unsaved: Callable[[], bool]
    save: Callable[[], None]
    discard: Callable[[], None]


def _source(page: RunPage) -> _Work:
    tool, question = page.drawer.tool(SourceTool), "Save your changes to the model?"
    return _Work(page, question, lambda: tool.has_unsaved_text, tool.save, tool.discard)


def _notes(page: RunPage) -> _Work:
    document, save = page.document, page.main.files.save_trace
    question = "Save this run with your notes?"
    return _Work(page, question, lambda: document.has_unsaved_notes, save, document.discard_notes)


def _settle(works: Sequence[_Work]) -> bool:
    buttons, to_discard = QMessageBox.StandardButton, []
    for work in works:
        if not work.is_unsaved():
            continue
        work.page.main.tabs.setCurrentWidget(work.page)
        choice = QMessageBox.question(
            work.page, "Not saved", work.question, buttons.Save | buttons.Discard | buttons.Cancel
        )
        if choice == buttons.Save:
            work.save()
        if choice == buttons.Discard:
            to_discard.append(work)
        elif work.is_unsaved():
            return False
    for work in to_discard:
        work.discard()
    return True
