"""`cpviz check`."""

import json
from pathlib import Path

import click

from cpviz.cli.progress import working
from cpviz.cli.run_options import takes_request
from cpviz.diagnose.questions import check_source
from cpviz.engine.settings import OPTIONS
from cpviz.errors import InputError
from cpviz.runs.sources import Request
from cpviz.trace.saving import check_trace_target, save_trace_bytes


@click.command()
@takes_request()
@click.option("--trace", type=click.Path(path_type=Path), help="Save the first fault's case here.")
@click.option("--json", "as_json", is_flag=True, help="Print the findings as JSON.")
def check(request: Request, trace: Path | None, as_json: bool) -> None:
    """Hold the propagators that SOURCE defines to their definitions, on small domains."""
    if unused := [name for name in request.options if name != "seed"]:
        raise InputError(f"{OPTIONS[unused[0]].flag} cannot be used: check makes its own moves.")
    if trace:
        request.protect(trace)
        check_trace_target(trace)
    with working("Checking"):
        report = check_source(request)
    lines = [report.verdict, *(f"{found.kind}: {found.text}" for found in report.findings)]
    if trace and report.findings:
        save_trace_bytes(report.findings[0].trace, trace)
        lines.append(f"Open {trace} and press ] to go to the guilty event.")
    click.echo(json.dumps(report.to_json()) if as_json else "\n".join(lines))
