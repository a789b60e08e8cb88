"""A teacher's bookmarks. They are the last block of a trace, so no harm to them reaches the run."""

import json

from cpviz.trace import blocks

# For each bookmarked event, its note. That may be empty.
Bookmarks = dict[int, str]


def to_block(bookmarks: Bookmarks) -> bytes:
    entries = [{"event": event, "note": note} for event, note in sorted(bookmarks.items())]
    return blocks.frame(blocks.LESSON, json.dumps({"bookmarks": entries}).encode())


def from_block(block: blocks.Block, events: int) -> Bookmarks:
    entries = json.loads(block.content())["bookmarks"]
    bookmarks = {int(entry["event"]): str(entry["note"]) for entry in entries}
    if not all(0 <= event < events for event in bookmarks):
        raise ValueError("a bookmark lies outside the run")
    return bookmarks
