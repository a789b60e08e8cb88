"""Closes tabs, and asks before anything that the user has written is thrown away."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QMessageBox

from cpviz.ui.controllers.autosave import Autosave
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.pages.tabs import Page, Tabs


class _Work(NamedTuple):
    page: RunPage
    question: str
    is_unsaved: Callable[[], bool]
    save: Callable[[], None]
    discard: Callable[[], None]


class TabCloser:
    """`save_trace` saves the run in front, so a tab is brought there before it is asked about."""

    def __init__(
        self,
        tabs: Tabs,
        autosave: Autosave,
        save_trace: Callable[[], None],
        close_window: Callable[[], object],
    ) -> None:
        self._tabs, self._autosave = tabs, autosave
        self._save_trace, self._close_window = save_trace, close_window

    @property
    def can_close_current(self) -> bool:
        return self._tabs.current_page is not None

    def close_current(self) -> None:
        if page := self._tabs.current_page:
            self.close(page)

    def close(self, page: Page) -> None:
        if isinstance(page, RunPage):
            if not self.may_close([page]):
                return
            self._autosave.leave(page)
        self._tabs.remove(page)

    def quit(self) -> None:
        if self.may_close(self._tabs.runs):
            self._close_window()

    def may_close(self, pages: Sequence[RunPage]) -> bool:
        works = []
        for page in pages:
            works += [self._source(page), self._notes(page)]
        return self._ask_about(works)

    def may_drop_notes(self, page: RunPage) -> bool:
        return self._ask_about([self._notes(page)])

    def _source(self, page: RunPage) -> _Work:
        tool, question = page.drawer.tool(SourceTool), "Save your changes to the model?"
        return _Work(page, question, lambda: tool.has_unsaved_text, tool.save, tool.discard)

    def _notes(self, page: RunPage) -> _Work:
        document, question = page.document, "Save this run with your notes?"
        return _Work(
            page,
            question,
            lambda: document.has_unsaved_notes,
            self._save_trace,
            document.discard_notes,
        )

    def _ask_about(self, works: Sequence[_Work]) -> bool:
        """Nothing is discarded unless every question is answered with Save or Discard."""
        buttons, to_discard = QMessageBox.StandardButton, []
        for work in works:
            if not work.is_unsaved():
                continue
            self._tabs.setCurrentWidget(work.page)
            choice = QMessageBox.question(
                work.page,
                "Not saved",
                work.question,
                buttons.Save | buttons.Discard | buttons.Cancel,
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
