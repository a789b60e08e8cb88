"""Where cpviz's own files are, and plain words for the system's errors about any file."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cpviz.errors import InputError


def bundled(folder: str) -> Path:
    """The `examples` or `resources` folder: inside an installed package, else beside it."""
    package = Path(__file__).parents[1]
    installed = package / "bundled" / folder
    return installed if installed.is_dir() else package.parent / folder


def reason_for(error: OSError) -> str:
    """`no space left on device`."""
    reason = error.strerror or str(error)
    return reason[:1].lower() + reason[1:]


@contextmanager
def naming_errors(action: str, path: Path) -> Iterator[None]:
    """Turn the system's refusal to read or write `path` into a plain sentence."""
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot {action} {path}: {reason_for(error)}.") from None
