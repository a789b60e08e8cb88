"""The one way to write a user's file: a draft beside it, which takes its place in one step."""

import gc
import os
import secrets
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from time import sleep
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.files.paths import naming_errors
from cpviz.system.scratch import DRAFT_ENDING, DraftFile

_OPEN_FILES_ARE_LOCKED = sys.platform == "win32"


class ChangedElsewhere(InputError):
    """The file is no longer what was read, so saving would undo somebody's work."""

    def __init__(self, path: Path) -> None:
        super().__init__(f"{path} has been changed elsewhere since it was read here.")


class Stamp(NamedTuple):
    """Tells one version of a file from another."""

    identity: int
    size: int
    modified: int

    @staticmethod
    def of(file: Path | int) -> "Stamp | None":
        """Of a path or an open file. None if there is no such file."""
        try:
            status = os.fstat(file) if isinstance(file, int) else file.stat()
        except OSError:
            return None
        return Stamp(status.st_ino, status.st_size, status.st_mtime_ns)


class Replacement:
    """New content for `path`. Write it to `draft`, call `commit`, and in any case call `close`.

    Until `commit`, the file is untouched. It then has the new content, with its old mode and owner.
    A symbolic link stays, and the file that it leads to is replaced. With `as_read`, a file that no
    longer has that stamp is refused with `ChangedElsewhere`.
    """

    def __init__(self, path: Path, as_read: Stamp | None = None) -> None:
        self.path, self._as_read = path, as_read
        with naming_errors("write", path):
            self.target = Path(os.path.realpath(path))
            self.check()
            name = f".{self.target.name[:40]}.{secrets.token_hex(4)}{DRAFT_ENDING}"
            self.draft = self.target.with_name(name)
            self._draft_file = DraftFile(self.draft)
            # The draft of a private file is private from its first byte.
            self.draft.touch(0o600 if self.target.exists() else 0o666, exist_ok=False)

    def check(self) -> None:
        """Raise if the file must not be replaced. Called at the start, and again by `commit`."""
        try:
            status = self.target.stat()
        except FileNotFoundError:
            return
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"Cannot write {self.path}: it is not an ordinary file.")
        # The system lets root write to anything, and anybody replace a file in their own folder.
        if not (status.st_mode & stat.S_IWUSR and os.access(self.target, os.W_OK)):
            raise InputError(f"Cannot write {self.path}: it is read-only.")
        if self._as_read and self._as_read != Stamp.of(self.target):
            raise ChangedElsewhere(self.path)

    def commit(self) -> None:
        with naming_errors("write", self.path):
            self.check()
            if self.target.exists():
                # Or a power cut could leave neither the old content nor the new.
                with self.draft.open("ab") as file:
                    os.fsync(file.fileno())
                _copy_permissions(self.target, self.draft)
            _unless_open(self.path, lambda: self.draft.replace(self.target))

    def close(self) -> None:
        self._draft_file.remove()


@contextmanager
def replacing(path: Path, as_read: Stamp | None = None) -> Iterator[Path]:
    """A draft to write to. It takes the place of `path` only if all goes well."""
    with closing(Replacement(path, as_read)) as replacement, naming_errors("write", path):
        yield replacement.draft
        replacement.commit()


def check_writable(path: Path) -> None:
    """For a file that will be written only later, when a refusal would lose more."""
    Replacement(path).close()


def check_not_open(path: Path) -> None:
    """Find out early if Windows will refuse to replace the file."""
    if _OPEN_FILES_ARE_LOCKED and path.is_file():
        with naming_errors("write", path):
            _unless_open(path, lambda: path.rename(path))


def is_stream(path: Path) -> bool:
    """A pipe, or a device such as /dev/null. It has no content that could be lost."""
    with suppress(OSError):
        return path.is_fifo() or path.is_char_device()
    return False


def _copy_permissions(old: Path, new: Path) -> None:
    status = old.stat()
    # Some file systems have no owners or modes, and only root may give a file away.
    if sys.platform != "win32":
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(new, owner, group)
    with suppress(OSError):
        new.chmod(stat.S_IMODE(status.st_mode))


def _unless_open(path: Path, rename: Callable[[], object]) -> None:
    for _ in range(4):
        try:
            rename()
            return
        except PermissionError:
            if not _OPEN_FILES_ARE_LOCKED:
                raise
        # It may be held only by a reader that is garbage, or for a moment by a virus scanner.
        gc.collect()
        sleep(0.05)
    raise InputError(
        f"Cannot write {path}: it is open, in cpviz or in another program. "
        "Close it there, or name another file."
    )
