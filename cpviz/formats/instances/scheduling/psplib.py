"""PSPLIB's `.sm` format for single-mode projects."""

from collections.abc import Iterator
from functools import partial
from itertools import dropwhile, takewhile

from cpviz.errors import InputError
from cpviz.formats.instances.scheduling.project import Activity, project_model
from cpviz.formats.instances.text.numerals import is_number
from cpviz.formats.instances.text.reading import InstanceFile, Interpretation
from cpviz.formats.instances.text.rows import TextRow, word_rows
from cpviz.formats.instances.text.tokens import NumberReader

_PRECEDENCES, _REQUESTS, _CAPACITIES = "PRECEDENCE", "REQUESTS/DURATIONS", "RESOURCEAVAIL"


def has_signature(file: InstanceFile) -> bool:
    return any(
        sign in file.text for sign in ("PRECEDENCE RELATIONS", _REQUESTS, "supersource/sink")
    )


def read(file: InstanceFile) -> Interpretation:
    lines = word_rows(file.lines)
    count = _stated(file, lines, "jobs").integer("the number of jobs", least=1)
    resources = range(1, _stated(file, lines, "-renewable").integer("the resource count") + 1)
    successors = list(_successors(_section(file, lines, _PRECEDENCES), count))
    for label, kind in (("-nonrenewable", "non-renewable"), ("-doubly", "doubly constrained")):
        if (tokens := _stated(file, lines, label)).integer(f"the number of {kind} resources"):
            tokens.refuse(f"this project has {kind} resources, and cpviz reads only renewable ones")

    tokens = _section(file, lines, _REQUESTS)
    activities = []
    for job in range(1, count + 1):
        tokens.integer("the next job's number", job, job)
        tokens.integer(f"the mode of job {job}", 1, 1)
        duration = tokens.integer(f"the duration of job {job}")
        demands = [tokens.integer(f"the demand of job {job} for R {r}") for r in resources]
        activities.append(Activity(duration, demands, successors[job - 1]))
    tokens.finish(f"the {count} jobs that the header announces")

    tokens = _section(file, lines, _CAPACITIES)
    capacities = [tokens.integer(f"the capacity of R {r}") for r in resources]
    tokens.finish("the capacities")
    return Interpretation(
        partial(project_model, file.name, activities, capacities), _unused(file, lines)
    )


def _successors(tokens: NumberReader, count: int) -> Iterator[list[int]]:
    for job in range(1, count + 1):
        tokens.integer("the next job's number", job, job)
        if (modes := tokens.integer(f"the number of modes of job {job}", least=1)) > 1:
            tokens.refuse(f"job {job} has {modes} modes, and cpviz reads no multi-mode projects")
        followers = range(tokens.integer(f"the number of successors of job {job}", most=count))
        yield [tokens.integer(f"a successor of job {job}", 1, count) - 1 for _ in followers]
    tokens.finish(f"the {count} jobs that the header announces")


def _stated(file: InstanceFile, lines: list[TextRow], label: str) -> NumberReader:
    """What follows the colon on the header line that begins with `label`."""
    for row in lines:
        if "".join(row.words).startswith(label):
            words = " ".join(row.words).partition(":")[2].split()
            return NumberReader(file, [TextRow(row.line, words)], "the line", row.line)
    raise InputError(f"{file.path}: the header has no line for {label.strip('-')!r}.")


def _section(file: InstanceFile, lines: list[TextRow], title: str) -> NumberReader:
    """The numbers between the column headings under `title` and the next line of stars."""
    rest = dropwhile(lambda row: not "".join(row.words).startswith(title), lines)
    if (heading := next(rest, None)) is None:
        raise InputError(
            f"{file.path}, line {lines[-1].line}: the file ends with no {title} section."
        )
    inside = list(takewhile(lambda row: not row.words[0].startswith("*"), rest))
    if lines[-1] in (heading, *inside[-1:]):
        raise InputError(
            f"{file.path}, line {lines[-1].line}: the file ends inside its {title} section."
        )
    numbers = list(dropwhile(lambda row: not is_number(row.words[0]), inside))
    return NumberReader(file, numbers, "the section", heading.line)


def _unused(file: InstanceFile, lines: list[TextRow]) -> list[str]:
    """A second project, for one, would come after the stars that close the capacities."""
    rest = dropwhile(lambda row: not "".join(row.words).startswith(_CAPACITIES), lines)
    after = dropwhile(lambda row: not row.words[0].startswith("*"), rest)
    return file.skipped([row for row in after if not row.words[0].startswith("*")])
