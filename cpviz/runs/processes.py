"""Starts and ends child processes. A child takes commands on its standard input, one a line."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

Process = subprocess.Popen[bytes]

# Held here, because a child replaces `os._exit` to notice a model that calls it.
exit_now = os._exit


def start_child(module: str, home: Path) -> Process:
    # -P keeps a user's `random.py` in the current folder from standing in for the library's.
    command = [sys.executable, "-P", "-m", module, str(home)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, env=_environment(), bufsize=0)


def send(process: Process, command: str) -> None:
    with suppress(OSError, ValueError):
        if process.stdin:
            process.stdin.write(f"{command}\n".encode())


def end_child(process: Process) -> None:
    process.kill()
    process.wait()
    if process.stdin:
        process.stdin.close()


def listen(obey: Callable[[str], None]) -> None:
    """In a child: hand each command to `obey`, on another thread, and end when the parent does."""
    commands = os.dup(sys.stdin.fileno())
    # A model that asks for input then gets none, in place of our commands.
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())

    def read() -> None:
        with os.fdopen(commands, encoding="utf-8") as lines:
            for line in lines:
                obey(line.strip())
        exit_now(1)

    threading.Thread(target=read, daemon=True).start()


def _environment() -> dict[str, str]:
    """The child must import this very copy of cpviz, installed or not."""
    home = str(Path(__file__).parents[2])
    if home in sys.path[1:]:
        return dict(os.environ)
    paths = filter(None, [home, os.environ.get("PYTHONPATH")])
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
