"""The OR-Library format for job shops: two counts, then each job's machines and durations."""

from functools import partial

from cpviz.formats.instances.scheduling.jobshop import (
    Operation,
    counts,
    jobshop_model,
    visits_each_once,
)
from cpviz.formats.instances.text.numerals import counts_up, whole
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.text.table import NumberTable
from cpviz.formats.instances.text.tokens import NumberReader


def likeness(file: InstanceFile) -> int:
    """Two counts, then a line with a pair of numbers for each machine."""
    rows = file.table.rows
    if len(file.head) != 2:
        routes = [row.words[::2] for row in rows[:20] if len(row.words) > 3]
        return 3 if sum(map(_is_route, routes)) > len(rows[:20]) / 2 else 0
    jobs, machines = file.head
    has_pairs = len(rows) > 1 and len(rows[1].words) == 2 * machines
    adds_up = file.table.size == 2 + 2 * jobs * machines
    if adds_up and not has_pairs and machines > 1:
        # Rows that are wrapped still show their routes.
        visits = [word for row in rows[1:] for word in row.words][::2]
        has_pairs = all(
            _is_route(visits[i : i + machines]) for i in range(0, len(visits), machines)
        )
    return 1 + (3 if has_pairs else 0) + (2 if adds_up else 0)


def read(file: InstanceFile) -> Interpretation:
    table = file.table
    has_counts = not _lacks_counts(table)
    if not has_counts and table.rows[0].words[0] == "0" and counts_up(table.rows[0].words):
        table = table.without_first_row()
    tokens, warnings = NumberReader(file, table.rows), file.unused(table)
    if has_counts:
        count, machines = counts(file, table, tokens, warnings)
    else:
        count, machines = len(table.rows), (len(table.rows[0].words) + 1) // 2
        for row in table.rows:
            if len(row.words) != 2 * machines:
                need = f"{machines} machines with their durations need {2 * machines} numbers"
                file.refuse(row.line, f"{need}, and this job has {len(row.words)}")
    first = _first_machine(table, count, machines)
    jobs = [_job(tokens, job, range(first, first + machines)) for job in range(count)]
    tokens.finish(f"the {count} jobs that the first line announces")

    is_classic = all(visits_each_once([step.machine for step in job]) for job in jobs)
    has_idle_steps = any(step.duration == 0 for job in jobs for step in job)
    reading = Interpretation(partial(jobshop_model, file.name, jobs), warnings)
    reading.oddities = [not tokens.is_tidy, not is_classic, has_idle_steps].count(True)
    if not has_counts and not (is_classic and count > 1):
        reading.doubt = "it has no counts, and its rows do not look like routes of jobs"
    return reading


def _lacks_counts(table: NumberTable) -> bool:
    """Whether the first row is already a job. A line of counts is shorter than a job's, and its two
    numbers tell how many follow.
    """
    lengths = [len(row.words) for row in table.rows]
    if len(lengths) < 2 or lengths[0] < 4:
        return False
    count, machines = (whole(word) or 0 for word in table.rows[0].words[:2])
    adds_up = table.size - 2 * count * machines in (2, lengths[0])
    return not adds_up or (table.width > 0 and _is_route(table.rows[0].words[::2]))


def _is_route(words: list[str]) -> bool:
    return visits_each_once([-1 if (n := whole(word)) is None else n for word in words])


def _first_machine(table: NumberTable, count: int, machines: int) -> int:
    """0 by the format, but 1 in a file that names each of 1 to `machines` and no other."""
    words = [word for row in table.rows for word in row.words]
    named = {whole(word) for word in words[-2 * count * machines :: 2]}
    return 1 if len(named) == machines and named == set(range(1, machines + 1)) else 0


def _job(tokens: NumberReader, job: int, machines: range) -> list[Operation]:
    tokens.new_row()
    return [
        Operation(
            tokens.integer(f"a machine of job {job}", machines[0], machines[-1]),
            tokens.integer(f"a duration of job {job}"),
        )
        for _ in machines
    ]
