"""`cpviz listen`."""

import signal
from collections.abc import Iterator
from itertools import count as numbers
from pathlib import Path

import click

from cpviz.formats.profiler.execution import Execution
from cpviz.formats.profiler.reception import Reception
from cpviz.runs.listener import DEFAULT_PORT, LOOPBACK, Listener, how_to_connect
from cpviz.system.signals import TERMINATIONS, handling
from cpviz.trace.saving import check_trace_target
from cpviz.words import count


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=DEFAULT_PORT, help="0 is any.")
@click.option("--host", default=LOOPBACK, help="The address to listen on, if not the loopback.")
@click.option(
    "--trace", type=click.Path(path_type=Path), required=True, help="Record in this file."
)
@click.option("--once", is_flag=True, help="End when the first solver has.")
def listen(port: int, host: str, trace: Path, once: bool) -> None:
    """Record solvers that speak the CP-Profiler protocol.

    The first goes into the file named, and later ones beside it, as NAME-2, NAME-3 and so on.
    """
    check_trace_target(trace)
    paths, ended, signals = _paths(trace), [], []

    def report(execution: Execution) -> None:
        ended.append(execution.path)
        stats = execution.summary.stats
        counts = f"{count(stats.nodes, 'node')}, {count(stats.solutions, 'solution')}"
        click.echo(f"{execution.path}: {execution.name}, {counts}")

    reception = Reception(lambda: next(paths))
    reception.on_end = report
    listener = Listener(reception, port, host)
    listener.on_fault = lambda message: click.echo(message, err=True)
    # Noted and acted on between two reads, so that every trace is closed whole.
    with handling([signal.SIGINT, *TERMINATIONS], lambda number, _: signals.append(number)):
        click.echo(f"listening on {listener.host}:{listener.port}")
        click.echo(f"Waiting for a solver, such as: {how_to_connect(listener.port)}", err=True)
        listener.serve(lambda: bool(signals or (once and ended and reception.is_idle)))
    if signals:
        raise click.Abort


def _paths(first: Path) -> Iterator[Path]:
    yield first
    others = (first.with_stem(f"{first.stem}-{number}") for number in numbers(2))
    yield from (path for path in others if not path.exists())
