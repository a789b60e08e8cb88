"""`cpviz worksheet`."""

from pathlib import Path

import click

from cpviz.cli.outputs import check_output
from cpviz.cli.progress import working, write_with_progress
from cpviz.cli.run_options import takes_request
from cpviz.export.worksheets.files import check_names, write_worksheet
from cpviz.export.worksheets.registry import EXERCISES
from cpviz.export.worksheets.worksheet import MAX_VARIANTS, make_worksheet
from cpviz.runs.sources import Request

_FILE = click.Path(path_type=Path)


@click.command()
@takes_request()
@click.option("--exercise", required=True, type=click.Choice(list(EXERCISES)), help="What to ask.")
@click.option(
    "--variants",
    type=click.IntRange(1, MAX_VARIANTS),
    help="So many sheets, each with other numbers. --seed picks them.",
)
@click.option(
    "--key", type=_FILE, help="A file for the answer key.  [default: after the questions]"
)
@click.option("--title", default="", help="The title of every sheet.  [default: the topic]")
@click.option("--course", default="", help="A line above the title, such as the course and date.")
@click.option(
    "--marks",
    default="",
    metavar="N,N",
    help="The marks of each question in turn, or none.  [default: the exercise's own]",
)
@click.option("-o", "--output", required=True, type=_FILE, help="A .pdf or .tex file to write.")
def worksheet(
    request: Request,
    exercise: str,
    variants: int | None,
    key: Path | None,
    title: str,
    course: str,
    marks: str,
    output: Path,
) -> None:
    """Set an exercise on SOURCE, with its answer key."""
    check_names(output, key)
    check_output(output, [request])
    if key:
        check_output(key, [request])
    with working("Setting the exercise"):
        sheets = make_worksheet(request, exercise, variants, title, course, marks)
    write_with_progress(write_worksheet(sheets, output, key))
