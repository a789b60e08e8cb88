"""A teacher's bookmarks. They are the last block of a trace, so no harm to them reaches the run."""

import json
from pathlib import Path
from typing import NamedTuple

from cpviz.model.serial import Json
from cpviz.trace import blocks

_BYTES_SEARCHED = 2**20


class Bookmark(NamedTuple):
    """All that is kept for one bookmarked event."""

    # What the class sees.
    note: str = ""
    # What only the teacher sees.
    private_note: str = ""
    # How the window's panels stood. Only the window reads it.
    layout: Json | None = None

    @property
    def has_text(self) -> bool:
        return bool(self.note or self.private_note)


# By the number of the event.
Bookmarks = dict[int, Bookmark]


def to_block(bookmarks: Bookmarks) -> bytes:
    entries = [_to_entry(event, bookmarks[event]) for event in sorted(bookmarks)]
    return blocks.frame(blocks.LESSON, json.dumps({"bookmarks": entries}).encode())


def from_block(block: blocks.Block, events: int) -> Bookmarks:
    entries = json.loads(block.content())["bookmarks"]
    bookmarks = {int(entry["event"]): _from_entry(entry) for entry in entries}
    if not all(0 <= event < events for event in bookmarks):
        raise ValueError("a bookmark lies outside the run")
    return bookmarks


def stored_in(path: Path) -> bytes:
    """The bookmarks of a trace as they are stored, even if damaged. Empty if it has none."""
    with path.open("rb") as file:
        start = blocks.PREAMBLE.size
        for tag, end in blocks.tags(file):
            if tag == blocks.LESSON:
                file.seek(start)
                return file.read(end - start)
            start = end
        # Where the blocks cannot be followed to the end, the bookmarks may lie in what is left.
        file.seek(max(start, file.seek(0, 2) - _BYTES_SEARCHED))
        rest = file.read()
    return rest if blocks.LESSON in rest else b""


def _to_entry(event: int, bookmark: Bookmark) -> Json:
    """A reader that knows only `event` and `note` passes over the other keys."""
    entry: Json = {"event": event, "note": bookmark.note}
    if bookmark.private_note:
        entry["private"] = bookmark.private_note
    if bookmark.layout is not None:
        entry["layout"] = bookmark.layout
    return entry


def _from_entry(entry: Json) -> Bookmark:
    """A layout of an unknown shape is left out, since the notes are of use without it."""
    note, private_note, layout = entry["note"], entry.get("private") or "", entry.get("layout")
    return Bookmark(str(note), str(private_note), layout if isinstance(layout, dict) else None)
