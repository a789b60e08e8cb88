"""The words that the window and its child process share."""

from typing import Final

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
