"""Child processes. Each ends, with all that it has started, when it is closed or cpviz ends."""

import os
import shutil
import subprocess
import weakref
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import IO, NamedTuple

from cpviz.errors import InputError
from cpviz.system.groups import Group
from cpviz.system.scratch import PARENTS_FOLDER, Scratch, scratch_folder

NOWHERE = subprocess.DEVNULL
_SECONDS_BETWEEN_CALLS = 0.1


class Process:
    """A running program. It has a temporary folder, which goes when it is closed.

    Ctrl-C at the terminal does not reach it: its owner decides what becomes of it.
    """

    def __init__(
        self,
        command: Sequence[str],
        *,
        cwd: Path | None = None,
        environment: Mapping[str, str] | None = None,
        takes_input: bool = False,
        stdout: IO[bytes] | int | None = None,
        stderr: IO[bytes] | int | None = None,
    ) -> None:
        """`environment` is added to ours. With no `stdout` or `stderr`, it shares ours."""
        with ExitStack() as stack:
            scratch = Scratch()
            stack.callback(scratch.remove)
            try:
                self._group = Group()
                stack.callback(self._group.kill)
                self._process = self._group.start(
                    command,
                    cwd=cwd,
                    env={**os.environ, PARENTS_FOLDER: str(scratch.path), **(environment or {})},
                    stdin=subprocess.PIPE if takes_input else subprocess.DEVNULL,
                    stdout=stdout,
                    stderr=stderr,
                    bufsize=0,
                )
            except OSError as error:
                reason = (error.strerror or str(error)).lower()
                raise InputError(f"Cannot run {command[0]}: {reason}.") from None
            stack.pop_all()
        self.pid = self._process.pid
        self._finalizer = weakref.finalize(
            self, _end, self._group, self._process, scratch, os.getpid()
        )

    def poll(self) -> int | None:
        """Its exit status, or None while it runs."""
        return self._process.poll()

    def wait(self, seconds: float | None = None) -> int | None:
        with suppress(subprocess.TimeoutExpired):
            return self._process.wait(seconds)
        return None

    def send(self, line: str) -> None:
        """Write to its standard input. One that has ended misses the line."""
        with suppress(OSError, ValueError):
            if self._process.stdin:
                self._process.stdin.write(f"{line}\n".encode())

    def kill(self) -> None:
        self._group.kill()
        # It may have left the group.
        self._process.kill()

    def close(self) -> None:
        self._finalizer()


def _end(group: Group, process: subprocess.Popen[bytes], scratch: Scratch, owner: int) -> None:
    if os.getpid() != owner:
        return
    group.kill()
    process.kill()
    process.wait()
    if process.stdin:
        process.stdin.close()
    scratch.remove()


class Finished(NamedTuple):
    """The exit status and the output of a program."""

    status: int
    stdout: str
    stderr: str


def run_program(
    command: Sequence[str], cwd: Path | None = None, on_progress: Callable[[], None] = lambda: None
) -> Finished:
    """Run an outside program to its end. Its output is read as UTF-8, with plain line ends.

    `on_progress` is called at the start and then ten times a second. If it raises, the program and
    all that it started are ended, and their temporary files are removed.
    """
    with scratch_folder() as folder:
        # Files and not pipes, which a process that the program leaves behind could hold open.
        out, errors = folder / "stdout", folder / "stderr"
        temporary = dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(folder))
        with out.open("wb") as stdout, errors.open("wb") as stderr:
            process = Process(command, cwd=cwd, environment=temporary, stdout=stdout, stderr=stderr)
        with closing(process):
            status = None
            while status is None:
                on_progress()
                status = process.wait(_SECONDS_BETWEEN_CALLS)
        return Finished(status, *(path.read_text("utf-8", "replace") for path in (out, errors)))


def find_program(name: str, folders: Iterable[str | None]) -> str | None:
    """Its path in the first of these folders that has it. None stands for the PATH."""
    for folder in folders:
        if found := shutil.which(name, path=folder):
            return found
    return None
