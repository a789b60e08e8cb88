"""Runs an open model again: with other settings, without a constraint, or after an edit."""

from dataclasses import replace

from cpviz.runs.sources import Request
from cpviz.ui.controllers.closing import TabCloser
from cpviz.ui.controllers.opener import Opener
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.pages.tabs import Tabs


class Rerunner:
    """Decides whether a new run gets a tab of its own, or replaces the run that it follows."""

    def __init__(self, tabs: Tabs, opener: Opener, closer: TabCloser) -> None:
        self._tabs, self._opener, self._closer = tabs, opener, closer

    @property
    def has_constraints_off(self) -> bool:
        document = self._tabs.current_document
        return document is not None and bool(document.request.without)

    @property
    def has_a_faster_search(self) -> bool:
        document = self._tabs.current_document
        return document is not None and bool(document.faster_notice)

    def run_draft(self) -> None:
        if page := self._tabs.current_run:
            self.run_again(page, page.tab.draft.request())

    def run_again(self, old: RunPage, request: Request) -> None:
        """In a new tab, unless the old run has no trace to look at."""
        if old.document.cursor is None:
            old.tab.run_in_place(request)
        elif page := self._opener.open(request):
            page.document.inherit_settings(old.document)
            old.tab.reset_draft()

    def run_faster_search(self) -> None:
        if page := self._tabs.current_run:
            self.run_again(page, replace(page.document.request, is_for_watching=False))

    def reload(self) -> None:
        page = self._tabs.current_run
        if page and self._closer.may_drop_notes(page):
            document = page.document
            if document.file and not document.can_run_again:
                page.tab.run_in_place(Request(str(document.file.path), format="trace"))
            else:
                page.tab.run_in_place(document.request)

    def switch_off(self, constraint: str) -> None:
        if page := self._tabs.current_run:
            self._run_without(page, (*page.document.request.without, constraint))

    def switch_all_on(self) -> None:
        if page := self._tabs.current_run:
            self._run_without(page, ())

    def rerun_changed_models(self) -> None:
        """Of the tabs of a file that was saved, one runs again: the one in front, or the newest."""
        current = self._tabs.current_run
        changed = {}
        # The current tab comes last, so that it takes the place of any other.
        for page in sorted(self._tabs.runs, key=lambda page: page is current):
            if page.tab.source and page.tab.source.has_changed():
                changed[page.tab.source.path] = page
        for page in changed.values():
            if page.document.has_unsaved_notes:
                self.run_again(page, page.document.request)
            else:
                page.tab.run_in_place(page.document.request)

    def _run_without(self, old: RunPage, constraints: tuple[str, ...]) -> None:
        self.run_again(old, replace(old.document.request, without=constraints))
        # What the user wants to see is whether there is a solution now.
        page = self._tabs.current_run
        if page and page is not old:
            page.opens_at_the_end = True
