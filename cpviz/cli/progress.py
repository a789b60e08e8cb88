"""Runs a request from the command line, with progress on a terminal."""

import sys
from contextlib import ExitStack
from pathlib import Path

import click

from cpviz.engine.run import Run
from cpviz.runs.local import LocalRun
from cpviz.runs.sources import Request
from cpviz.trace.summary import Summary
from cpviz.words import count


def run_here(request: Request, trace: Path | None) -> tuple[Run, Summary, bool]:
    """The run, its summary, and whether Ctrl-C ended it."""
    local = LocalRun(request)
    local.on_notice = lambda text: click.echo(text, err=True)
    with ExitStack() as stack:
        if sys.stderr.isatty():
            from rich.console import Console

            status = stack.enter_context(Console(stderr=True).status("Loading"))
            local.on_progress = lambda stats: status.update(
                f"{count(stats.nodes, 'node')}, {count(stats.solutions, 'solution')}"
            )
        return *local.solve(trace), local.was_interrupted
