"""A listener in a child process, and the window's side of it. Nothing here ever waits for it."""

import sys
import threading
from itertools import count
from pathlib import Path

from cpviz.errors import CpvizError
from cpviz.formats.profiler.reception import Reception
from cpviz.runs.children import folder
from cpviz.runs.children.processes import read_commands, start_child
from cpviz.runs.listener import Listener


class Listening:
    """Starts a `Listener` in a child process. Call `poll` often, and `close` at the end."""

    def __init__(self, port: int) -> None:
        # The port, once it is open.
        self.port: int | None = None
        self.error = ""
        self.has_ended = False
        # A trace for each solver that has connected. It may be yet to be written.
        self.traces: list[Path] = []
        self._folder = folder.SharedFolder({"port": port})
        self._process = start_child(__name__, self._folder.path)

    def poll(self) -> bool:
        """Take in what has happened since the last look, and say whether anything has."""
        if self.has_ended:
            return False
        self.has_ended = self._process.poll() is not None
        messages = self._folder.new_messages()
        for message in messages:
            self.port = message.get("port", self.port)
            self.error = message.get("error", self.error)
            if "trace" in message:
                self.traces.append(self._folder.path / message["trace"])
        return bool(messages) or self.has_ended

    def stop(self) -> None:
        """The traces are closed in good order, and stay."""
        self._process.send(folder.STOP)

    def close(self) -> None:
        self._process.close()
        self._folder.remove()


def _main(shared: Path) -> None:
    wants_stop, numbers = threading.Event(), count(1)
    read_commands(lambda command: wants_stop.set())
    reception = Reception(lambda: shared / f"{next(numbers)}.cpviz")
    reception.on_begin = lambda execution: folder.send_message(shared, trace=execution.path.name)
    try:
        listener = Listener(reception, int(folder.read_request(shared)["port"]))
        listener.on_fault = lambda message: folder.send_message(shared, error=message)
        folder.send_message(shared, port=listener.port)
        listener.serve(wants_stop.is_set)
    except CpvizError as error:
        folder.send_message(shared, error=str(error))


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
