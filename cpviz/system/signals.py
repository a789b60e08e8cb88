"""Lets a process that is told to end do so as on Ctrl-C, and so clean up after itself."""

import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from types import FrameType

# `kill`, the closing of the terminal, and Ctrl-Break on Windows.
TERMINATIONS: list[int] = [
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]
_SECONDS_TO_CLEAN_UP = 10


@contextmanager
def handling(
    numbers: Sequence[int], handler: Callable[[int, FrameType | None], object]
) -> Iterator[None]:
    """For the length of a `with` block. After `nohup`, a hang-up stays ignored."""
    before = {}
    if threading.current_thread() is threading.main_thread():
        for number in numbers:
            if number == signal.SIGINT or signal.getsignal(number) != signal.SIG_IGN:
                before[number] = signal.signal(number, handler)
    try:
        yield
    finally:
        for number, earlier in before.items():
            signal.signal(number, earlier)


@contextmanager
def interrupting_on_termination() -> Iterator[list[int]]:
    """Gives a list, which gets the number of the first such signal."""
    received: list[int] = []
    # A model may catch the interrupt and go on.
    deadline = threading.Timer(_SECONDS_TO_CLEAN_UP, lambda: os._exit(128 + received[0]))

    def interrupt(number: int, frame: FrameType | None) -> None:
        # A second signal must not cut the cleaning up short.
        if received:
            return
        received.append(number)
        deadline.start()
        if not callable(on_ctrl_c := signal.getsignal(signal.SIGINT)):
            raise KeyboardInterrupt
        on_ctrl_c(signal.SIGINT, frame)

    try:
        with handling(TERMINATIONS, interrupt):
            yield received
    finally:
        deadline.cancel()
