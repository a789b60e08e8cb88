"""Finds out, before Qt can abort over it, whether a window can be opened at all."""

import os
import sys

from cpviz.export.qt_libraries import FOR_X11, library_problem


def display_problem() -> str:
    """Why no window can be opened. Empty if one can."""
    if not sys.platform.startswith("linux"):
        return ""
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if not platform.startswith("xcb") and (platform or os.environ.get("WAYLAND_DISPLAY")):
        return library_problem()
    if not os.environ.get("DISPLAY"):
        return "There is no display for the window. `cpviz solve` and `cpviz export` need none."
    return library_problem(FOR_X11)
