"""The `cpviz` command."""

import io
import sys
from collections.abc import Sequence

import click

from cpviz.cli import (
    check,
    compare,
    consistency,
    export,
    listen,
    listings,
    solve,
    solver,
    why,
    window,
    worksheet,
)
from cpviz.errors import CpvizError

INTERRUPTED = 130


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="cpviz")
def commands() -> None:
    """Step through the search of a constraint solver, forwards and backwards.

    With no command, `cpviz [SOURCE [DATA...]] [run options]` opens the window. SOURCE is an
    example's name, a model in Python, MiniZinc or FlatZinc, an instance file or a trace.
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
    consistency.consistency,
    compare.compare,
    listen.listen,
    solver.register,
):
    commands.add_command(_command)


def main(arguments: Sequence[str] | None = None) -> None:
    given = list(sys.argv[1:] if arguments is None else arguments)
    if not given or given[0] not in (*commands.commands, "-h", "--help", "--version"):
        given.insert(0, "open")
    sys.exit(_run(commands, "cpviz", given))


def flatzinc_main(arguments: Sequence[str] | None = None) -> None:
    sys.exit(_run(solver.solve_flatzinc, "fzn-cpviz", arguments))


def _run(command: click.Command, name: str, arguments: Sequence[str] | None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A console that lacks a sign such as ≠ must not end the program.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return int(command.main(arguments, name, standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except CpvizError as error:
        click.echo(f"Error: {error}", err=True)
        return error.exit_status
    except (click.Abort, KeyboardInterrupt):
        click.echo("Interrupted.", err=True)
        return INTERRUPTED
