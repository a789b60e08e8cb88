"""Children that run a module of cpviz. A child takes commands on its standard input, one a line."""

import os
import sys
import threading
from collections.abc import Callable
from pathlib import Path

from cpviz.system.processes import Process

# Held here, because a child replaces `os._exit` to notice a model that calls it.
exit_now = os._exit


def start_child(module: str, shared: Path) -> Process:
    # -P keeps a user's `random.py` in the current folder from standing in for the library's.
    command = [sys.executable, "-P", "-m", module, str(shared)]
    return Process(command, environment=_environment(), takes_input=True)


def read_commands(on_command: Callable[[str], None]) -> None:
    """In a child: pass each command on, from another thread, and end when the parent does."""
    commands = os.dup(sys.stdin.fileno())
    # A model that asks for input then gets none, in place of our commands.
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())

    def read() -> None:
        with os.fdopen(commands, encoding="utf-8") as lines:
            for line in lines:
                on_command(line.strip())
        exit_now(1)

    threading.Thread(target=read, daemon=True).start()


def _environment() -> dict[str, str]:
    """The child must import this very copy of cpviz, installed or not."""
    root = str(Path(__file__).parents[3])
    if root in sys.path[1:]:
        return {}
    others = os.environ.get("PYTHONPATH")
    return {"PYTHONPATH": f"{root}{os.pathsep}{others}" if others else root}
