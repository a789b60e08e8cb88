"""Putting a trace in a file's place, without loss of anything that is not a trace, or of notes."""

import os
import shutil
import sys
from collections.abc import Callable
from contextlib import closing
from itertools import count
from pathlib import Path

from cpviz.errors import InputError
from cpviz.files import naming_errors, replacing
from cpviz.files.writing import Replacement, Stamp, check_not_open, is_stream
from cpviz.trace import blocks, lesson
from cpviz.trace.reader import TraceFile


def _print_note(words: str) -> None:
    print(f"Note: {words}", file=sys.stderr)


class TraceReplacement(Replacement):
    """Replaces only an empty file or a trace. One whose bookmarks would go is kept as a backup."""

    def __init__(self, path: Path, as_read: Stamp | None = None) -> None:
        super().__init__(path, as_read)
        self.needs_backup = True
        self.on_backup: Callable[[str], None] = _print_note

    def check(self) -> None:
        super().check()
        if self.target.exists() and not blocks.MAGIC.startswith(blocks.beginning(self.target)):
            raise InputError(
                f"Cannot write {self.path}: it is not a cpviz trace, and would be destroyed. "
                "Name another file, or delete this one first."
            )

    def commit(self) -> None:
        with naming_errors("write", self.path):
            self.check()
            backup = _back_up(self.target) if self._would_lose_bookmarks() else None
            try:
                super().commit()
            except InputError:
                if backup:
                    backup.unlink()
                raise
        if backup:
            self.on_backup(f"The old {self.path.name} had bookmarks, and is kept as {backup}.")

    def _would_lose_bookmarks(self) -> bool:
        if not (self.needs_backup and self.target.exists()):
            return False
        old = lesson.stored_in(self.target)
        return bool(old) and old != lesson.stored_in(self.draft)


def check_trace_target(path: Path) -> None:
    """Refuse now, before the work is done, a file that a trace cannot be recorded in."""
    if not is_stream(path):
        TraceReplacement(path).close()
        check_not_open(path)


def save_trace(
    trace: TraceFile,
    path: Path,
    as_read: Stamp | None = None,
    on_backup: Callable[[str], None] = _print_note,
    with_private_notes: bool = True,
) -> None:
    """Write an open trace, with its bookmarks, to `path`, which may be where it was read from.

    `as_read` is the stamp of the file if these bookmarks began as that file's.
    """
    with closing(TraceReplacement(path, as_read)) as replacement, naming_errors("write", path):
        # To save a lesson that one has edited is to replace its notes on purpose.
        is_edit = with_private_notes and Stamp.of(path) in (as_read, trace.stamp)
        replacement.needs_backup = not is_edit or bool(trace.warning)
        replacement.on_backup = on_backup
        trace.copy_to(replacement.draft, with_private_notes)
        with trace.letting_go_of(path):
            replacement.commit()


def save_trace_bytes(data: bytes, path: Path) -> None:
    with closing(TraceReplacement(path)) as replacement, naming_errors("write", path):
        replacement.draft.write_bytes(data)
        replacement.commit()


def _back_up(path: Path) -> Path:
    """As NAME.backup.cpviz, or NAME.backup-2.cpviz and so on: no backup replaces another."""
    names = ("backup" if number == 1 else f"backup-{number}" for number in count(1))
    backups = (path.with_name(f"{path.stem}.{name}.cpviz") for name in names)
    backup = next(backup for backup in backups if not os.path.lexists(backup))
    try:
        # A second name for the old content takes no room on the disk.
        backup.hardlink_to(path)
    except OSError:
        with replacing(backup) as draft:
            shutil.copy(path, draft)
    return backup
