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
    """Starts a child process on a request, and follows the trace that it writes.

    Call `poll` often. It brings `state`, `error`, `notice`, `progress` and `parameters` up to date,
    opens `trace` once there is one, and reads what has been added to it. `pause`, `resume` and
    `stop` only send a command, and `state` shows when it has taken effect. `close` ends the child
    and deletes the trace.
    """

    def __init__(
        self, request: Request, pause_every: int = PAUSE_EVERY_EVENTS, seeds: int = 0
    ) -> None:
        """With `seeds`, it runs that many seeds: `samples` grows, and there is no trace."""
        self.samples: list[Sample] = []
        self.request = request
        self.state: str = folder.LOADING
        self.trace: TraceFile | None = None
        self.parameters: list[Parameter] = []
        self.error = self.notice = ""
        # What is being done before the search begins.
        self.progress = "Loading"
        self._kill_at: float | None = None
        task = {"request": asdict(request), "pause_every": pause_every, "seeds": seeds}
        self._folder = folder.SharedFolder(task)
        self._shared = self._folder.path
        self._process = start_child("cpviz.runs.children.live_child", self._shared)

    def poll(self) -> bool:
        """Take in what has happened since the last look, and say whether anything has."""
        if self._kill_at is not None and monotonic() > self._kill_at:
            self._process.kill()
        status = self._process.poll()
        has_changed = self._read_messages()
        if status is not None and self.state != folder.ENDED:
            self.state, self.notice = folder.ENDED, ""
            has_changed = True
            self.error = self.error or self._why_it_died(status)
        return self._read_trace() or has_changed

    def pause(self) -> None:
        self._process.send(folder.PAUSE)

    def resume(self) -> None:
        self._process.send(folder.RESUME)

    def stop(self) -> None:
        self._process.send(folder.STOP)
        if self._kill_at is None:
            self._kill_at = monotonic() + _SECONDS_TO_OBEY

    def close(self) -> None:
        self._process.close()
        if self.trace:
            self.trace.close()
        self._folder.remove()

    def _read_messages(self) -> bool:
        messages = self._folder.new_messages()
        for message in messages:
            self.state = message.get("state", self.state)
            self.error = message.get("error", self.error)
            self.notice = message.get("notice", self.notice)
            self.progress = message.get("progress", self.progress)
            if "sample" in message:
                self.samples.append(Sample(*message["sample"]))
            if "parameters" in message:
                self.parameters = [Parameter(*fields) for fields in message["parameters"]]
        return bool(messages)

    def _read_trace(self) -> bool:
        if self.trace:
            return self.trace.refresh()
        if self.state != folder.LOADING:
            # There is none if the model failed to load, and then `error` says why.
            with suppress(InputError):
                self.trace = TraceFile(self._shared / folder.TRACE)
        return self.trace is not None

    def _why_it_died(self, status: int) -> str:
        if self._kill_at is not None:
            return "The model did not stop when asked, so its process was ended."
        crash = self._shared / folder.CRASH
        report = crash.read_text(encoding="utf-8", errors="replace") if crash.exists() else ""
        where = innermost_place((file, int(line)) for file, line in _CRASH_FRAME.findall(report))
        how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        return f"The solver's process {how}" + (f" at {where}." if where else ".")
