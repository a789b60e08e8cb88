"""`cpviz solve` and `cpviz info`, which print the same summary."""

import json
from dataclasses import asdict
from pathlib import Path

import click

from cpviz.cli.progress import open_saved, run_here, show_warnings
from cpviz.cli.run_options import takes_request
from cpviz.engine.methods import METHODS
from cpviz.engine.options import Options
from cpviz.engine.settings import OPTIONS, defaults
from cpviz.runs.sources import Request
from cpviz.trace.header import Header
from cpviz.trace.saving import save_trace
from cpviz.trace.summary import Summary
from cpviz.words import count

_JSON = click.option("--json", "as_json", is_flag=True, help="Print the summary as JSON.")
_STATUSES = {
    "sat": "a solution was found",
    "unsat": "there is no solution",
    "optimal": "no solution is better",
    "unknown": "the search ended before it could tell",
}


@click.command()
@takes_request()
@click.option("--trace", type=click.Path(path_type=Path), help="Record the run in this file.")
@_JSON
def solve(request: Request, trace: Path | None, as_json: bool) -> None:
    """Run SOURCE with no display, and print how it went."""
    if request.is_trace:
        saved = open_saved(request)
        if trace:
            save_trace(saved, trace)
        _print(saved.header, saved.summary, as_json)
        return
    run, summary, was_interrupted = run_here(request, trace)
    _print(run.header, summary, as_json)
    if was_interrupted:
        raise click.Abort


@click.command()
@click.argument("trace")
@_JSON
def info(trace: str, as_json: bool) -> None:
    """Print the summary of a saved TRACE."""
    saved = open_saved(Request(trace))
    _print(saved.header, saved.summary, as_json)


def _print(header: Header, summary: Summary, as_json: bool) -> None:
    if as_json:
        if summary.caveat:
            click.echo(f"Note: {summary.caveat}", err=True)
        show_warnings(header.model)
        source = {"format": header.model.source_format, "warnings": header.model.warnings}
        click.echo(
            json.dumps(summary.report(header.model) | {k: v for k, v in source.items() if v})
        )
        return
    model, stats = header.model, summary.stats
    read_as = f" ({model.source_format})" if model.source_format else ""
    click.echo(f"{model.name}{read_as}, by {header.method.title}{_flags(header)}")
    for warning in model.warnings:
        click.echo(f"Warning: {warning}")
    click.echo(f"{summary.status}: {_STATUSES[summary.status]}")
    if summary.caveat:
        click.echo(summary.caveat)
    if model.objective and summary.objective is not None:
        click.echo(f"{model.objective.name} = {summary.objective}")
    if stats.solutions > 1 and not model.objective:
        click.echo("The last solution (`cpviz export --view solutions -o FILE.csv` lists all):")
    variables = {x.name: x for x in model.variables}
    for name, value in (summary.solution or {}).items():
        click.echo(f"  {name} = {variables[name].label(value) if name in variables else value}")
    counted = ("node", "failure", "solution", "check", "propagation", "event")
    counts = [count(getattr(stats, f"{noun}s"), noun) for noun in counted]
    ending = "search complete" if summary.complete else "search not complete"
    click.echo(f"{', '.join(counts)}; depth {stats.depth}; {stats.seconds:.2f} s; {ending}")


def _flags(header: Header) -> str:
    """The options in force that the method would not have chosen by itself."""
    method = METHODS.get(header.options.get("search", ""))
    usual = asdict(Options()) | (defaults(method) if method else {})
    flags = [
        OPTIONS[name].spelt(value)
        for name, value in header.options.items()
        if name in OPTIONS and name != "search" and value != usual[name]
    ]
    return f", with {' '.join(flags)}" if flags else ""
