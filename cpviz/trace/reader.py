"""Opens a trace file: a finished one, one that was cut off, or one that is still growing."""

import json
import struct
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cpviz.errors import InputError
from cpviz.files import naming_errors
from cpviz.files.writing import Stamp
from cpviz.model.serial import Json
from cpviz.system.scratch import Scratch
from cpviz.trace import blocks, checks, columns, lesson
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import EventLog
from cpviz.trace.header import Header
from cpviz.trace.landmarks import Landmarks
from cpviz.trace.nodes import NODE_COLUMNS, Nodes
from cpviz.trace.summary import Summary
from cpviz.words import count

# What reading raises when a block holds something other than it should.
_MALFORMED = (
    *(ValueError, LookupError, TypeError, AttributeError),
    *(OverflowError, RecursionError, struct.error),
)
_LANDMARK_COLUMNS = 5
_TAIL_BYTES = 256


class TraceFile:
    """An open trace, which may still be growing: `refresh` takes in what has been added.

    The header, the nodes, the landmarks and the strings are held in memory. The events stay on
    disk, and `events` reads them a block at a time. A file that is cut off or damaged opens up to
    its last whole batch, and `warning` says so. Opening runs no code from the file.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._open(path)
        self._copy: Scratch | None = None
        # For each bookmarked event, its projected note, which may be empty.
        self.bookmarks: dict[int, str] = {}
        # Only for those bookmarks that have one. A layout is replaced, never changed in place.
        self.private_notes: dict[int, str] = {}
        self.bookmark_layouts: dict[int, Json] = {}
        self._has_lost_bookmarks = False
        self.strings: list[str] = []
        self.events = EventLog(self._event_columns, self.strings)
        self.nodes = Nodes()
        self.landmarks = Landmarks(self.strings)
        self.summary = Summary()
        self.finished = False
        self._damaged = False
        self._offset = blocks.PREAMBLE.size
        try:
            self.header = self._read_header()
            self.refresh()
            if not len(self.events):
                raise self._no_events()
            self._read_lesson()
        except InputError:
            self.close()
            raise

    @property
    def warning(self) -> str:
        """What to tell the user of a trace that stops short. Empty if it is whole."""
        if self.finished:
            lost = f"The bookmarks of {self.path.name} are damaged. The run itself is whole."
            return lost if self._has_lost_bookmarks else ""
        kept = count(len(self.events), "event")
        return f"{self.path.name} {self._fault} after {kept}, which are kept."

    def whole_bookmarks(self) -> lesson.Bookmarks:
        """A snapshot of the bookmarks, each with its notes and its layout."""
        return {
            event: lesson.Bookmark(
                note, self.private_notes.get(event, ""), self.bookmark_layouts.get(event)
            )
            for event, note in self.bookmarks.items()
        }

    def set_bookmarks(self, bookmarks: lesson.Bookmarks) -> None:
        """Replace all the bookmarks, with their notes and layouts."""
        items = bookmarks.items()
        self.bookmarks = {event: b.note for event, b in items}
        self.private_notes = {event: b.private_note for event, b in items if b.private_note}
        self.bookmark_layouts = {event: b.layout for event, b in items if b.layout is not None}

    def refresh(self) -> bool:
        """Take in the whole batches written since the last look, and say if there were any."""
        before = self._offset
        try:
            while not (self.finished or self._damaged) and self._read_batch():
                pass
        except _MALFORMED:
            self._damaged = True
        if self._offset > before:
            self._tail = self._read_tail()
        return self._offset > before

    def close(self) -> None:
        self._closer()
        if self._copy:
            self._copy.remove()

    def copy_to(self, path: Path, with_private_notes: bool = True) -> None:
        """Write what has been read so far, with the bookmarks, to a draft or a temporary file."""
        if self._read_tail() != self._tail:
            raise InputError(
                f"{self.path} has been overwritten, so this run can no longer be read."
            )
        bookmarks = self.whole_bookmarks()
        if not with_private_notes:
            bookmarks = {event: b._replace(private_note="") for event, b in bookmarks.items()}
        self._file.seek(0)
        with path.open("wb") as copy:
            for start in range(0, self._offset, 2**20):
                copy.write(self._file.read(min(2**20, self._offset - start)))
            if bookmarks:
                copy.write(lesson.to_block(bookmarks))

    def path_to_reopen(self) -> Path:
        """A file with this very run: a temporary copy, if another file has since taken its name."""
        if self._is_open_on(self.path):
            return self.path
        if not self._copy:
            scratch = Scratch()
            with naming_errors("write", scratch.path):
                self.copy_to(scratch.path / self.path.name)
            self._copy = scratch
        return self._copy.path / self.path.name

    @contextmanager
    def letting_go_of(self, path: Path) -> Iterator[None]:
        """For putting a copy in this file's own place, which Windows refuses while it is open."""
        if not self._is_open_on(path):
            yield
            return
        self._closer()
        try:
            yield
        finally:
            self._open(path)

    def _open(self, path: Path) -> None:
        with naming_errors("read", path):
            self._file = path.open("rb", buffering=0)
        self._closer = weakref.finalize(self, self._file.close)
        # Of the file as it was when it was opened.
        self.stamp = Stamp.of(self._file.fileno())

    def _is_open_on(self, path: Path) -> bool:
        now = Stamp.of(path)
        return bool(now and self.stamp and now.identity == self.stamp.identity)

    def _read_tail(self) -> bytes:
        """The last bytes that were taken in. They differ from run to run."""
        self._file.seek(start := max(0, self._offset - _TAIL_BYTES))
        return self._file.read(self._offset - start)

    @property
    def _fault(self) -> str:
        return "is damaged" if self._damaged else "is truncated: it was cut off"

    def _no_events(self) -> InputError:
        return InputError(f"{self.path} {self._fault} before its first event.")

    def _read_header(self) -> Header:
        preamble = self._file.read(blocks.PREAMBLE.size)
        if not blocks.MAGIC.startswith(preamble[: len(blocks.MAGIC)]):
            raise InputError(f"{self.path} is not a cpviz trace.")
        if len(preamble) < blocks.PREAMBLE.size:
            raise self._no_events()
        if (version := blocks.PREAMBLE.unpack(preamble)[1]) > blocks.VERSION:
            raise InputError(
                f"{self.path} has trace format {version}, and this cpviz reads up to "
                f"{blocks.VERSION}. Install a newer cpviz."
            )
        try:
            block = blocks.read_block(self._file, self._offset)
            header = block and Header.from_json(json.loads(block.content()))
        except blocks.TooLarge as error:
            raise InputError(f"{self.path} cannot be opened: {error}.") from None
        except _MALFORMED:
            raise InputError(f"{self.path} is damaged: its header cannot be read.") from None
        if not (block and header):
            raise self._no_events()
        self._offset = block.end
        return header

    def _read_lesson(self) -> None:
        offset = self._offset
        try:
            while block := blocks.read_block(self._file, offset):
                if block.tag == blocks.LESSON:
                    self.set_bookmarks(lesson.from_block(block, len(self.events)))
                offset = block.end
        except _MALFORMED:
            pass
        self._has_lost_bookmarks = not self.bookmarks and offset < self._file.seek(0, 2)

    def _read_batch(self) -> bool:
        """A batch counts once its closing block is there. Unknown blocks are passed over."""
        offset = self._offset
        found: dict[bytes, tuple[int, blocks.Block]] = {}
        while blocks.PROGRESS not in found:
            if (block := blocks.read_block(self._file, offset)) is None:
                return False
            found[block.tag] = offset, block
            offset = block.end
        self._take_batch(
            found[blocks.EVENTS][0],
            columns.unpack(found[blocks.NODES][1].content()),
            json.loads(found[blocks.PROGRESS][1].content()),
        )
        self._offset = offset
        return True

    def _take_batch(self, events_offset: int, tree: list[Ints], progress: Json) -> None:
        summary, first_node = Summary.from_json(progress["summary"]), progress["first_node"]
        events, strings = range(len(self.events), summary.stats.events), progress["strings"]
        landmarks, nodes = tree[:_LANDMARK_COLUMNS], tree[_LANDMARK_COLUMNS:]
        if (
            not progress["first_event"] == events.start <= events.stop
            or first_node not in range(len(self.nodes) + 1)
            or len(nodes) < len(NODE_COLUMNS)
            or not all(isinstance(string, str) for string in strings)
        ):
            raise ValueError("a batch does not follow from the one before")
        string_count, named = (
            len(self.strings) + len(strings),
            dict(zip(NODE_COLUMNS, nodes, strict=False)),
        )
        checks.check_nodes(named, first_node, self.nodes, events.stop, self.header, string_count)
        ranges = checks.Ranges(self.header, first_node + len(nodes[0]), string_count)
        checks.check_landmarks(landmarks, events, ranges)
        self._ranges = ranges
        self.nodes.write(first_node, nodes)
        self.landmarks.write(len(self.landmarks), landmarks)
        self.events.append_block(events_offset, len(events))
        self.strings += strings
        self.summary = summary
        self.finished = progress["finished"]
        if self.finished:
            self.nodes.shrink()

    def _event_columns(self, offset: int, length: int) -> list[Ints]:
        try:
            if block := blocks.read_block(self._file, offset):
                checks.check_events(found := columns.unpack(block.content()), length, self._ranges)
                return found
        except _MALFORMED:
            pass
        raise InputError(f"{self.path} is damaged, or has changed since it was opened.")


def has_begun(path: Path) -> bool:
    """Whether a trace that is being written can be opened yet."""
    try:
        TraceFile(path).close()
    except InputError:
        return False
    return True
