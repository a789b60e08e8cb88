"""What the two DIMACS formats share: comment lines, and one line that states the problem."""

import re
from typing import NamedTuple

from cpviz.formats.instances.text.numerals import is_number
from cpviz.formats.instances.text.reading import InstanceFile
from cpviz.formats.instances.text.rows import TextRow, word_rows
from cpviz.formats.instances.text.tokens import NumberReader

MAX_VARIABLES = 200_000


class Content(NamedTuple):
    """A DIMACS file without its comments."""

    # The line `p KIND N M`, if there is one.
    problem: TextRow | None
    rows: list[TextRow]
    warnings: list[str]


def states(problem: str, file: InstanceFile) -> bool:
    """Whether the file has a line `p KIND`, with a kind that matches the pattern `problem`."""
    return bool(re.search(rf'^[ \t"]*p[ \t",;]+({problem})\b', file.text, re.M | re.I))


def content(file: InstanceFile) -> Content:
    rows = word_rows([(n, text) for n, text in file.lines if not _is_comment(text)])
    start = next((i for i, row in enumerate(rows) if row.words[0].lower() == "p"), None)
    problem, titles = None, []
    if start is not None:
        titles, problem, rows = rows[:start], rows[start], rows[start + 1 :]
    for row in titles:
        if all(map(is_number, row.words[1:] if row.words[0] == "e" else row.words)):
            file.refuse(row.line, "the line that begins with 'p' must come before this one")
    # SATLIB ends its files with a % and then a 0, which is no empty clause.
    end = next((i for i, row in enumerate(rows) if row.words[0] == "%"), len(rows))
    after = [row for row in rows[end + 1 :] if row.words != ["0"]]
    warnings = file.skipped(titles)
    if after:
        warnings.append(file.at(after[0].line, "what follows the end mark % is skipped"))
    return Content(problem, rows[:end], warnings)


def _is_comment(text: str) -> bool:
    return text.lstrip(' \t"').startswith(("c", "C"))


def sizes(file: InstanceFile, problem: TextRow, nouns: tuple[str, str]) -> tuple[int, int]:
    tokens = NumberReader(
        file, [TextRow(problem.line, problem.words[2:])], "the line", problem.line
    )
    found = (
        tokens.integer(f"the number of {nouns[0]}", most=MAX_VARIABLES),
        tokens.integer(f"the number of {nouns[1]}"),
    )
    tokens.finish("the two sizes")
    return found
