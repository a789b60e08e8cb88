"""What the two DIMACS formats share: comment lines, and one line that states the problem."""

import re
from collections.abc import Iterator
from pathlib import Path

from cpviz.formats.instances.tokens import Row, Tokens

MAX_VARIABLES = 200_000


def states(problem: str, text: str) -> bool:
    return bool(re.search(rf"^[ \t]*p[ \t]+({problem})\b", text, re.M | re.I))


def lines(text: str) -> Iterator[Row]:
    for line, content in enumerate(text.split("\n"), 1):
        words = content.split()
        # SATLIB ends its files with a % and then a 0, which is no empty clause.
        if words[:1] == ["%"]:
            return
        if words and words[0][0] not in "cC#":
            yield Row(line, words)


def sizes(path: Path, first: Row, nouns: tuple[str, str]) -> tuple[int, int]:
    """From the line `p KIND N M`."""
    tokens = Tokens(path, [Row(first.line, first.words[:1] + first.words[2:])], "the line")
    tokens.word("p")
    found = (
        tokens.integer(f"the number of {nouns[0]}", most=MAX_VARIABLES),
        tokens.integer(f"the number of {nouns[1]}"),
    )
    tokens.finish("the two sizes")
    return found
