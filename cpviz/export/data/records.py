"""A run's events, nodes or solutions, for spreadsheets and for programs."""

import csv
import json
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cpviz.errors import InputError
from cpviz.export.request import ExportRequest, Progress, with_progress
from cpviz.model.serial import Json
from cpviz.replay.descriptions import event_as_json, node_as_json
from cpviz.trace.records.events import KINDS, Event, SolutionFound

# About as many as a spreadsheet holds.
MAX_CSV_ROWS = 1_000_000
_AT_A_TIME = 1000
# What a spreadsheet would take for a formula, a number or a date.
_NOT_PLAIN = re.compile(r"\s*[=+\-@]|[\t\r]|\d[\d\s.,/:%eE+-]*$")


class Records(NamedTuple):
    """A list of records that may be too long to hold, so it is made a stretch at a time."""

    columns: list[str]
    # One for each record, such as the position of its event.
    keys: Sequence[int]
    # Makes the records of some consecutive keys.
    make: Callable[[Sequence[int]], Iterable[Json]]


def _events(request: ExportRequest) -> Records:
    names, trace = request.replay.names, request.replay.trace

    def make(positions: Sequence[int]) -> Iterable[Json]:
        for event in trace.events.within(positions[0], positions[-1] + 1, Event):
            record = event_as_json(names, event)
            if event.position in trace.bookmarks:
                record["bookmark"] = trace.bookmarks[event.position]
            yield record

    kinds = (KINDS[code] for code in sorted(KINDS))
    fields = dict.fromkeys(field for kind in kinds for field in kind.fields)
    return Records(["event", "kind", *fields, "bookmark"], request.events, make)


def _nodes(request: ExportRequest) -> Records:
    nodes, names, events = request.replay.trace.nodes, request.replay.names, request.events
    return Records(
        ["node", "parent", "depth", "label", "status", "first_event", "last_event"],
        range(nodes.begun_by(events[0] - 1), nodes.begun_by(events[-1])),
        lambda numbers: (node_as_json(names, node) for node in numbers),
    )


def _solutions(request: ExportRequest) -> Records:
    replay, events = request.replay, request.events
    landmarks, model = replay.trace.landmarks, replay.model

    def solution(row: int) -> Json:
        found = landmarks.read(SolutionFound, row)
        state = replay.at(found.position)
        values = {x: state.domains[x.index].min for x in model.own_variables}
        return {
            "solution": found.number,
            "event": found.position,
            "objective": found.objective if model.objective else None,
            "values": {x.name: x.labels.get(value, value) for x, value in values.items()},
        }

    rows = landmarks.solutions(events[-1])
    in_range = np.compress(landmarks.event[rows] >= events[0], rows).tolist()
    columns = ["solution", "event", "objective"] if model.objective else ["solution", "event"]
    return Records(columns, in_range, lambda some: map(solution, some))


DATA: dict[str, Callable[[ExportRequest], Records]] = {
    "events": _events,
    "nodes": _nodes,
    "solutions": _solutions,
}


def write_json_lines(request: ExportRequest, path: Path) -> Progress:
    with path.open("w", encoding="utf-8", newline="\n") as file:
        yield from _write_each(
            DATA[request.data](request), lambda item: file.write(json.dumps(item) + "\n")
        )


def write_csv(request: ExportRequest, path: Path) -> Progress:
    records = DATA[request.data](request)
    if len(records.keys) > MAX_CSV_ROWS:
        raise InputError(
            f"These are {len(records.keys):,} {request.data}, and a CSV export holds "
            f"{MAX_CSV_ROWS:,}. Take a shorter range (--from, --to), or JSON Lines."
        )
    head = list(records.columns)
    if request.data == "solutions":
        head += [x.name for x in request.replay.model.own_variables]
    # Without the byte-order mark, Excel would not read it as UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)

        def write(item: Json) -> None:
            cells = [*map(item.get, records.columns), *item.get("values", {}).values()]
            writer.writerow(map(_cell, cells))

        writer.writerow(map(_cell, head))
        yield from _write_each(records, write)


def _write_each(records: Records, write: Callable[[Json], object]) -> Progress:
    def write_from(start: int) -> None:
        for item in records.make(records.keys[start : start + _AT_A_TIME]):
            write(item)

    return with_progress(range(0, len(records.keys), _AT_A_TIME), write_from)


def _cell(content: object) -> object:
    if isinstance(content, list | dict):
        return json.dumps(content, ensure_ascii=False)
    return f"'{content}" if isinstance(content, str) and _NOT_PLAIN.match(content) else content
