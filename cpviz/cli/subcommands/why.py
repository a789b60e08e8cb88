"""`cpviz why`."""

import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from cpviz.cli.outputs import check_output
from cpviz.cli.progress import recorded, show_warnings, working
from cpviz.cli.run_options import takes_request
from cpviz.cli.tables import aligned, packed
from cpviz.diagnose.assignments.reading import read_assignment
from cpviz.diagnose.conflicts.report import Conflict, by_line, core_verdict
from cpviz.diagnose.effort import COLUMNS
from cpviz.diagnose.questions import Inquiry
from cpviz.errors import InputError
from cpviz.export import formats
from cpviz.export.request import ExportRequest
from cpviz.figures.debug.chain import draw_chain
from cpviz.files import read_text
from cpviz.model.serial import Json
from cpviz.replay.compare.difference import differences, differences_as_json
from cpviz.replay.navigation.breakpoints import Breakpoint, scan
from cpviz.replay.navigation.steps import UNITS
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import Replay
from cpviz.runs.sources import Request

_JSON = click.option("--json", "as_json", is_flag=True, help="Print the answer as JSON.")
_MOST_PRINTED = 20

# As JSON, and as lines of text.
Answer = tuple[Json, list[str]]


@click.command()
@takes_request()
@click.option("--at", type=int, metavar="EVENT", help="The moment that is asked about.")
@click.option("--node", type=int, metavar="NODE", help="The same, as the end of a node.")
@click.option("--value", metavar="X=V", help="Why is this value gone?")
@click.option("--core", is_flag=True, help="Which constraints conflict?")
@click.option("--solution", metavar="TEXT|@FILE", help="Why not this assignment?")
@click.option("--effort", is_flag=True, help="Where did the work go, in the run or under --node?")
@click.option("--difference", type=int, nargs=2, metavar="A B", help="How do two nodes differ?")
@click.option("--find", metavar="BREAKPOINT", help="At which events does this stop?")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Also draw the chain.")
@_JSON
def why(
    request: Request,
    at: int | None,
    node: int | None,
    output: Path | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Ask about a run. With no flag: why there is no solution, or else why the first node fails."""
    asked = {name: given for name, given in flags.items() if given not in (None, False)}
    if len(asked) > 1 or (at is not None and node is not None):
        raise InputError("Ask one question at a time, and give either --at or --node.")
    question = next(iter(asked), "")
    for flag, given, others in (
        ("--at", at, ()),
        ("--node", node, ("effort",)),
        ("-o", output, ()),
    ):
        if given is not None and question not in ("", "value", *others):
            raise InputError(f"{flag} cannot be used with --{question}.")
    if output and formats.default_format(output).family is not formats.FIGURE:
        raise InputError("A chain is written as a figure, such as -o why.svg.")
    if output:
        check_output(output, [request])
    # The run is not needed for a core, and may be what takes too long.
    first_node = {} if request.is_trace or question != "core" else {"node_limit": 1}
    with (
        recorded(replace(request, options=request.options | first_node), warns=False) as trace,
        working("Working it out"),
    ):
        replay, inquiry = Replay(trace), Inquiry(trace.path, request)
        is_plain = not question and at is None and node is None and not output
        if question == "core" or (is_plain and trace.summary.status == "unsat"):
            data, lines = _core(inquiry.core(request.options.get("time_limit")), request)
        elif question in ("", "value"):
            data, lines = _chain(
                replay, inquiry, _event(replay, at, node, question), flags["value"], output
            )
        elif question == "effort":
            data, lines = _effort(inquiry.effort(node).to_json(replay.model))
        else:
            data, lines = _ABOUT[question](replay, inquiry, asked[question])
        if "core" not in data:
            show_warnings(replay.model)
    click.echo(json.dumps(data) if as_json else "\n".join(lines))


def _event(replay: Replay, at: int | None, node: int | None, question: str) -> int:
    last = len(replay.trace.events) - 1
    if node is not None:
        return replay.at_node(node).position
    if at is not None and not 0 <= at <= last:
        raise InputError(f"There is no event {at}: this run has events 0 to {last}.")
    if at is not None or question == "value":
        return last if at is None else at
    if (failure := UNITS["failure"].step(replay.trace, -1, True)) is None:
        raise InputError("No node of this run fails. `cpviz why --help` lists other questions.")
    return failure


def _chain(
    replay: Replay, inquiry: Inquiry, event: int, value: str | None, output: Path | None
) -> Answer:
    wanted = list(read_assignment(value, replay.model).items()) if value else []
    if len(wanted) > 1:
        raise InputError("--value takes one variable and one value.")
    chain = inquiry.why(event, *wanted[0]) if wanted else inquiry.why(event)
    if output:
        export_request = ExportRequest(replay, draw=lambda: draw_chain(chain, event))
        for _ in formats.export(export_request, formats.default_format(output), output):
            pass
    data = chain.to_json()
    rows = [[f"  event {link['event']}", link["text"]] for link in data["links"]]
    return data, [data["question"], *aligned(rows, 2), data["answer"]]


def _core(conflict: Conflict, request: Request) -> Answer:
    lines = [core_verdict(conflict.core)]
    for _, source, members in by_line(conflict.core, request.locate().name):
        lines.append(f"  {source}")
        own = [member.words for member in members if member.words]
        lines += (f"      {row}" for row in packed(own, 90))
    data = {name: part for name, part in conflict._asdict().items() if part or name == "core"}
    return data, [*lines, *conflict.notes()]


def _effort(data: Json) -> Answer:
    lines = []
    for title, entries in data.items():
        busiest = sorted(entries, key=lambda entry: -entry["calls"])[:_MOST_PRINTED]
        rows = [[entry["name"], *(f"{entry[column]:,}" for column in COLUMNS)] for entry in busiest]
        lines += [*aligned([[title, *COLUMNS], *rows], 1), *_rest(len(entries)), ""]
    return data, lines[:-1]


def _solution(replay: Replay, inquiry: Inquiry, text: str) -> Answer:
    verdict = inquiry.why_not(read_text(Path(text[1:])) if text.startswith("@") else text)
    where = "" if verdict.event is None else f" (event {verdict.event})"
    broken = [f"  {sentence}" for sentence in verdict.sentences()]
    return verdict._asdict(), [verdict.answer + where, *broken]


def _difference(replay: Replay, inquiry: Inquiry, nodes: tuple[int, int]) -> Answer:
    states = [replay.at_node(node) for node in nodes]
    rows = [
        [x.name, *(part.text(x.labels, 12) if part else "-" for part in parts)]
        for x, *parts in differences(*states)
    ]
    head = ["", f"only node {nodes[0]}", "both", f"only node {nodes[1]}"]
    lines = aligned([head, *rows], 4) if rows else ["The domains are the same."]
    return differences_as_json(*states), lines


def _find(replay: Replay, inquiry: Inquiry, text: str) -> Answer:
    chunks = scan(replay, [Breakpoint(text, replay.trace.header)], -1)
    events = [hit.event for hits in chunks for hit in hits]
    rows = [[f"event {event}", caption(replay.at(event))] for event in events[:_MOST_PRINTED]]
    return {"events": events}, [*aligned(rows, 2), *_rest(len(events))] or ["It never stops."]


def _rest(total: int) -> list[str]:
    more = total - _MOST_PRINTED
    return [f"and {more:,} more, which --json lists"] if more > 0 else []


_ABOUT: dict[str, Callable[[Replay, Inquiry, Any], Answer]] = {
    "solution": _solution,
    "difference": _difference,
    "find": _find,
}
