"""Hands freed memory back to the system."""

import ctypes
import sys


def release_freed_memory() -> None:
    """glibc holds on to the memory of temporary arrays, which can be more than the tree needs."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
