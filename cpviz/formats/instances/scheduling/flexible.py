"""The format of flexible job shops: two counts, then each job's operations and their machines."""

from functools import partial

from cpviz.formats.instances.scheduling.flexible_shop import Durations, flexible_shop_model
from cpviz.formats.instances.text.numerals import is_number, whole
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.text.rows import TextRow
from cpviz.formats.instances.text.tokens import NumberReader

ENDINGS = (".fjs", ".fjsp")
_SAMPLED_ROWS = 20
# The numbers of a job with one operation, on one machine.
_SHORTEST_JOB = 4


def likeness(file: InstanceFile) -> int:
    """Two or three numbers, then lines whose own counts tell how long they are."""
    rows = file.table.rows
    jobs = rows[1 : 1 + _SAMPLED_ROWS]
    has_counts = bool(rows) and len(rows[0].words) in (2, 3)
    sound = sum(map(_is_a_job, jobs)) if has_counts else 0
    if file.ending in ENDINGS:
        return 7 if sound else 6
    if not sound:
        return 0
    return 7 if sound == len(jobs) else 5 if 2 * sound >= len(jobs) else 2


def read(file: InstanceFile) -> Interpretation:
    rows = file.table.rows
    tokens = NumberReader(file, rows)
    count = tokens.integer("the number of jobs", least=1)
    machines = tokens.integer("the number of machines", least=1)
    if _has_a_mean(rows[0]):
        tokens.real("the mean number of machines for an operation")
    reader = _JobReader(machines)
    if len(rows) > 1 and len(rows[0].words) <= 3 and _has_a_line_each(rows[1:], count):
        # Then a slip is found on its own line, and not where the counts at last fail to add up.
        jobs = [reader.line(file, row, job) for job, row in enumerate(rows[1 : 1 + count])]
        rest = NumberReader(file, rows[1 + count :], line=rows[-1].line)
        jobs += [reader.job(rest, job) for job in range(len(jobs), count)]
    else:
        jobs, rest = [reader.job(tokens, job) for job in range(count)], tokens
    rest.finish(f"the {count} jobs that the first line announces")

    reading = Interpretation(partial(flexible_shop_model, file.name, jobs), file.unused(file.table))
    if file.ending not in ENDINGS:
        has_idle_steps = any(0 in operation.values() for job in jobs for operation in job)
        is_cut_short = any(len(row.words) < _SHORTEST_JOB for row in rows[1:2])
        reading.oddities = [not rest.is_tidy, is_cut_short, has_idle_steps].count(True)
    return reading


def _has_a_mean(first: TextRow) -> bool:
    """A third number. If a job follows on that line, only a fraction can be told from it."""
    words = first.words
    return len(words) == 3 or (len(words) > 3 and is_number(words[2]) and whole(words[2]) is None)


def _has_a_line_each(rows: list[TextRow], jobs: int) -> bool:
    whole_jobs = sum(map(_is_a_job, rows))
    return whole_jobs == len(rows) or (len(rows) == jobs and (whole_jobs > 0 or jobs <= 2))


def _is_a_job(row: TextRow) -> bool:
    words, place = row.words, 1
    operations = whole(words[0]) if words else None
    for _ in range(operations or 0):
        if place >= len(words) or (options := whole(words[place]) or 0) < 1:
            return False
        place += 1 + 2 * options
    return place == len(words) > 1


class _JobReader:
    """Machines keep the file's numbers. Those run from 0 or from 1, but not both."""

    def __init__(self, machines: int) -> None:
        self._machines = machines
        # The line on which each machine is first named.
        self._first_lines: dict[int, int] = {}

    def line(self, file: InstanceFile, row: TextRow, job: int) -> list[Durations]:
        tokens = NumberReader(file, [row], "the line", row.line)
        operations = self.job(tokens, job)
        tokens.finish(f"the operations of job {job}")
        return operations

    def job(self, tokens: NumberReader, job: int) -> list[Durations]:
        tokens.new_row()
        count = tokens.integer(f"the number of operations of job {job}", least=1)
        return [self._operation(tokens, f"operation {k} of job {job}") for k in range(count)]

    def _operation(self, tokens: NumberReader, name: str) -> Durations:
        durations: Durations = {}
        for _ in range(tokens.integer(f"the number of machines for {name}", 1, self._machines)):
            machine = self._machine(tokens, name)
            if machine in durations:
                tokens.refuse(f"machine {machine} is listed twice for {name}")
            durations[machine] = tokens.integer(f"the duration of {name} on machine {machine}")
        return durations

    def _machine(self, tokens: NumberReader, name: str) -> int:
        last, lines = self._machines, self._first_lines
        machine = tokens.integer(f"a machine for {name}", most=last)
        lines.setdefault(machine, tokens.line)
        if 0 in lines and last in lines:
            other = last - machine
            tokens.refuse(
                f"{name} has a machine {machine}, but line {lines[other]} has a machine {other}. "
                f"The machines must be numbered from 0 to {last - 1}, or from 1 to {last}"
            )
        return machine
