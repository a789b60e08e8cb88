"""Taillard's format for job shops: two counts, a block of durations, and a block of machines."""

import re
from functools import partial
from itertools import dropwhile

from cpviz.formats.instances.scheduling.jobshop import (
    Operation,
    counts,
    jobshop_model,
    visits_each_once,
)
from cpviz.formats.instances.text.numerals import is_number, whole
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.text.rows import TextRow
from cpviz.formats.instances.text.table import NumberTable, table_of
from cpviz.formats.instances.text.tokens import Matrix, NumberReader

_HEADING = re.compile(
    r'^[ \t",;]*(?:(?P<times>(?:processing )?times|durations)|machines)[ \t",;:]*$', re.I | re.M
)


def has_signature(file: InstanceFile) -> bool:
    """Whether it has a heading for the times and one for the machines."""
    headings = {"times" if match["times"] else "machines" for match in _HEADING.finditer(file.text)}
    return headings == {"times", "machines"}


def likeness(file: InstanceFile) -> int:
    if len(file.head) < 2 or file.head[0] < 1:
        return 0
    (jobs, machines), rows = file.head[:2], file.table.rows
    if len(rows) < 2 or len(rows[1].words) != machines:
        return 0
    routes = sum(visits_each_once(_numbers(row)) for row in rows[-jobs:][:50])
    has_its_length = abs(len(rows) - 1 - 2 * jobs) <= jobs // 2
    return 6 if machines > 1 and has_its_length and routes >= min(jobs, 50) / 2 else 1


def read(file: InstanceFile) -> Interpretation:
    return _with_headings(file) if has_signature(file) else _plain(file)


def _with_headings(file: InstanceFile) -> Interpretation:
    """The seeds and bounds that follow the counts are part of this form, and are not used."""
    head: list[TextRow] = []
    blocks: dict[str, list[TextRow]] = {}
    current = head
    for row in file.rows:
        if match := _HEADING.fullmatch(" ".join(row.words)):
            if (name := "Times" if match["times"] else "Machines") in blocks:
                file.refuse(row.line, "a second instance begins, and a file must hold only one")
            current = blocks[name] = []
        else:
            current.append(row)
    times, routes = (
        table_of(blocks.get(name, []), file.separator == " ") for name in ("Times", "Machines")
    )
    if header := list(dropwhile(lambda row: not is_number(row.words[0]), head)):
        words = " ".join(header[0].words).split()
        tokens = NumberReader(file, [TextRow(header[0].line, words)], "the line")
        count = tokens.integer("the number of jobs", least=1)
        machines = tokens.integer("the number of machines", least=1)
    elif times.rows:
        count, machines = len(times.rows), len(times.rows[0].words)
    else:
        file.refuse(1, "there are no durations")

    tokens = NumberReader(file, times.rows, "the Times block", header[0].line if header else 1)
    durations = _durations(tokens, count, machines)
    tokens.finish(f"the durations of {count} jobs")
    tokens = NumberReader(file, routes.rows, "the Machines block", tokens.line)
    orders = _routes(tokens, count, machines, _first_machine(routes.rows))
    tokens.finish(f"the machines of {count} jobs")
    titles = [row for row in head if row not in header[:1] and not row.words[0].startswith("Nb")]
    rest = NumberTable(times.rows + routes.rows, sorted(titles + times.text + routes.text))
    return _reading(file, durations, orders, file.unused(rest))


def _plain(file: InstanceFile) -> Interpretation:
    table = file.table
    tokens, warnings = NumberReader(file, table.rows), file.unused(table)
    has_counts = not (table.width > 1 and len(table.rows) % 2 == 0 and _ends_in_routes(table))
    if has_counts:
        count, machines = counts(file, table, tokens, warnings)
    else:
        count, machines = len(table.rows) // 2, table.width
    durations = _durations(tokens, count, machines)
    orders = _routes(tokens, count, machines, _first_machine(table.rows[-count:]))
    tokens.finish(f"the machines of {count} jobs")

    reading = _reading(file, durations, orders, warnings)
    reading.oddities = [not tokens.is_tidy, any(0 in row for row in durations)].count(True)
    if not all(map(visits_each_once, orders)):
        reading.doubt = "it has no headings, and a job would not visit each machine once"
    elif not has_counts and count == 1:
        reading.doubt = "it has neither headings nor counts"
    return reading


def _numbers(row: TextRow) -> list[int]:
    return [-1 if (number := whole(word)) is None else number for word in row.words]


def _ends_in_routes(table: NumberTable) -> bool:
    return all(visits_each_once(_numbers(row)) for row in table.rows[len(table.rows) // 2 :])


def _first_machine(routes: list[TextRow]) -> int:
    """1 by the format, but 0 in a file where every job visits a machine 0."""
    return 0 if routes and all(0 in _numbers(row) for row in routes) else 1


def _durations(tokens: NumberReader, count: int, machines: int) -> Matrix:
    return [tokens.row(machines, f"a duration of job {job + 1}") for job in range(count)]


def _routes(tokens: NumberReader, count: int, machines: int, first: int) -> Matrix:
    """With machines counted from 0."""
    rows = (
        tokens.row(machines, f"a machine of job {job + 1}", first, first + machines - 1)
        for job in range(count)
    )
    return [[machine - first for machine in row] for row in rows]


def _reading(
    file: InstanceFile, durations: Matrix, routes: Matrix, warnings: list[str]
) -> Interpretation:
    jobs = [list(map(Operation, *job)) for job in zip(routes, durations, strict=True)]
    return Interpretation(partial(jobshop_model, file.name, jobs), warnings)
