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
_PREFIX = "cpviz-"


class Scratch:
    """A temporary folder. It goes on `remove`, when this object goes, or when Python exits."""

    def __init__(self) -> None:
        sweep_once()
        try:
            inside = os.environ.get(PARENTS_FOLDER)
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
        owned.remove()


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
                owned.remove()
