"""Copies of unsaved work, kept on disk so that no kind of exit loses it. No Qt here.

Each run with unsaved bookmarks, and each edited source, has a folder that its window owns. The
folder is removed when the work is saved or discarded. One that has no owner is offered to the user.
"""

import base64
import json
import secrets
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from time import time_ns
from typing import Any

from cpviz.files import naming_errors, replacing
from cpviz.files.text import TextFile
from cpviz.files.writing import Stamp
from cpviz.model.serial import Json
from cpviz.runs.sources import Request
from cpviz.system.ownership import OwnedFolder, own_new, take_over
from cpviz.trace.lesson import Bookmark, Bookmarks
from cpviz.trace.reader import TraceFile
from cpviz.ui.state.document import SavedFile

_WORK, _RUN = "work.json", "run.cpviz"


@dataclass(frozen=True)
class UnsavedNotes:
    """The bookmarks of a run, as they are now and as they were last saved."""

    title: str
    bookmarks: Bookmarks
    saved_bookmarks: Bookmarks
    file: SavedFile | None

    @property
    def description(self) -> str:
        what = "notes" if any(b.has_text for b in self.bookmarks.values()) else "bookmarks"
        return f"{what} on {self.file.path.name if self.file else self.title}"


@dataclass(frozen=True)
class UnsavedSource:
    """The text of a model in the editor."""

    request: Request
    text: str
    # The file as it was when the editing began.
    original: TextFile

    @property
    def description(self) -> str:
        return f"changes to {self.original.path.name}"


Work = UnsavedNotes | UnsavedSource


class RecoveryCopy:
    """The folder of one piece of work."""

    def __init__(self, folder: OwnedFolder, work: Work | None = None) -> None:
        self._folder, self.work = folder, work
        self._events_copied = 0

    @staticmethod
    def new(home: Path) -> "RecoveryCopy":
        folder = home / f"{time_ns()}-{secrets.token_hex(4)}"
        with naming_errors("write", home):
            folder.mkdir(0o700, parents=True)
            return RecoveryCopy(own_new(folder))

    @property
    def run(self) -> Path:
        """The trace that the notes belong to."""
        return self._folder.path / _RUN

    def update_run(self, trace: TraceFile, bookmarks: Bookmarks) -> None:
        """A growing run is copied again only when it ends, or a bookmark lies beyond the copy."""
        is_needed = trace.finished or max(bookmarks, default=0) >= self._events_copied
        if is_needed and len(trace.events) > self._events_copied:
            with replacing(self.run) as draft:
                trace.copy_to(draft)
            self._events_copied = len(trace.events)

    def update(self, work: Work) -> None:
        if work != self.work:
            with replacing(self._folder.path / _WORK) as draft:
                draft.write_text(json.dumps(_to_json(work)), encoding="utf-8")
            self.work = work

    def leave(self) -> None:
        """Give up the folder, so that the next window finds it."""
        self._folder.release()

    def remove(self) -> None:
        self._folder.remove()


def take_abandoned(home: Path) -> list[RecoveryCopy]:
    """The work that no running window owns, oldest first. The caller becomes its owner."""
    found = []
    for path in sorted(home.glob("*")):
        folder = take_over(path)
        if folder is None:
            continue
        try:
            data = json.loads((folder.path / _WORK).read_text(encoding="utf-8"))
            found.append(RecoveryCopy(folder, _from_json(data)))
        except FileNotFoundError:
            folder.remove()
        except (OSError, ValueError, LookupError, TypeError):
            # Another version of cpviz may be able to read it.
            folder.release()
    return found


def _to_json(work: Work) -> Json:
    if isinstance(work, UnsavedNotes):
        file = [str(work.file.path), work.file.stamp] if work.file else None
        bookmarks = [_to_rows(work.bookmarks), _to_rows(work.saved_bookmarks)]
        return {"title": work.title, "bookmarks": bookmarks, "file": file}
    # The next window may start in another folder.
    data = [str(Path(name).absolute()) for name in work.request.data]
    request = replace(work.request, source=str(work.original.path), data=data)
    original = base64.b64encode(work.original.data).decode()
    return {"request": asdict(request), "text": work.text, "original": original}


def _from_json(data: Json) -> Work:
    if "request" in data:
        request = Request(**data["request"])
        original = TextFile(Path(request.source), base64.b64decode(data["original"]))
        return UnsavedSource(request, data["text"], original)
    bookmarks, saved = map(_from_rows, data["bookmarks"])
    file = None
    if data["file"]:
        path, stamp = data["file"]
        file = SavedFile(Path(path), Stamp(*stamp) if stamp else None)
    return UnsavedNotes(data["title"], bookmarks, saved, file)


def _to_rows(bookmarks: Bookmarks) -> list[list[Any]]:
    return [[event, *bookmark] for event, bookmark in bookmarks.items()]


def _from_rows(rows: list[list[Any]]) -> Bookmarks:
    """A row may end after its note."""
    return {event: Bookmark(*fields) for event, *fields in rows}
