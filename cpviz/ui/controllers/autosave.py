"""Keeps a recovery copy of each piece of unsaved work in the window's tabs."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from time import monotonic

from cpviz.errors import CpvizError
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.state.document import Document
from cpviz.ui.state.recovery import RecoveryCopy, UnsavedNotes, UnsavedSource, Work

# On a slow disk, the copies take at most one part in this many of the window's time.
_PATIENCE = 10
_MOST_SECONDS_BETWEEN = 2

# Notes belong to a document, and changes to a model belong to its editor.
Holder = Document | SourceTool


class Autosave:
    """Writes a `RecoveryCopy` under `home` while work is unsaved, and removes it afterwards."""

    def __init__(self, home: Path, on_problem: Callable[[str], None]) -> None:
        self._home, self._on_problem = home, on_problem
        self._copies: dict[Holder, RecoveryCopy] = {}
        self._next_update = 0.0
        self._problem = ""
        self._is_closed = False

    def poll(self, pages: Iterable[RunPage]) -> None:
        if (started := monotonic()) >= self._next_update:
            is_all_copied = self.update(pages)
            pause = _PATIENCE * (monotonic() - started) if is_all_copied else _MOST_SECONDS_BETWEEN
            self._next_update = monotonic() + min(pause, _MOST_SECONDS_BETWEEN)

    def update(self, pages: Iterable[RunPage]) -> bool:
        """Says whether all their unsaved work now has a copy."""
        problem = ""
        for holder, work in _work_in(pages):
            try:
                self._update(holder, work)
            except CpvizError as error:
                problem = f"Unsaved work would not survive a crash. {error}"
        if problem and not self._problem:
            self._on_problem(problem)
        self._problem = problem
        return not problem

    def forget(self, holder: Holder) -> None:
        """Stop watching it. Any copy that it has stays on disk, to be offered later."""
        if copy := self._copies.pop(holder, None):
            copy.leave()

    def leave(self, page: RunPage) -> None:
        """For a tab that is about to close."""
        self.update([page])
        self.forget(page.document)
        self.forget(page.drawer.tool(SourceTool))

    def close(self, pages: Iterable[RunPage]) -> None:
        """Make the last copies. Later changes, such as a dialog being cancelled, are ignored."""
        self.update(pages)
        for holder in list(self._copies):
            self.forget(holder)
        self._is_closed = True

    def _update(self, holder: Holder, work: Work | None) -> None:
        if self._is_closed:
            return
        if work is None:
            if copy := self._copies.pop(holder, None):
                copy.remove()
            return
        if holder not in self._copies:
            self._copies[holder] = RecoveryCopy.new(self._home)
        if isinstance(work, UnsavedNotes) and isinstance(holder, Document) and holder.cursor:
            self._copies[holder].update_run(holder.cursor.trace, work.bookmarks)
        self._copies[holder].update(work)


def _work_in(pages: Iterable[RunPage]) -> Iterator[tuple[Holder, Work | None]]:
    for page in pages:
        yield page.document, _notes(page.document)
        tool = page.drawer.tool(SourceTool)
        if tool.has_unsaved_text and tool.file:
            yield tool, UnsavedSource(page.document.request, tool.editor.text, tool.file)
        else:
            yield tool, None


def _notes(document: Document) -> UnsavedNotes | None:
    if not (cursor := document.cursor):
        return None
    bookmarks = cursor.trace.whole_bookmarks() | cursor.note_being_typed
    if bookmarks == cursor.saved_bookmarks:
        return None
    return UnsavedNotes(document.title, bookmarks, dict(cursor.saved_bookmarks), document.file)
