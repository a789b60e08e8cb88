"""`cpviz` with no command."""

import click

from cpviz.cli.run_options import takes_request
from cpviz.errors import RunError
from cpviz.runs.sources import Request
from cpviz.ui.display import display_problem


@click.command("open")
@takes_request(required=False, several=True)
def open_window(requests: list[Request]) -> int:
    """Open the window, with a tab for each SOURCE. The word `open` may be left out."""
    if problem := display_problem():
        # A misspelt name is the likelier mistake, and with no window it can only be told here.
        for request in requests:
            request.locate()
        raise RunError(problem)
    # Imported here, so that the other commands do not load Qt.
    from cpviz.ui.shell.application import launch

    return launch(*requests)
