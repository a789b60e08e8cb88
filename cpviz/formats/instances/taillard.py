"""Taillard's format for job shops. The bounds in its header are not used."""

import re
from itertools import dropwhile
from pathlib import Path

from cpviz.formats.instances.jobshop import Operation, jobshop_model
from cpviz.formats.instances.tokens import Row, Tokens, is_integer, rows
from cpviz.model.model import Model

_HEADINGS = re.compile(r"^\s*(times|machines)\s*$", re.IGNORECASE | re.MULTILINE)


def likeness(path: Path, text: str) -> int:
    return 7 * len({heading.lower() for heading in _HEADINGS.findall(text)})


def read(path: Path, text: str) -> Model:
    lines = dropwhile(lambda row: not is_integer(row.words[0]), rows(text))
    header = next(lines, Row(1, []))
    tokens = Tokens(path, iter([header]), "the line")
    jobs = range(tokens.integer("the number of jobs", least=1))
    count = tokens.integer("the number of machines", least=1)
    tokens = Tokens(path, lines)
    tokens.word("Times")
    times = [[tokens.integer(f"a duration of job {j + 1}") for _ in range(count)] for j in jobs]
    tokens.word("Machines")
    machines = [
        [tokens.integer(f"a machine of job {j + 1}", 1, count) - 1 for _ in range(count)]
        for j in jobs
    ]
    tokens.finish("the first instance, and a file must hold only one")
    return jobshop_model(path.stem, [list(map(Operation, machines[j], times[j])) for j in jobs])
