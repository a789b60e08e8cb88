"""`cpviz compare`."""

import json
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

import click

from cpviz.cli.outputs import check_output
from cpviz.cli.progress import recorded, write_with_progress
from cpviz.cli.run_options import takes_request
from cpviz.cli.tables import aligned
from cpviz.engine.settings import checked
from cpviz.errors import InputError
from cpviz.export import formats
from cpviz.export.request import ExportRequest
from cpviz.figures.compare.views import COMPARE_VIEWS
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.serial import Json
from cpviz.replay.compare.comparison import COUNTS, RunComparison, result_text
from cpviz.replay.state.replay import Replay
from cpviz.runs.local import LocalRun
from cpviz.runs.sources import Request

_DIVERGENCES_PRINTED, _DIVERGENCES_IN_JSON = 5, 100


@click.command()
@takes_request(several=True)
@click.option("--methods", metavar="A,B,...", help="Run each SOURCE under each of these.")
@click.option(
    "--seeds", type=click.IntRange(2), help="Also run so many seeds, with and without restarts."
)
@click.option("--view", type=click.Choice(list(COMPARE_VIEWS)), help="The figure for -o.")
@click.option(
    "--step", type=click.IntRange(0), help="The step of --view lockstep.  [default: the last]"
)
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Also write a figure.")
@click.option("--json", "as_json", is_flag=True, help="Print the comparison as JSON.")
def compare(
    requests: list[Request],
    methods: str | None,
    seeds: int | None,
    view: str | None,
    step: int | None,
    output: Path | None,
    as_json: bool,
) -> None:
    """Compare runs: saved traces, or models under several methods or seeds."""
    requests = _under_methods(requests, methods) if methods else requests
    if seeds and (len(requests) > 1 or requests[0].is_trace):
        raise InputError("--seeds takes one model, under one method.")
    if len(requests) < 2 and not seeds:
        raise InputError("Give two runs or more: several SOURCEs, or --methods, or --seeds.")
    is_a_figure = output is not None and formats.default_format(output).family is formats.FIGURE
    if (view or output) and not is_a_figure:
        raise InputError("A comparison is written as a figure, such as -o compare.svg.")
    if step is not None and view != "lockstep":
        raise InputError("--step picks a step of --view lockstep.")
    if output:
        check_output(output, requests)
    with ExitStack() as stack:
        comparison = RunComparison([stack.enter_context(recorded(request)) for request in requests])
        comparison.joint_step = step
        if seeds:
            comparison.samples = LocalRun(requests[0]).runtime_distribution(seeds)
        if output:
            _write(comparison, view or ("survival" if seeds else "table"), output)
        report = _report(comparison)
        click.echo(json.dumps(report) if as_json else _text(comparison, report))


def _under_methods(requests: list[Request], methods: str) -> list[Request]:
    if "search" in requests[0].options:
        raise InputError("--methods takes the place of --search. Give one of the two.")
    choices = [checked({"search": name.strip()}) for name in methods.split(",")]
    return [replace(r, options=r.options | choice) for r in requests for choice in choices]


def _write(comparison: RunComparison, view: str, output: Path) -> None:
    if not COMPARE_VIEWS[view].applies(comparison):
        raise InputError(f"This comparison has no {view} view.")
    draw = partial(COMPARE_VIEWS[view].draw, comparison, ViewOptions())
    export_request = ExportRequest(Replay(comparison.traces[0]), draw=draw)
    write_with_progress(formats.export(export_request, formats.default_format(output), output))


def _report(comparison: RunComparison) -> Json:
    models = (trace.header.model for trace in comparison.traces)
    runs = zip(comparison.names, comparison.summaries, models, strict=True)
    report: Json = {"runs": [{"name": name} | run.report(model) for name, run, model in runs]}
    if len(comparison.traces) == 2 and not comparison.merge_problem():
        difference = comparison.difference
        report["partings"] = [
            {
                "path": difference.path(p.node),
                "only_first": p.only_first,
                "only_second": p.only_second,
            }
            for p in difference.largest_divergences(_DIVERGENCES_IN_JSON)
        ]
    if comparison.samples:
        report["seeds"] = {
            name: {"failures": [s.failures for s in own], "finished": [s.has_finished for s in own]}
            for name, own in comparison.sample_groups.items()
        }
    return report


def _text(comparison: RunComparison, report: Json) -> str:
    rows = [["run", "result", *COUNTS]]
    for name, summary in zip(comparison.names, comparison.summaries, strict=True):
        counts = [f"{getattr(summary.stats, count):,}" for count in COUNTS[:-1]]
        rows.append([name, result_text(summary), *counts, f"{summary.stats.seconds:.3f}"])
    lines = aligned(rows, 2)
    for divergence in report.get("partings", [])[:_DIVERGENCES_PRINTED]:
        first, second = comparison.names
        in_first, in_second = divergence["only_first"], divergence["only_second"]
        own = f"{in_first:,} only in {first}, {in_second:,} only in {second}"
        lines.append(f"They part at {divergence['path']}; nodes: {own}.")
    for name, seeds in report.get("seeds", {}).items():
        failures, cut = seeds["failures"], seeds["finished"].count(False)
        spread = f"median {median(failures):g} failures, most {max(failures):,}"
        lines.append(f"{name}: {spread}; {cut} of {len(failures)} cut off at the limit.")
    return "\n".join(lines)
