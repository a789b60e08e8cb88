"""Ends a run on request, and notices when the user's code does not come back."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Callable
from time import monotonic
from types import FrameType

from cpviz.engine.signals import Stop
from cpviz.runs.user_code import place_of_frame

_SECONDS_BETWEEN_CHECKS = 0.1
# With no pulse for this long, the run is not going to notice a request to stop by itself.
_STUCK_SECONDS = 0.5


class Watchdog:
    """While it is entered, Ctrl-C ends the run between two steps, and the trace stays whole.

    The run calls `pulse` regularly, which is where it stops if `wants_stop` is set. A thread
    watches for the pulses. If they cease, the run is stuck in the user's code, and a request to
    stop interrupts it there.
    """

    def __init__(self, on_silence: Callable[[float, str], None]) -> None:
        """`on_silence` gets the seconds since the last pulse and the user's line, from a thread."""
        self.wants_stop = False
        self._on_silence = on_silence
        self._last_pulse = monotonic()
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self._watched = threading.get_ident()

    def __enter__(self) -> Watchdog:
        self._previous = signal.signal(signal.SIGINT, self._on_interrupt)
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._done.set()
        self._thread.join()
        signal.signal(signal.SIGINT, self._previous)

    def pulse(self) -> None:
        self._last_pulse = monotonic()
        if self.wants_stop:
            raise Stop("stopped")

    def pulse_while_loading(self) -> None:
        """There is no run yet that could end in good order."""
        self._last_pulse = monotonic()
        if self.wants_stop:
            raise KeyboardInterrupt

    def _on_interrupt(self, number: int, frame: FrameType | None) -> None:
        self.wants_stop = True
        if monotonic() - self._last_pulse > _STUCK_SECONDS and not self._done.is_set():
            self._last_pulse = monotonic()
            raise KeyboardInterrupt

    def _watch(self) -> None:
        while not self._done.wait(_SECONDS_BETWEEN_CHECKS):
            silence = monotonic() - self._last_pulse
            if silence > _STUCK_SECONDS:
                self._on_silence(silence, place_of_frame(sys._current_frames().get(self._watched)))
                if self.wants_stop:
                    self._interrupt()

    def _interrupt(self) -> None:
        # Only a real signal wakes a sleeping thread. On Windows, any wakes the main thread.
        if hasattr(signal, "pthread_kill"):
            signal.pthread_kill(self._watched, signal.SIGINT)
        else:
            signal.raise_signal(signal.SIGINT)
