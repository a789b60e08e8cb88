"""The `cpviz` command."""

import errno
import sys
from collections.abc import Sequence

import click

from cpviz.cli.streams import ClosedPipe, safe_streams
from cpviz.cli.subcommands import (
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
from cpviz.errors import CpvizError, RunError
from cpviz.files.paths import reason_for
from cpviz.system.scratch import sweep_once
from cpviz.system.signals import interrupting_on_termination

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
    sweep_once()
    with safe_streams(), interrupting_on_termination() as signals:
        status = _status_of(command, name, arguments)
    # As a shell reports a process that a signal has ended.
    return 128 + signals[0] if signals else status


def _status_of(command: click.Command, name: str, arguments: Sequence[str] | None) -> int:
    try:
        status = int(command.main(arguments, name, standalone_mode=False) or 0)
        sys.stdout.flush()
        return status
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except ClosedPipe as error:
        return error.exit_status
    except CpvizError as error:
        click.echo(f"Error: {error}", err=True)
        return error.exit_status
    except (click.Abort, KeyboardInterrupt):
        click.echo("Interrupted.", err=True)
        return INTERRUPTED
    except OSError as error:
        # The disk that holds the temporary files may fill up at any write.
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        click.echo(f"Error: Cannot write a temporary file: {reason_for(error)}.", err=True)
        return RunError.exit_status
