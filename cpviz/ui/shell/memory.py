"""Hands freed memory back to the system."""

import ctypes
import sys


def release_freed_memory() -> None:
    """glibc keeps what large passing arrays have used, which can be more than the tree itself."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
