"""The child process of a `LiveRun`. It is given the folder that `folder.py` describes."""

import faulthandler
import os
import sys
import traceback
from pathlib import Path
from time import sleep
from typing import NoReturn

from cpviz.engine.run import Run
from cpviz.engine.settings import resolve_options
from cpviz.errors import CpvizError
from cpviz.formats.profiler.files import convert
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.runs.children import folder
from cpviz.runs.children.processes import exit_now, read_commands
from cpviz.runs.runtime_distribution import runtime_distribution
from cpviz.runs.sources import Loading, Request, load
from cpviz.runs.user_code import blaming_users_code, place_of_error, place_of_frame
from cpviz.runs.watchdog import Watchdog

_PATIENCE_SECONDS = 3


class LiveRunChild:
    """Loads the request and solves it. Between two steps of the search, it pauses or stops if told
    to.
    """

    def __init__(self, shared: Path) -> None:
        self._shared = shared
        task = folder.read_request(shared)
        self._request = Request(**task["request"])
        self._pause_every = self._next_pause = int(task["pause_every"])
        self._seeds = int(task["seeds"])
        self._watchdog = Watchdog(self._on_silence)
        self._is_paused = False
        self._last_sent: dict[str, object] = {}

    def main(self) -> None:
        self._report_exits_and_crashes()
        read_commands(self._on_command)
        try:
            with self._watchdog, blaming_users_code():
                self._work()
        except CpvizError as error:
            self._send(error=str(error))
        except KeyboardInterrupt as interrupt:
            where = place_of_error(interrupt)
            self._send(
                error=f"Stopped at {where}." if where else "Stopped before the search began."
            )
        except Exception as error:
            traceback.print_exc()
            self._send(error=f"cpviz itself went wrong: {type(error).__name__}: {error}")
        self._send(state=folder.ENDED, notice="")

    def _work(self) -> None:
        if self._request.is_profile:
            self._request.refuse_changes()
            convert(self._request.locate(), self._shared / folder.TRACE, self._show_progress)
        else:
            loading = Loading(lambda found: self._send(parameters=found), self._show_progress)
            model, parameters = load(self._request, loading)
            self._solve(model, parameters)

    def _show_progress(self, words: str) -> None:
        self._watchdog.pulse_while_loading()
        self._send(progress=words)

    def _solve(self, model: Model, parameters: Json) -> None:
        if self._seeds:
            samples = runtime_distribution(model, self._request.options, self._seeds, self._pulse)
            for number, sample in enumerate(samples):
                self._send(sample=sample, number=number)
        else:
            run = Run(model, resolve_options(model, self._request.options), parameters)
            run.on_pulse = self._pulse
            run.solve(self._shared / folder.TRACE)

    def _pulse(self, run: Run) -> None:
        notice = ""
        if not self._seeds and run.recorder.event_count >= self._next_pause:
            self._next_pause = run.recorder.event_count + self._pause_every
            self._is_paused = True
            notice = f"Paused after {run.recorder.event_count:,} events, to keep the trace small."
        if self._is_paused:
            run.flush()
            self._send(state=folder.PAUSED, notice=notice)
            while self._is_paused:
                self._watchdog.pulse()
                sleep(0.02)
        self._send(state=folder.RUNNING, notice=run.notice)
        self._watchdog.pulse()

    def _on_command(self, command: str) -> None:
        if command == folder.STOP:
            self._watchdog.wants_stop = True
        else:
            self._is_paused = command == folder.PAUSE

    def _on_silence(self, seconds: float, where: str) -> None:
        if where and seconds > _PATIENCE_SECONDS and not self._last_sent.get("notice"):
            self._send(notice=f"The model has not returned. It is at {where}.")

    def _report_exits_and_crashes(self) -> None:
        def report_and_exit(status: int) -> NoReturn:
            self._send(error=f"{place_of_frame(sys._getframe())}: the model ended its process.")
            exit_now(status)

        os._exit = report_and_exit
        faulthandler.enable(os.open(self._shared / folder.CRASH, os.O_WRONLY | os.O_CREAT), False)

    def _send(self, **message: object) -> None:
        """Write a message for the window, unless it would say nothing new."""
        if any(self._last_sent.get(key) != value for key, value in message.items()):
            self._last_sent |= message
            folder.send_message(self._shared, **message)


if __name__ == "__main__":
    LiveRunChild(Path(sys.argv[1])).main()
