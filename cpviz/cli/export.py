"""`cpviz export`."""

from pathlib import Path

import click

from cpviz.cli.progress import recorded
from cpviz.cli.run_options import takes_request
from cpviz.errors import InputError
from cpviz.export import files
from cpviz.figures.gantt.rows import GROUPINGS
from cpviz.figures.look import Look
from cpviz.figures.theme import THEMES
from cpviz.figures.views import VIEWS
from cpviz.replay.replay import Replay
from cpviz.runs.sources import Request


@click.command()
@takes_request()
@click.option("--view", type=click.Choice(list(VIEWS)), help="The figure.  [default: tree]")
@click.option("--at", type=int, metavar="EVENT", help="Counted from 0.  [default: the last]")
@click.option("--rows", type=click.Choice(GROUPINGS), help="Of the Gantt chart.  [default: task]")
@click.option("--theme", type=click.Choice(list(THEMES)), help="The colours.  [default: light]")
@click.option(
    "-o", "--output", required=True, type=click.Path(path_type=Path), help="The file to write."
)
def export(
    request: Request,
    view: str | None,
    at: int | None,
    rows: str | None,
    theme: str | None,
    output: Path,
) -> None:
    """Write a figure, the events or the trace of SOURCE. The file's ending picks the format."""
    if not files.format_of(output).is_figure and (
        view not in (None, "events") or theme or at is not None
    ):
        raise InputError(
            f"{output.name} holds the whole run, so --view, --at and --theme do not apply."
        )
    if rows and view != "gantt":
        raise InputError("--rows is for --view gantt.")
    with recorded(request) as trace:
        last = len(trace.events) - 1
        if at is not None and not 0 <= at <= last:
            raise InputError(f"There is no event {at}: this run has events 0 to {last}.")
        moment = Replay(trace).at(last if at is None else at)
        files.write(
            files.Order(
                moment, view or "tree", Look(rows_by=rows or "task"), theme=theme or "light"
            ),
            output,
        )
