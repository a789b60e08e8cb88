"""Runs a request in this process, for the command line."""

import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path

from cpviz.engine.run import Run
from cpviz.engine.settings import checked, resolve_options
from cpviz.errors import RunError
from cpviz.runs.runtime_distribution import runtime_distribution
from cpviz.runs.sources import Loading, Request, load
from cpviz.runs.user_code import blaming_users_code, place_of_error
from cpviz.runs.watchdog import Watchdog
from cpviz.trace.saving import check_trace_target
from cpviz.trace.summary import Sample, Summary
from cpviz.words import count

PATIENCE_SECONDS = 5


class LocalRun:
    """Loads and solves a request here. Ctrl-C ends it with a whole trace, and so does the time
    limit if the user's code hangs.
    """

    def __init__(self, request: Request) -> None:
        self.request = request
        self.on_progress: Callable[[str], None] = lambda words: None
        self.on_notice: Callable[[str], None] = lambda text: None
        self._time_limit = checked(request.options).get("time_limit")
        self._watchdog = Watchdog(self._on_silence)
        self._has_warned = self._timed_out = False

    @property
    def was_interrupted(self) -> bool:
        return self._watchdog.wants_stop and not self._timed_out

    def solve(self, trace: Path | None) -> tuple[Run, Summary]:
        if trace:
            self.request.protect(trace)
            check_trace_target(trace)
        loading = Loading(on_progress=self._loading, needs_names=trace is not None)
        try:
            # What a model prints must not get into the results.
            with self._watchdog, redirect_stdout(sys.stderr), blaming_users_code():
                model, parameters = load(self.request, loading)
                run = Run(model, resolve_options(model, self.request.options), parameters)
                run.on_pulse = self._pulse
                return run, run.solve(trace)
        except KeyboardInterrupt as interrupt:
            if not self._timed_out:
                raise
            where = place_of_error(interrupt) or self.request.source
            raise RunError(f"{where}: the model was still here at the time limit.") from None

    def runtime_distribution(self, seeds: int) -> list[Sample]:
        with self._watchdog, redirect_stdout(sys.stderr), blaming_users_code():
            samples = list(
                runtime_distribution(
                    load(self.request)[0], self.request.options, seeds, self._pulse
                )
            )
        if self.was_interrupted:
            raise KeyboardInterrupt
        return samples

    def _pulse(self, run: Run) -> None:
        self._watchdog.pulse()
        stats = run.solver.stats
        self.on_progress(f"{count(stats.nodes, 'node')}, {count(stats.solutions, 'solution')}")

    def _loading(self, words: str) -> None:
        self._watchdog.pulse_while_loading()
        self.on_progress(words)

    def _on_silence(self, seconds: float, where: str) -> None:
        if not where or seconds < PATIENCE_SECONDS:
            return
        if self._time_limit is not None and seconds > self._time_limit:
            self._timed_out = self._watchdog.wants_stop = True
        elif not self._has_warned:
            self._has_warned = True
            self.on_notice(f"The model has not returned. It is at {where}. Ctrl-C stops it.")
