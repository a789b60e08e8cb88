"""A run in a child process, seen from the window's side. Nothing here ever waits for it."""

import re
from contextlib import suppress
from dataclasses import asdict
from time import monotonic

from cpviz.errors import InputError
from cpviz.runs.children import folder
from cpviz.runs.children.processes import start_child
from cpviz.runs.sources import Request
from cpviz.runs.sources.parameters import Parameter
from cpviz.runs.user_code import innermost_place
from cpviz.trace.reader import TraceFile
from cpviz.trace.summary import Sample

PAUSE_EVERY_EVENTS = 10_000_000
_SECONDS_TO_OBEY = 3
_CRASH_FRAME = re.compile(r'File "(.*)", line (\d+)')


class LiveRun:
    def __init__(
        self, request: Request, pause_every: int = PAUSE_EVERY_EVENTS, seeds: int = 0
    ) -> None:
        """With `seeds`, it makes a survey: `samples` grows, and there is no trace."""
        self.samples: list[Sample] = []
        self.request = request
        self.state: str = folder.LOADING
        self.trace: TraceFile | None = None
        self.parameters: list[Parameter] = []
        self.error = self.notice = ""
        # What is being done before the search begins.
        self.progress = "Loading"
        self._kill_at: float | None = None
        orders = {"request": asdict(request), "pause_every": pause_every, "seeds": seeds}
        self._folder = folder.Folder(orders)
        self._home = self._folder.path
        self._process = start_child("cpviz.runs.children.live_child", self._home)

    def poll(self) -> bool:
        """Take in what has happened since the last look, and say whether anything has."""
        if self._kill_at is not None and monotonic() > self._kill_at:
            self._process.kill()
        status = self._process.poll()
        has_news = self._read_news()
        if status is not None and self.state != folder.ENDED:
            self.state, self.notice, has_news = folder.ENDED, "", True
            self.error = self.error or self._why_it_died(status)
        return self._read_trace() or has_news

    def pause(self) -> None:
        self._send(folder.PAUSE)

    def resume(self) -> None:
        self._send(folder.RESUME)

    def stop(self) -> None:
        self._send(folder.STOP)
        self._kill_at = self._kill_at or monotonic() + _SECONDS_TO_OBEY

    def close(self) -> None:
        self._process.close()
        if self.trace:
            self.trace.close()
        self._folder.remove()

    def _send(self, command: str) -> None:
        self._process.send(command)

    def _read_news(self) -> bool:
        lines = self._folder.news()
        for news in lines:
            self.state = news.get("state", self.state)
            self.error = news.get("error", self.error)
            self.notice = news.get("notice", self.notice)
            self.progress = news.get("progress", self.progress)
            if "sample" in news:
                self.samples.append(Sample(*news["sample"]))
            if "parameters" in news:
                self.parameters = [Parameter(*fields) for fields in news["parameters"]]
        return bool(lines)

    def _read_trace(self) -> bool:
        if self.trace:
            return self.trace.refresh()
        if self.state != folder.LOADING:
            # There is none if the model failed to load, and then `error` says why.
            with suppress(InputError):
                self.trace = TraceFile(self._home / folder.TRACE)
        return self.trace is not None

    def _why_it_died(self, status: int) -> str:
        if self._kill_at is not None:
            return "The model did not stop when asked, so its process was ended."
        crash = self._home / folder.CRASH
        report = crash.read_text(encoding="utf-8", errors="replace") if crash.exists() else ""
        where = innermost_place((file, int(line)) for file, line in _CRASH_FRAME.findall(report))
        how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        return f"The solver's process {how}" + (f" at {where}." if where else ".")
