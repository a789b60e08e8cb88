"""Tells a folder that is in use from one whose process has died.

The process that owns a folder holds a lock on a file in it. The operating system releases the lock
however that process ends, and unlike a process id, a lock cannot come to mean another process.
"""

import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path
from time import sleep

_LOCK_FILE = ".cpviz-owner"


class OwnedFolder:
    """A folder whose lock this process holds."""

    def __init__(self, path: Path, descriptor: int) -> None:
        """Use `own_new` or `take_over`."""
        self.path = path
        self._descriptor: int | None = descriptor

    def release(self) -> None:
        """Leave the folder as it is, for another process to take over."""
        if self._descriptor is not None:
            os.close(self._descriptor)
            self._descriptor = None

    def remove(self) -> None:
        """The lock file goes last, so that what cannot be deleted now is swept later."""
        is_empty = self._empty()
        self.release()
        if is_empty:
            shutil.rmtree(self.path, ignore_errors=True)

    def _empty(self) -> bool:
        for _ in range(5):
            try:
                for entry in self.path.iterdir():
                    if entry.is_dir() and not entry.is_symlink():
                        shutil.rmtree(entry)
                    elif entry.name != _LOCK_FILE:
                        entry.unlink()
            except OSError:
                if not self.path.exists():
                    return True
                # A process that was just killed may take a moment to let go of its files.
                sleep(0.02)
            else:
                return True
        return False


def own_new(folder: Path) -> OwnedFolder:
    """Become the owner of a folder that this process has just made."""
    descriptor = os.open(folder / _LOCK_FILE, os.O_RDWR | os.O_CREAT, 0o600)
    # The file is empty until it is locked, so that nobody takes over a folder being set up.
    if _try_lock(descriptor):
        with suppress(OSError):
            os.write(descriptor, b"1")
    return OwnedFolder(folder, descriptor)


def take_over(folder: Path) -> OwnedFolder | None:
    """Become the owner of a folder, if it is this user's and its owner has gone."""
    try:
        if folder.is_symlink() or (sys.platform != "win32" and folder.stat().st_uid != os.getuid()):
            return None
        descriptor = os.open(folder / _LOCK_FILE, os.O_RDWR)
    except OSError:
        return None
    if os.fstat(descriptor).st_size and _try_lock(descriptor):
        return OwnedFolder(folder, descriptor)
    os.close(descriptor)
    return None


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True
