"""The Run menu."""

from __future__ import annotations

from cpviz.runs.children import folder
from cpviz.runs.children.live import LiveRun
from cpviz.ui.commands.command import (
    Command,
    Menu,
    run_that_is,
    with_page,
    with_source,
    with_trace,
)

_GOING = run_that_is(folder.LOADING, folder.RUNNING, folder.PAUSED)

RUN = Menu(
    "&Run",
    [
        Command("run", "Run", "Ctrl+R Ctrl+Return", with_source, lambda w: w.run_draft(), "run"),
        Command("reload", "Reload", "F5", with_page, lambda w: w.reload()),
        Command(
            "parameters",
            "Parameters…",
            "Ctrl+P",
            with_source,
            lambda w: w.edit_parameters(),
            "model",
        ),
        Command(
            "options", "Options…", "Ctrl+,", with_source, lambda w: w.edit_options(), "options"
        ),
        Command("compare", "Compare…", "Ctrl+M", with_trace, lambda w: w.compare(), "compare"),
        None,
        Command(
            "pause", "Pause", "Ctrl+Shift+P", run_that_is(folder.RUNNING), LiveRun.pause, "pause"
        ),
        Command("resume", "Go on", "Ctrl+G", run_that_is(folder.PAUSED), LiveRun.resume, "play"),
        Command("stop", "Stop", "Ctrl+.", _GOING, LiveRun.stop, "stop"),
    ],
)
