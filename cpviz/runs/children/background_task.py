"""One function call in a child process, so that a long or faulty one cannot hold up the window.

The call and its result are pickled, in a folder that only this process and its child know.
"""

import pickle
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

from cpviz.errors import CpvizError
from cpviz.files import naming_errors
from cpviz.runs.children.processes import read_commands, start_child
from cpviz.runs.user_code import blaming_users_code
from cpviz.system.scratch import Scratch

T = TypeVar("T")

_CALL, _RESULT = "call.pickle", "result.pickle"


class BackgroundTask(Generic[T]):
    """Starts the call. Call `poll` until it is true: then there is a `result` or an `error`."""

    def __init__(self, call: Callable[[], T]) -> None:
        """`call` is a function of a module, or a `partial` of one."""
        self.result: T | None = None
        self.error = ""
        self.is_done = False
        self._scratch = Scratch()
        self._shared = self._scratch.path
        with naming_errors("write", self._shared):
            (self._shared / _CALL).write_bytes(pickle.dumps(call))
        self._process = start_child(__name__, self._shared)

    def poll(self) -> bool:
        """Whether it has just finished."""
        if self.is_done or (status := self._process.poll()) is None:
            return False
        if status == 0 and (self._shared / _RESULT).exists():
            self.result, self.error = pickle.loads((self._shared / _RESULT).read_bytes())
        else:
            self.error = f"The process that worked on this ended with status {status}."
        self.close()
        return True

    def close(self) -> None:
        self.is_done = True
        self._process.close()
        self._scratch.remove()


def _main(shared: Path) -> None:
    read_commands(lambda command: None)
    outcome: tuple[object, str]
    try:
        with blaming_users_code():
            outcome = pickle.loads((shared / _CALL).read_bytes())(), ""
    except CpvizError as error:
        outcome = None, str(error)
    (shared / _RESULT).write_bytes(pickle.dumps(outcome))


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
