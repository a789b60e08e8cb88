"""The files and commands through which the window and a child process talk.

The window writes REQUEST before the child starts, and reads the other files. The child writes
TRACE, a line of JSON in MESSAGES for each change of state, and CRASH if Python itself fails. The
window sends commands to the child's standard input, one word a line.
"""

import json
from pathlib import Path
from typing import Final

from cpviz.files import naming_errors
from cpviz.model.serial import Json
from cpviz.system.scratch import Scratch

# The files in a run's folder.
REQUEST: Final = "request.json"
TRACE: Final = "run.cpviz"
MESSAGES: Final = "messages.jsonl"
CRASH: Final = "crash.txt"

# Commands.
PAUSE: Final = "pause"
RESUME: Final = "resume"
STOP: Final = "stop"

# The states of a run.
LOADING: Final = "loading"
RUNNING: Final = "running"
PAUSED: Final = "paused"
ENDED: Final = "ended"


class SharedFolder:
    """The window's side: a temporary folder with the request in it. It reads the messages."""

    def __init__(self, read_request: Json) -> None:
        self._scratch = Scratch()
        self.path = self._scratch.path
        # How many bytes of the messages have been read.
        self._read = 0
        with naming_errors("write", self.path):
            (self.path / REQUEST).write_text(json.dumps(read_request), encoding="utf-8")
            (self.path / MESSAGES).touch()

    def new_messages(self) -> list[Json]:
        with (self.path / MESSAGES).open("rb") as file:
            file.seek(self._read)
            lines = [line for line in file if line.endswith(b"\n")]
        self._read += sum(map(len, lines))
        return list(map(json.loads, lines))

    def remove(self) -> None:
        self._scratch.remove()


def read_request(shared: Path) -> Json:
    return dict(json.loads((shared / REQUEST).read_text(encoding="utf-8")))


def send_message(shared: Path, **message: object) -> None:
    with (shared / MESSAGES).open("a", encoding="utf-8") as file:
        file.write(json.dumps(message) + "\n")
