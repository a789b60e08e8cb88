"""Says where in the user's own code something happened, with none of our frames."""

import linecache
import sysconfig
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FrameType

from cpviz.errors import CpvizError, ModelError, RunError
from cpviz.files import bundled
from cpviz.words import shorten

_LIBRARIES = (
    Path(__file__).parents[1],
    *(Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib", "scripts")),
)


def place(file: str, line: int) -> str:
    code = shorten(linecache.getline(file, line).strip(), 100)
    return f"{file}, line {line}" + (f" ({code})" if code else "")


def innermost_place(stack: Iterable[tuple[str, int]]) -> str:
    """The first of the user's lines in a stack given from the inside out. Empty if none is."""
    return next((place(file, line) for file, line in stack if _is_users(file)), "")


def place_of_frame(frame: FrameType | None) -> str:
    stack = traceback.walk_stack(frame) if frame else ()
    return innermost_place((f.f_code.co_filename, line) for f, line in stack)


def place_of_error(error: BaseException) -> str:
    stack = [(f.f_code.co_filename, line) for f, line in traceback.walk_tb(error.__traceback__)]
    return innermost_place(reversed(stack))


@contextmanager
def blaming_users_code() -> Iterator[None]:
    """Turn an exception that passed through the user's code into a message that names the line."""
    try:
        yield
    except (Exception, SystemExit) as error:
        where = place_of_error(error)
        if not where and isinstance(error, SyntaxError):
            where = place(str(error.filename), error.lineno or 1)
        if not where or (isinstance(error, CpvizError) and not isinstance(error, ModelError)):
            raise
        raise RunError(f"{where}: {describe_error(error)}") from None


def describe_error(error: BaseException) -> str:
    if isinstance(error, ModelError):
        return str(error)
    if isinstance(error, SystemExit):
        return "the model asked Python to exit."
    detail = error.msg if isinstance(error, SyntaxError) else str(error)
    return type(error).__name__ + (f": {shorten(detail, 500)}" if detail else "")


def _is_users(file: str) -> bool:
    path = Path(file)
    if file.startswith("<"):
        return False
    return path.is_relative_to(bundled("examples")) or not any(map(path.is_relative_to, _LIBRARIES))
