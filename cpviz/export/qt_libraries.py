"""Names the system libraries that Qt needs and a Linux machine lacks."""

import ctypes
import sys
from collections.abc import Mapping

from cpviz.errors import RunError

# Each with the Debian package that holds it.
FOR_DRAWING = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
FOR_X11 = FOR_DRAWING | {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def library_problem(libraries: Mapping[str, str] = FOR_DRAWING) -> str:
    """Empty if there is none."""
    if not sys.platform.startswith("linux"):
        return ""
    missing = " ".join(package for file, package in libraries.items() if not _loads(file))
    advice = f"On Debian or Ubuntu: sudo apt install {missing}"
    return f"Qt needs system libraries that are not installed. {advice}" if missing else ""


def require_qt() -> None:
    """Call this before importing the painter, which would end in an error that names no package."""
    if problem := library_problem():
        raise RunError(problem)


def _loads(file: str) -> bool:
    try:
        ctypes.CDLL(file)
    except OSError:
        return False
    return True
