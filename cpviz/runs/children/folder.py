"""The folder through which the window and its child process talk.

The window writes REQUEST, and reads the rest. The child writes TRACE, a line of NEWS for each
change of state, and CRASH if Python itself fails.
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
NEWS: Final = "news.jsonl"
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


class Folder:
    """The window's side: it leaves the orders, and reads the news as it comes."""

    def __init__(self, orders: Json) -> None:
        self._scratch = Scratch()
        self.path = self._scratch.path
        self._read = 0
        with naming_errors("write", self.path):
            (self.path / REQUEST).write_text(json.dumps(orders), encoding="utf-8")
            (self.path / NEWS).touch()

    def news(self) -> list[Json]:
        with (self.path / NEWS).open("rb") as file:
            file.seek(self._read)
            lines = [line for line in file if line.endswith(b"\n")]
        self._read += sum(map(len, lines))
        return list(map(json.loads, lines))

    def remove(self) -> None:
        self._scratch.remove()


def orders(home: Path) -> Json:
    return dict(json.loads((home / REQUEST).read_text(encoding="utf-8")))


def tell(home: Path, **news: object) -> None:
    with (home / NEWS).open("a", encoding="utf-8") as file:
        file.write(json.dumps(news) + "\n")
