"""The OR-Library format for job shops."""

from itertools import islice
from pathlib import Path

from cpviz.formats.instances.jobshop import Operation, jobshop_model
from cpviz.formats.instances.tokens import Tokens, is_integer, rows
from cpviz.model.model import Model


def likeness(path: Path, text: str) -> int:
    """Two counts, then a line with a pair of numbers for each machine."""
    head = [row.words for row in islice(rows(text), 2)]
    if not (head and len(head[0]) == 2 and all(map(is_integer, head[0]))):
        return 0
    jobs, machines = map(int, head[0])
    has_pairs = len(head) == 2 and len(head[1]) == 2 * machines
    adds_up = sum(len(row.words) for row in rows(text)) == 2 + 2 * jobs * machines
    return 1 + 3 * has_pairs + 2 * adds_up


def read(path: Path, text: str) -> Model:
    tokens = Tokens(path, rows(text))
    count = tokens.integer("the number of jobs", least=1)
    machines = tokens.integer("the number of machines", least=1)
    jobs = [
        [
            Operation(
                tokens.integer(f"a machine of job {job}", most=machines - 1),
                tokens.integer(f"a duration of job {job}"),
            )
            for _ in range(machines)
        ]
        for job in range(count)
    ]
    tokens.finish(f"the {count} jobs that the first line announces")
    return jobshop_model(path.stem, jobs)
