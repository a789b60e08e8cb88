"""A teacher's bookmarks. They are the last block of a trace, so no harm to them reaches the run."""

import json
from pathlib import Path

from cpviz.trace import blocks

# For each bookmarked event, its note. That may be empty.
Bookmarks = dict[int, str]
_BYTES_SEARCHED = 2**20


def to_block(bookmarks: Bookmarks) -> bytes:
    entries = [{"event": event, "note": note} for event, note in sorted(bookmarks.items())]
    return blocks.frame(blocks.LESSON, json.dumps({"bookmarks": entries}).encode())


def from_block(block: blocks.Block, events: int) -> Bookmarks:
    entries = json.loads(block.content())["bookmarks"]
    bookmarks = {int(entry["event"]): str(entry["note"]) for entry in entries}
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
