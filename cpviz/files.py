"""Reading and writing files so that errors name the file and nothing is lost."""

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path

from cpviz.errors import InputError

MAX_TEXT_BYTES = 64 * 2**20
# As a Python file names its code page, in one of its first two lines.
_DECLARED = re.compile(rb"(?:[^\n]*\n)?[ \t]*#[^\n]*?coding[:=][ \t]*([-\w.]+)")


def bundled(folder: str) -> Path:
    """The `examples` or `resources` folder: inside an installed package, else beside it."""
    package = Path(__file__).parent
    installed = package / "bundled" / folder
    return installed if installed.is_dir() else package.parent / folder


@contextmanager
def naming_errors(action: str, path: Path) -> Iterator[None]:
    """Turn the system's refusal to read or write `path` into a plain sentence."""
    try:
        yield
    except OSError as error:
        reason = error.strerror or str(error)
        raise InputError(f"Cannot {action} {path}: {reason[:1].lower()}{reason[1:]}.") from None


def read_text(path: Path, most: int = MAX_TEXT_BYTES) -> str:
    """The text of a file as any editor may have saved it, with plain line ends."""
    with naming_errors("read", path), path.open("rb") as file:
        data = file.read(min(most, os.fstat(file.fileno()).st_size or most) + 1)
    if len(data) > most:
        raise InputError(f"{path} is larger than the limit of {most // 2**20} MiB.")
    text = data.decode(_encoding(data), errors="replace")
    # Ctrl-Z is how old DOS tools end a file.
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without a mark, UTF-16 gives itself away by the zero half of each plain letter.
    if len(data) >= 4 and data[1] == data[3] == 0 != data[0]:
        return "utf-16-le"
    if len(data) >= 4 and data[0] == data[2] == 0 != data[1]:
        return "utf-16-be"
    if declared := _DECLARED.match(data[:400]):
        with suppress(LookupError, ValueError):
            # One that cannot spell its own declaration is not meant.
            if declared[0].decode(name := declared[1].decode(), "replace").endswith(name):
                return name
    return "utf-8-sig"


@contextmanager
def replacing(path: Path, swap: AbstractContextManager[None] | None = None) -> Iterator[Path]:
    """A draft to write to. It takes the place of `path`, within `swap`, only if all goes well."""
    target = path.resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    with naming_errors("write", path):
        if target.exists() and not target.is_file():
            raise InputError(f"Cannot write {path}: it is not an ordinary file.")
        try:
            yield draft
            with swap or nullcontext():
                draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def check_writable(path: Path) -> None:
    """For a file that will be written only later, when a refusal would lose more."""
    with naming_errors("write", path):
        existed = path.exists()
        path.open("ab").close()
        if not existed:
            path.unlink()
