"""The `cpviz` command."""

import io
import sys
from collections.abc import Sequence

import click

from cpviz.cli import check, compare, export, listings, solve, why, window, worksheet
from cpviz.errors import CpvizError

INTERRUPTED = 130


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="cpviz")
def commands() -> None:
    """Step through the search of a constraint solver, forwards and backwards.

    With no command, `cpviz [SOURCE] [run options]` opens the window. SOURCE is an example's name,
    a Python model file, an instance file or a trace.
    """


for _command in (
    window.open_window,
    listings.examples,
    listings.methods,
    solve.solve,
    solve.info,
    export.export,
    worksheet.worksheet,
    why.why,
    check.check,
    compare.compare,
):
    commands.add_command(_command)


def main(arguments: Sequence[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        # A console that lacks a sign such as ≠ must not end the program.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    sys.exit(_run(list(sys.argv[1:] if arguments is None else arguments)))


def _run(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in (*commands.commands, "-h", "--help", "--version"):
        arguments.insert(0, "open")
    try:
        return int(commands.main(arguments, "cpviz", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except CpvizError as error:
        click.echo(f"Error: {error}", err=True)
        return error.exit_status
    except (click.Abort, KeyboardInterrupt):
        click.echo("Interrupted.", err=True)
        return INTERRUPTED
