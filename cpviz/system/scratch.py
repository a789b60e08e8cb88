"""Temporary folders. Those of a process that was killed are swept by the next cpviz to start."""

import os
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from cpviz.errors import RunError
from cpviz.system.ownership import OwnedFolder, own_new, take_over

# A child process makes its folders inside the one that this variable names, which its parent owns.
PARENTS_FOLDER = "CPVIZ_SCRATCH"
DRAFT_ENDING = ".part"
_PREFIX = "cpviz-"
# In a temporary folder: the path of a draft elsewhere, which goes with the folder.
_DRAFT_POINTER = ".cpviz-draft"


class Scratch:
    """A temporary folder. It goes on `remove`, when this object goes, or when Python exits."""

    def __init__(self) -> None:
        sweep_once()
        try:
            parents = os.environ.get(PARENTS_FOLDER)
            inside = parents if parents and Path(parents).is_dir() else None
            self.path = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=inside))
            owned = own_new(self.path)
        except OSError as error:
            raise RunError(f"Cannot make a temporary folder: {error.strerror}.") from None
        self._finalizer = weakref.finalize(self, _remove, owned, os.getpid())

    def remove(self) -> None:
        self._finalizer()


def _remove(owned: OwnedFolder, owner: int) -> None:
    # A model may fork, and the end of its fork is not the end of the owner.
    if os.getpid() == owner:
        _clear_away(owned)


def _clear_away(owned: OwnedFolder) -> None:
    with suppress(OSError, ValueError):
        draft = Path(os.fsdecode((owned.path / _DRAFT_POINTER).read_bytes()))
        if draft.name.startswith(".") and draft.suffix == DRAFT_ENDING:
            draft.unlink()
    owned.remove()


class DraftFile:
    """Owns a temporary file that has to lie beside a user's file, so that it is swept too."""

    def __init__(self, path: Path) -> None:
        self._path, self._scratch = path, None
        # With no room for temporary files, it matters all the more that work can be saved.
        with suppress(RunError, OSError):
            self._scratch = Scratch()
            (self._scratch.path / _DRAFT_POINTER).write_bytes(os.fsencode(path))

    def remove(self) -> None:
        with suppress(OSError):
            self._path.unlink()
        if self._scratch:
            self._scratch.remove()


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A temporary folder for the length of a `with` block."""
    scratch = Scratch()
    try:
        yield scratch.path
    finally:
        scratch.remove()


@cache
def sweep_once() -> None:
    """Remove the temporary folders whose owners have died."""
    with suppress(OSError):
        for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
            if owned := take_over(folder):
                _clear_away(owned)
