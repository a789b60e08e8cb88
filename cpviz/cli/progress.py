"""Sees long work through from the command line, with progress on a terminal."""

import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, redirect_stdout
from pathlib import Path

import click

from cpviz.engine.run import Run
from cpviz.export.order import Progress
from cpviz.runs.local import LocalRun
from cpviz.runs.sources import Request
from cpviz.runs.user_code import blaming_users_code
from cpviz.trace.reader import TraceFile
from cpviz.trace.summary import Summary


def run_here(request: Request, trace: Path | None) -> tuple[Run, Summary, bool]:
    """The run, its summary, and whether Ctrl-C ended it."""
    local = LocalRun(request)
    local.on_notice = lambda text: click.echo(text, err=True)
    with ExitStack() as stack:
        local.on_progress = _status(stack, "Loading")
        return *local.solve(trace), local.was_interrupted


def finish(work: Progress) -> None:
    with closing(work), ExitStack() as stack:
        status = _status(stack, "Writing")
        for share in work:
            status(f"Writing, {share:.0%}")


@contextmanager
def working(words: str) -> Iterator[None]:
    """For work that may run the model's code. What that prints must not get into the results."""
    with ExitStack() as stack, redirect_stdout(sys.stderr), blaming_users_code():
        _status(stack, words)
        yield


def _status(stack: ExitStack, words: str) -> Callable[[str], None]:
    if not sys.stderr.isatty():
        return lambda words: None
    from rich.console import Console

    return stack.enter_context(Console(stderr=True).status(words)).update


def open_saved(request: Request) -> TraceFile:
    trace = request.open_trace()
    if trace.warning:
        click.echo(f"Warning: {trace.warning}", err=True)
    return trace


@contextmanager
def recorded(request: Request) -> Iterator[TraceFile]:
    """The trace that the request names, or that of a run made now."""
    with tempfile.TemporaryDirectory(prefix="cpviz-") as folder:
        if not request.is_trace:
            if run_here(request, path := Path(folder) / "run")[2]:
                raise click.Abort
            request = Request(str(path))
        with closing(open_saved(request)) as trace:
            yield trace
