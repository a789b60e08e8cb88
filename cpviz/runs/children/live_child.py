"""The process in which the window's runs are made.

It is given a folder that holds its request. It writes the trace there, and one line of JSON for
each piece of news. Commands come on standard input, one word a line.
"""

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
from cpviz.runs.children.processes import exit_now, listen
from cpviz.runs.runtime_distribution import runtime_distribution
from cpviz.runs.sources import Loading, Request, load
from cpviz.runs.user_code import blaming_users_code, place_of_error, place_of_frame
from cpviz.runs.watchdog import Watchdog

_PATIENCE_SECONDS = 3


class Child:
    def __init__(self, home: Path) -> None:
        self._home = home
        orders = folder.orders(home)
        self._request = Request(**orders["request"])
        self._pause_every = self._next_pause = int(orders["pause_every"])
        self._seeds = int(orders["seeds"])
        self._watchdog = Watchdog(self._on_silence)
        self._is_paused = False
        self._news: dict[str, object] = {}

    def main(self) -> None:
        self._report_sudden_ends()
        listen(self._obey)
        try:
            with self._watchdog, blaming_users_code():
                self._work()
        except CpvizError as error:
            self._tell(error=str(error))
        except KeyboardInterrupt as interrupt:
            where = place_of_error(interrupt)
            self._tell(
                error=f"Stopped at {where}." if where else "Stopped before the search began."
            )
        except Exception as error:
            traceback.print_exc()
            self._tell(error=f"cpviz itself went wrong: {type(error).__name__}: {error}")
        self._tell(state=folder.ENDED, notice="")

    def _work(self) -> None:
        if self._request.is_profile:
            self._request.refuse_changes()
            convert(self._request.locate(), self._home / folder.TRACE, self._show_progress)
        else:
            loading = Loading(lambda found: self._tell(parameters=found), self._show_progress)
            self._solve(*load(self._request, loading))

    def _show_progress(self, words: str) -> None:
        self._watchdog.pulse_while_loading()
        self._tell(progress=words)

    def _solve(self, model: Model, parameters: Json) -> None:
        if self._seeds:
            samples = runtime_distribution(model, self._request.options, self._seeds, self._pulse)
            for number, sample in enumerate(samples):
                self._tell(sample=sample, number=number)
        else:
            run = Run(model, resolve_options(model, self._request.options), parameters)
            run.on_pulse = self._pulse
            run.solve(self._home / folder.TRACE)

    def _pulse(self, run: Run) -> None:
        notice = ""
        if not self._seeds and run.recorder.event_count >= self._next_pause:
            self._next_pause = run.recorder.event_count + self._pause_every
            self._is_paused = True
            notice = f"Paused after {run.recorder.event_count:,} events, to keep the trace small."
        if self._is_paused:
            run.flush()
            self._tell(state=folder.PAUSED, notice=notice)
            while self._is_paused:
                self._watchdog.pulse()
                sleep(0.02)
        self._tell(state=folder.RUNNING, notice=run.notice)
        self._watchdog.pulse()

    def _obey(self, command: str) -> None:
        if command == folder.STOP:
            self._watchdog.wants_stop = True
        else:
            self._is_paused = command == folder.PAUSE

    def _on_silence(self, seconds: float, where: str) -> None:
        if where and seconds > _PATIENCE_SECONDS and not self._news.get("notice"):
            self._tell(notice=f"The model has not returned. It is at {where}.")

    def _report_sudden_ends(self) -> None:
        def exit_with_a_word(status: int) -> NoReturn:
            self._tell(error=f"{place_of_frame(sys._getframe())}: the model ended its process.")
            exit_now(status)

        os._exit = exit_with_a_word
        faulthandler.enable(os.open(self._home / folder.CRASH, os.O_WRONLY | os.O_CREAT), False)

    def _tell(self, **news: object) -> None:
        if any(self._news.get(key) != value for key, value in news.items()):
            self._news |= news
            folder.tell(self._home, **news)


if __name__ == "__main__":
    Child(Path(sys.argv[1])).main()
