"""Runs and exports from the command line, with a line of progress on a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, redirect_stdout
from pathlib import Path

import click

from cpviz.cli.streams import safe_streams, terminal, visible
from cpviz.engine.run import Run
from cpviz.export.request import Progress
from cpviz.model.model import Model
from cpviz.runs.local import LocalRun
from cpviz.runs.sources import Request
from cpviz.runs.user_code import blaming_users_code
from cpviz.system.scratch import scratch_folder
from cpviz.trace.reader import TraceFile
from cpviz.trace.summary import Summary


def run_here(request: Request, trace: Path | None) -> tuple[Run, Summary, bool]:
    """The run, its summary, and whether Ctrl-C ended it."""
    local = LocalRun(request)
    local.on_notice = lambda text: click.echo(text, err=True)
    with ExitStack() as stack:
        local.on_progress = _status(stack, "Loading")
        return *local.solve(trace), local.was_interrupted


def write_with_progress(work: Progress) -> None:
    """Take an export through all its steps."""
    with closing(work), ExitStack() as stack:
        status = _status(stack, "Writing")
        for share in work:
            status(f"Writing, {share:.0%}")


@contextmanager
def working(words: str) -> Iterator[None]:
    """For work that may run the model's code. What that prints must not get into the results."""
    with ExitStack() as stack:
        _status(stack, words)
        with redirect_stdout(sys.stderr), blaming_users_code():
            yield


def _status(stack: ExitStack, words: str) -> Callable[[str], None]:
    if not sys.stderr.isatty():
        return lambda words: None
    from rich.console import Console
    from rich.text import Text

    status = stack.enter_context(Console(file=terminal()).status(words))
    # rich has put streams of its own in the place of ours.
    stack.enter_context(safe_streams())
    return lambda words: status.update(Text(visible(words)))


def show_warnings(model: Model) -> None:
    for warning in model.warnings:
        click.echo(f"Warning: {warning}", err=True)


def open_saved(request: Request) -> TraceFile:
    trace = request.open_trace()
    if trace.warning:
        click.echo(f"Warning: {trace.warning}", err=True)
    return trace


@contextmanager
def recorded(request: Request, warns: bool = True) -> Iterator[TraceFile]:
    """The trace that the request names, or that of a run made now."""
    with scratch_folder() as folder:
        if not request.is_trace:
            path = folder / "run"
            _, _, was_interrupted = run_here(request, path)
            if was_interrupted:
                raise click.Abort
            request = Request(str(path))
        with closing(open_saved(request)) as trace:
            if warns:
                show_warnings(trace.header.model)
            yield trace
